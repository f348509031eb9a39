// A graph as the searches see it: numbered states, and sweeps stored once for all translations.
// Erasing the user's types here lets one compiled solver serve every mix of graphs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

using MotionId = std::uint32_t;  // distinct among the motions that leave one state

/// A state's cells, each to be shifted by `base`.
struct Place {
  Cell base = 0;
  std::span<const Cell> cells;
  bool can_wait = true;

  [[nodiscard]] bool holds(Cell cell) const {
    return std::any_of(cells.begin(), cells.end(), [&](Cell own) { return base + own == cell; });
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
  return *std::find_if(arcs.begin(), arcs.end(),
                       [&](const Arc& arc) { return arc.motion == motion; });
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

/// `cells` are sorted.
inline bool sweeps_any(const Arc& arc, std::span<const Cell> cells) {
  return std::any_of(arc.sweeps.begin(), arc.sweeps.end(), [&](const Sweep& sweep) {
    return std::binary_search(cells.begin(), cells.end(), arc.base + sweep.cell);
  });
}

class IndexedGraph {
 public:
  IndexedGraph() = default;
  IndexedGraph(const IndexedGraph&) = delete;
  IndexedGraph& operator=(const IndexedGraph&) = delete;
  virtual ~IndexedGraph() = default;

  virtual Place place(StateId state) = 0;

  /// Replaces `out` with the motions that leave `state`.
  virtual void arcs(StateId state, Buffer<Arc>& out) = 0;

  /// From now on each motion holds all its cells, those of both its ends too, from its departure to
  /// its arrival. Call it before any other function.
  virtual void hold_whole_motions() {}

  /// True only if waiting is allowed in every state.
  [[nodiscard]] virtual bool waits_anywhere() const { return false; }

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
    std::unique_ptr<Heuristic> quick{};
    std::unique_ptr<Heuristic> calm{};  ///< counts discomfort as time
  };

  /// One for each start. `goals` must outlive them.
  virtual std::vector<Rough> rough_heuristics(std::span<const StateId> starts,
                                              std::span<const StateId> /*goals*/, double /*loss*/,
                                              Aim /*aim*/) {
    return std::vector<Rough>(starts.size());
  }
};

/// Specialized, with a member `Type`, by graphs that can index themselves without being explored.
/// See search/interned_graph.hpp for the members that such a type has.
template <class Graph>
struct IndexedForm {};

}  // namespace mamp::detail
