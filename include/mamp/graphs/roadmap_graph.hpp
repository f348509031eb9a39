// The graph of a robot with a footprint that keeps to a roadmap's lanes, and turns on the spot at
// its nodes. It reserves cells of the plane, so lanes that cross or run close conflict as they
// should, and it can share a problem with planar lattices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/planar_parts.hpp"
#include "mamp/graphs/roadmap.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/support/lazy.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {

/// Radians. A node has a heading this near to any angle.
inline constexpr double heading_tolerance = 0.2;

class LaneLayout;
class LaneNetwork;
struct LaneMotion;
struct RoadmapAccess;

}  // namespace detail

struct RoadmapState {
  std::uint32_t place = 0;  ///< a node and a heading, or a point along a lane
  int gear = 0;             ///< 0 is at rest, and the only one without `Robot::acceleration`

  bool operator==(const RoadmapState&) const = default;
};

class RoadmapGraph {
 public:
  using State = RoadmapState;

  struct Motion {
    State from;
    State to;
    std::uint32_t number = 0;
  };

  /// The robot's primitives are not used. Without a map of obstacles, pass a `blank_map`. Keeps no
  /// reference to its arguments.
  MAMP_LAZY RoadmapGraph(const Map& map, Roadmap roadmap, const Robot& robot,
                         const LatticeOptions& options = {}, const std::vector<Zone>& zones = {});

  [[nodiscard]] MAMP_DECL const Roadmap& roadmap() const;
  [[nodiscard]] MAMP_DECL const std::vector<Zone>& zones() const;
  [[nodiscard]] MAMP_DECL const Footprint& footprint() const;
  [[nodiscard]] MAMP_DECL std::optional<double> acceleration() const;
  [[nodiscard]] MAMP_DECL double reservation_cell() const;
  [[nodiscard]] MAMP_DECL Tick ticks_per_second() const;

  /// Those that the robot does not fit along, as places in `roadmap().lanes`.
  [[nodiscard]] MAMP_DECL const std::vector<std::size_t>& dropped_lanes() const;

  /// At rest, with a heading within 0.2 of the angle. Throws if the robot does not fit there.
  [[nodiscard]] MAMP_DECL State state_at(std::size_t node, double angle) const;

  /// The states at rest that fit at a node: the goal set for "any heading".
  [[nodiscard]] MAMP_DECL std::vector<State> states_at(std::size_t node) const;

  /// At the nearest node. Throws if that is further off than twice the robot's size. Of nodes on
  /// one spot it takes one that a lane leaves.
  [[nodiscard]] MAMP_DECL State snap(Pose pose) const;

  /// Likewise, with any heading, and at all nodes on that spot.
  [[nodiscard]] MAMP_DECL std::vector<State> snap_any_heading(Point point) const;

  /// In map coordinates, with an angle within [-pi, pi].
  [[nodiscard]] MAMP_DECL Pose pose(const State& state) const;

  /// In map units a second. Always 0 for a robot that stops at once.
  [[nodiscard]] MAMP_DECL double speed(const State& state) const;

  /// Nothing between two nodes.
  [[nodiscard]] MAMP_DECL std::optional<std::size_t> node(const State& state) const;

  /// Nothing for a turn on the spot.
  [[nodiscard]] MAMP_DECL std::optional<std::size_t> lane(const Motion& motion) const;

  /// As `PlanarLattice::cells_under`.
  [[nodiscard]] MAMP_DECL std::vector<Cell> cells_under(const Footprint& shape, Pose at = {}) const;

  // What makes it a graph:

  [[nodiscard]] MAMP_DECL bool contains(const State& state) const;
  [[nodiscard]] MAMP_DECL std::size_t state_count() const;
  [[nodiscard]] MAMP_DECL std::size_t index(const State& state) const;
  [[nodiscard]] static bool can_wait(const State& state) { return state.gear == 0; }
  [[nodiscard]] static State halted(const State& state) { return {state.place}; }
  [[nodiscard]] MAMP_DECL std::vector<Cell> cells(const State& state) const;
  [[nodiscard]] MAMP_DECL Tick duration(const Motion& motion) const;
  [[nodiscard]] MAMP_DECL Tick discomfort(const Motion& motion) const;
  [[nodiscard]] MAMP_DECL std::vector<Sweep> sweeps(const Motion& motion) const;
  [[nodiscard]] MAMP_DECL std::string cell_name(Cell cell) const;
  [[nodiscard]] MAMP_DECL std::string cell_space() const;

  [[nodiscard]] MAMP_DECL std::vector<Motion> motions(const State& state) const;

 private:
  friend struct detail::RoadmapAccess;

  struct Shared;

  [[nodiscard]] MAMP_DECL const detail::LaneNetwork& network() const;
  [[nodiscard]] MAMP_DECL const detail::LaneLayout& layout() const;
  [[nodiscard]] MAMP_DECL bool is_numbered(const State& state) const;
  [[nodiscard]] MAMP_DECL std::uint32_t id(const State& state) const;
  [[nodiscard]] MAMP_DECL State state(std::uint32_t number) const;
  [[nodiscard]] MAMP_DECL Motion motion(std::uint32_t number) const;
  [[nodiscard]] MAMP_DECL const detail::LaneMotion& own(const Motion& motion) const;
  MAMP_DECL void check_node(std::size_t node) const;
  [[nodiscard]] MAMP_DECL Error misfit(std::size_t node) const;
  [[nodiscard]] MAMP_DECL std::vector<std::size_t> nearest_nodes(Point point) const;

  std::shared_ptr<const Shared> shared_;
};

namespace detail {

struct RoadmapAccess {
  static const LaneNetwork& network(const RoadmapGraph& graph) { return graph.network(); }
  static std::vector<std::size_t> nodes_near(const RoadmapGraph& graph, Point point) {
    return graph.nearest_nodes(point);
  }
  static RoadmapState state(const RoadmapGraph& graph, StateId id) { return graph.state(id); }
  static RoadmapGraph::Motion motion(const RoadmapGraph& graph, MotionId id) {
    return graph.motion(id);
  }
  static const LaneMotion& own(const RoadmapGraph& graph, const RoadmapGraph::Motion& motion) {
    return graph.own(motion);
  }
  /// Its number in a plan file.
  static MAMP_DECL std::size_t choice(const RoadmapGraph& graph,
                                      const RoadmapGraph::Motion& motion);
};

MAMP_LAZY Owned<BaseGraph> index_lanes(const LaneNetwork& network, const Closures& closures,
                                       Budget& budget);

/// Translates between a roadmap's states and its LaneIndex.
class IndexedRoadmap {
 public:
  IndexedRoadmap(const RoadmapGraph& graph, Budget& /*budget*/) : graph_(graph) {}

  MAMP_LAZY Owned<BaseGraph> index(const Closures& closures, Budget& budget) const {
    return index_lanes(RoadmapAccess::network(graph_), closures, budget);
  }

  [[nodiscard]] StateId id(const RoadmapState& state) const {
    return static_cast<StateId>(graph_.index(state));
  }
  [[nodiscard]] RoadmapState state(StateId id) const { return RoadmapAccess::state(graph_, id); }

  [[nodiscard]] RoadmapGraph::Motion motion(const RoadmapState& /*from*/, MotionId motion) const {
    return RoadmapAccess::motion(graph_, motion);
  }

 private:
  const RoadmapGraph& graph_;
};

template <>
struct IndexedForm<RoadmapGraph> {
  using Type = IndexedRoadmap;
};

}  // namespace detail

/// The very motion whose sweeps the plan reserves.
MAMP_LAZY Trajectory trajectory(const RoadmapGraph& graph, const Plan<RoadmapGraph>& plan);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/roadmap_graph.hpp"
#endif
