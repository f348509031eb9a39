// A graph as the searches see it: numbered states, and sweeps stored once for all translations.
// Erasing the user's types here lets one compiled solver serve every mix of graphs.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "mamp/model/cell.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/owned.hpp"
#include "mamp/support/ranges.hpp"

namespace mamp::detail {

class Budget;
class Closures;

using MotionId = std::uint32_t;  // distinct among the motions that leave one state

/// A state's cells, each to be shifted by `base`.
struct Place {
  Cell base = 0;
  std::span<const Cell> cells;
  bool can_wait = true;

  [[nodiscard]] bool holds(Cell cell) const {
    return any_in(cells, [&](Cell own) { return base + own == cell; });
  }
};

/// A motion. The cells of its sweeps are to be shifted by `base`.
struct Arc {
  StateId to = 0;
  MotionId motion = 0;
  Tick duration = 0;
  Cell base = 0;
  std::span<const Sweep> sweeps{};
  Tick discomfort = 0;
};

inline const Arc& find_arc(std::span<const Arc> arcs, MotionId motion) {
  const Arc* arc = arcs.data();
  while (arc->motion != motion) ++arc;
  return *arc;
}

struct TimedMotion {
  MotionId motion = 0;
  StateId to = 0;
  Tick depart = 0;
  Tick arrive = 0;

  bool operator==(const TimedMotion&) const = default;
};

inline Tick arrival(const Buffer<TimedMotion>& motions) {
  return motions.empty() ? 0 : motions.back().arrive;
}

/// A leg of a round: to a stop, or to the goal.
struct Leg {
  Buffer<StateId> ends;  ///< sorted
  Tick dwell = 0;
};

/// `cells` are sorted.
inline bool sweeps_any(const Arc& arc, std::span<const Cell> cells) {
  return any_in(arc.sweeps,
                [&](const Sweep& sweep) { return is_in_sorted(cells, arc.base + sweep.cell); });
}

class IndexedGraph {
 public:
  IndexedGraph() = default;
  IndexedGraph(const IndexedGraph&) = delete;
  IndexedGraph& operator=(const IndexedGraph&) = delete;
  virtual ~IndexedGraph() = default;

  virtual Place place(StateId state) = 0;

  /// Visits the cells that are held in a state.
  template <class Visit>
  void for_each_cell(StateId state, Visit visit) {
    const Place there = place(state);
    for (const Cell cell : there.cells) visit(there.base + cell);
  }

  /// Replaces `out` with the motions that leave `state`.
  virtual void arcs(StateId state, Buffer<Arc>& out) = 0;

  /// Whether a robot here can only go on, as between the ends of a lane. Two that met would be
  /// stuck.
  [[nodiscard]] virtual bool is_committed(StateId /*state*/) const { return false; }

  /// Whether a robot that stands is a wall to the others nearly anywhere, as on lanes.
  [[nodiscard]] virtual bool is_narrow() const { return false; }

  /// A divisor of every duration and sweep time; 0 if the graph has no motions.
  [[nodiscard]] virtual Tick grain() const { return 1; }

  /// False only if no motion from or to this state meets a closure.
  [[nodiscard]] virtual bool near_closure(StateId /*state*/) const { return true; }

  /// False only if no motion has any.
  [[nodiscard]] virtual bool has_discomfort() const = 0;

  /// Heuristics that cost far less than exact ones, and are only about right. Either may be null.
  struct Rough {
    Tick trip = 0;  ///< comes with `quick`: never too high, nor too low by more than `loss` of it
    Owned<Heuristic> quick{};
    Owned<Heuristic> calm{};  ///< counts discomfort as time
  };

  /// One for each start. `goals` must outlive them.
  virtual Buffer<Rough> rough_heuristics(std::span<const StateId> starts,
                                         std::span<const StateId> /*goals*/, double /*loss*/,
                                         Aim /*aim*/) {
    return Buffer<Rough>(starts.size());
  }
};

/// What a heuristic is for.
struct Trip {
  std::optional<StateId> start;  ///< without one, it serves any; see Heuristic::spread
  std::span<const StateId> goals;
  Aim aim = Aim::quick;
  Tick reach = forever;   ///< if the start is not within this, the search for it ends there
  Tick length = forever;  ///< about how long it takes, if that is known
};

/// A graph's motions that sweep none of some walls, followed backwards.
class ReverseGraph {
 public:
  /// `walls` are sorted.
  explicit ReverseGraph(std::span<const Cell> walls) { walls_.append(walls); }
  ReverseGraph(const ReverseGraph&) = delete;
  ReverseGraph& operator=(const ReverseGraph&) = delete;
  virtual ~ReverseGraph() = default;

  [[nodiscard]] const Buffer<Cell>& walls() const { return walls_; }

  /// It must not be asked after this graph has died.
  virtual Owned<Heuristic> heuristic(const Trip& trip) = 0;

 private:
  Buffer<Cell> walls_;
};

/// A user's graph, where an IndexedGraph may also be one that is built round another.
class BaseGraph : public IndexedGraph {
 public:
  /// From now on each motion holds all its cells, those of both its ends too, from its departure to
  /// its arrival. Call it before any other function.
  virtual void hold_whole_motions() = 0;

  /// Such a graph may have no end, and is explored by the searches, so by one thread at a time.
  [[nodiscard]] virtual bool explored_on_demand() const { return false; }

  /// Call it once more states have been numbered. Returns whether heuristics made earlier may miss
  /// some of the graph.
  virtual bool explore() { return false; }

  /// True only if waiting is allowed in every state.
  [[nodiscard]] virtual bool waits_anywhere() const = 0;

  /// With the walls of its closures, or with others in their place.
  virtual ReverseGraph& reversed() = 0;
  virtual Owned<ReverseGraph> reversed_with(std::span<const Cell> walls) = 0;
};

/// Specialized, with a member `Type`, by graphs that number their own states. Such a type has the
/// members that a Binding calls; see search/binding.hpp.
template <class Graph>
struct IndexedForm {};

}  // namespace mamp::detail
