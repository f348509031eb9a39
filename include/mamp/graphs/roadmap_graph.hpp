// The graph of a robot with a footprint that keeps to a roadmap's lanes, and turns on the spot at
// its nodes. It reserves cells of the plane, so lanes that cross or run close conflict as they
// should, and it can share a problem with planar lattices.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/lanes/lane_index.hpp"
#include "mamp/graphs/roadmap.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/plan.hpp"

namespace mamp {
namespace detail {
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
  RoadmapGraph(const Map& map, Roadmap roadmap, const Robot& robot,
               const LatticeOptions& options = {}, const std::vector<Zone>& zones = {}) {
    detail::check_map(map);
    detail::check_roadmap(roadmap);
    detail::check_vehicle(robot);
    detail::check_options(options);
    shared_ = std::make_shared<const Shared>(map, std::move(roadmap), robot, options, zones);
  }

  [[nodiscard]] const Roadmap& roadmap() const { return network().roadmap(); }
  [[nodiscard]] const std::vector<Zone>& zones() const { return network().zones(); }
  [[nodiscard]] const Footprint& footprint() const { return network().robot().footprint; }
  [[nodiscard]] std::optional<double> acceleration() const {
    return network().robot().acceleration;
  }
  [[nodiscard]] double reservation_cell() const { return network().grid().cell_size; }
  [[nodiscard]] Tick ticks_per_second() const { return network().ticks_per_second(); }

  /// Those that the robot does not fit along, as places in `roadmap().lanes`.
  [[nodiscard]] const std::vector<std::size_t>& dropped_lanes() const { return layout().dropped(); }

  /// At rest, with a heading within 0.2 of the angle. Throws if the robot does not fit there.
  [[nodiscard]] State state_at(std::size_t node, double angle) const {
    check_node(node);
    if (!std::isfinite(angle)) throw Error({}, "the angle is not a finite number");
    const State state{layout().nearest(node, angle, [](const auto& place) { return place.fits; })};
    if (!contains(state)) throw misfit(node);
    if (std::abs(detail::turn(angle, pose(state).angle)) <= detail::heading_tolerance) return state;
    throw Error({}, fmt::format("{} is node {}, where the robot does not fit with a heading of "
                                "{:g}; it does with {:.4g}",
                                detail::point_name(roadmap().nodes[node].at),
                                detail::node_name(roadmap(), node), angle, pose(state).angle));
  }

  /// The states at rest that fit at a node: the goal set for "any heading".
  [[nodiscard]] std::vector<State> states_at(std::size_t node) const {
    check_node(node);
    std::vector<State> states;
    for (State state{layout().first_place(node)}; state.place < layout().first_place(node + 1);
         ++state.place) {
      if (contains(state)) states.push_back(state);
    }
    return states;
  }

  /// At the nearest node. Throws if that is further off than twice the robot's size. Of nodes on
  /// one spot it takes one that a lane leaves.
  [[nodiscard]] State snap(Pose pose) const {
    return state_at(nearest_nodes(detail::point_of(pose)).front(), pose.angle);
  }

  /// Likewise, with any heading, and at all nodes on that spot.
  [[nodiscard]] std::vector<State> snap_any_heading(Point point) const {
    const std::vector<std::size_t> nodes = nearest_nodes(point);
    std::vector<State> states;
    for (const std::size_t node : nodes) {
      for (const State& state : states_at(node)) states.push_back(state);
    }
    if (states.empty()) throw misfit(nodes.front());
    return states;
  }

  /// In map coordinates, with an angle within [-pi, pi].
  [[nodiscard]] Pose pose(const State& state) const { return network().place(id(state)).pose; }

  /// In map units a second. Always 0 for a robot that stops at once.
  [[nodiscard]] double speed(const State& state) const { return network().speed(id(state)); }

  /// Nothing between two nodes.
  [[nodiscard]] std::optional<std::size_t> node(const State& state) const {
    return if_any(network().place(id(state)).node);
  }

  /// Nothing for a turn on the spot.
  [[nodiscard]] std::optional<std::size_t> lane(const Motion& motion) const {
    return if_any(layout().links()[own(motion).link].lane);
  }

  /// As `PlanarLattice::cells_under`.
  [[nodiscard]] std::vector<Cell> cells_under(const Footprint& shape, Pose at = {}) const {
    return detail::cells_under(network().grid(), shape, at);
  }

  // What makes it a graph:

  [[nodiscard]] bool contains(const State& state) const {
    return is_numbered(state) && layout().places()[state.place].fits;
  }
  [[nodiscard]] std::size_t state_count() const { return network().state_count(); }
  [[nodiscard]] std::size_t index(const State& state) const { return id(state); }
  [[nodiscard]] static bool can_wait(const State& state) { return state.gear == 0; }
  [[nodiscard]] static State halted(const State& state) { return {state.place}; }
  [[nodiscard]] std::vector<Cell> cells(const State& state) const {
    return network().cells(id(state));
  }
  [[nodiscard]] Tick duration(const Motion& motion) const { return own(motion).duration; }
  [[nodiscard]] Tick discomfort(const Motion& motion) const { return own(motion).discomfort; }
  [[nodiscard]] std::vector<Sweep> sweeps(const Motion& motion) const {
    return network().sweeps(own(motion));
  }
  [[nodiscard]] std::string cell_name(Cell cell) const {
    return detail::name_on(network().grid(), cell);
  }
  [[nodiscard]] std::string cell_space() const {
    return detail::space_of(network().grid(), ticks_per_second());
  }

  [[nodiscard]] std::vector<Motion> motions(const State& state) const {
    std::vector<Motion> found;
    for (const std::uint32_t number : network().leaving(id(state))) found.push_back(motion(number));
    return found;
  }

 private:
  friend struct detail::RoadmapAccess;

  static constexpr double snap_in_radii = 4;

  /// Serves all copies of the graph.
  struct Shared {
    Shared(const Map& map, Roadmap roadmap, const Robot& robot, const LatticeOptions& options,
           const std::vector<Zone>& zones)
        : network(map, std::move(roadmap), robot, options, zones),
          by_x(network.roadmap().nodes.size()),
          has_exit(by_x.size()) {
      const std::vector<Roadmap::Node>& nodes = network.roadmap().nodes;
      std::iota(by_x.begin(), by_x.end(), 0);
      std::sort(by_x.begin(), by_x.end(),
                [&](std::size_t a, std::size_t b) { return nodes[a].at.x < nodes[b].at.x; });
      for (const Roadmap::Lane& lane : network.roadmap().lanes) has_exit[lane.from] = true;
    }

    detail::LaneNetwork network;
    std::vector<std::size_t> by_x;  // the nodes
    std::vector<bool> has_exit;     // by node
  };

  [[nodiscard]] const detail::LaneNetwork& network() const { return shared_->network; }
  [[nodiscard]] const detail::LaneLayout& layout() const { return network().layout(); }

  static std::optional<std::size_t> if_any(std::uint32_t number) {
    return number == detail::LaneLayout::none ? std::nullopt : std::optional<std::size_t>(number);
  }

  [[nodiscard]] bool is_numbered(const State& state) const {
    return state.place < layout().places().size() && state.gear >= 0 &&
           std::cmp_less(state.gear, network().gears());
  }

  [[nodiscard]] std::uint32_t id(const State& state) const {
    if (!is_numbered(state)) throw Error("state", "is not one of this roadmap's");
    return state.place * network().gears() + static_cast<std::uint32_t>(state.gear);
  }

  [[nodiscard]] State state(std::uint32_t number) const {
    return {number / network().gears(), static_cast<int>(number % network().gears())};
  }

  [[nodiscard]] Motion motion(std::uint32_t number) const {
    return {state(network().motions()[number].from), state(network().motions()[number].to), number};
  }

  [[nodiscard]] const detail::LaneNetwork::Motion& own(const Motion& motion) const {
    if (motion.number >= network().motions().size()) {
      throw Error("motion", "is not one of this roadmap's");
    }
    return network().motions()[motion.number];
  }

  void check_node(std::size_t node) const {
    if (node >= roadmap().nodes.size()) throw Error({}, fmt::format("there is no node {}", node));
  }

  [[nodiscard]] Error misfit(std::size_t node) const {
    return {{},
            fmt::format("{} is node {}, where the robot's footprint is off the map, in an obstacle "
                        "or in a keep-out zone",
                        detail::point_name(roadmap().nodes[node].at),
                        detail::node_name(roadmap(), node))};
  }

  /// All that lie on the nearest spot, first those that a lane leaves.
  [[nodiscard]] std::vector<std::size_t> nearest_nodes(Point point) const {
    const std::vector<Roadmap::Node>& nodes = roadmap().nodes;
    const auto way_to = [&](std::size_t node) {
      return std::hypot(nodes[node].at.x - point.x, nodes[node].at.y - point.y);
    };
    const auto nearer = [&](std::size_t a, std::size_t b) {
      return std::pair(way_to(a), a) < std::pair(way_to(b), b);
    };
    const double most = snap_in_radii * footprint().radius();
    const std::vector<std::size_t>& all = shared_->by_x;
    const auto first = std::partition_point(all.begin(), all.end(), [&](std::size_t node) {
      return nodes[node].at.x < point.x - most;
    });
    std::vector<std::size_t> near;
    for (auto node = first; node != all.end() && nodes[*node].at.x <= point.x + most; ++node) {
      if (way_to(*node) <= most) near.push_back(*node);
    }
    if (near.empty()) {
      const std::size_t nearest = *std::min_element(all.begin(), all.end(), nearer);
      throw Error({}, fmt::format("({}, {}) is far from any node: the nearest is {}, at {}",
                                  point.x, point.y, detail::node_name(roadmap(), nearest),
                                  detail::point_name(nodes[nearest].at)));
    }
    std::sort(near.begin(), near.end(), nearer);
    const Point spot = nodes[near.front()].at;
    std::erase_if(near, [&](std::size_t node) {
      return std::hypot(nodes[node].at.x - spot.x, nodes[node].at.y - spot.y) >=
             detail::shortest_lane;
    });
    std::stable_partition(near.begin(), near.end(),
                          [&](std::size_t node) { return shared_->has_exit[node]; });
    return near;
  }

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
  static const LaneNetwork::Motion& own(const RoadmapGraph& graph,
                                        const RoadmapGraph::Motion& motion) {
    return graph.own(motion);
  }
};

/// Translates between a roadmap's states and its LaneIndex.
class IndexedRoadmap final : public LaneIndex {
 public:
  IndexedRoadmap(const RoadmapGraph& graph, const Closures& closures, Budget& budget)
      : LaneIndex(RoadmapAccess::network(graph), closures, budget), graph_(graph) {}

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
inline Trajectory trajectory(const RoadmapGraph& graph, const Plan<RoadmapGraph>& plan) {
  return detail::follow(graph, plan, [&](const RoadmapGraph::Motion& motion) {
    detail::CurvePath path =
        detail::RoadmapAccess::network(graph).path(detail::RoadmapAccess::own(graph, motion));
    for (detail::Knot& knot : path) knot.pose.angle = detail::wrapped(knot.pose.angle);
    return path;
  });
}

}  // namespace mamp
