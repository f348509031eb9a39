// The definitions of graphs/roadmap_graph.hpp.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/follow.hpp"
#include "mamp/graphs/lanes/lane_index.hpp"
#include "mamp/graphs/lanes/lane_network.hpp"
#include "mamp/graphs/lanes/node_finder.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

inline std::optional<std::size_t> if_any(std::uint32_t number) {
  return number == LaneLayout::none ? std::nullopt : std::optional<std::size_t>(number);
}

template <class Lazy>
Owned<BaseGraph> index_lanes(const LaneNetwork& network, const Closures& closures, Budget& budget) {
  return make_owned<LaneIndex<Lazy>>(network, closures, budget);
}

}  // namespace detail

/// Serves all copies of the graph.
struct RoadmapGraph::Shared {
  MAMP_LAZY Shared(const Map& map, Roadmap roadmap, const Robot& robot,
                   const LatticeOptions& options, const std::vector<Zone>& zones)
      : network(map, std::move(roadmap), robot, options, zones), finder(network.roadmap()) {}

  detail::LaneNetwork network;
  detail::NodeFinder finder;
};

template <class>
RoadmapGraph::RoadmapGraph(const Map& map, Roadmap roadmap, const Robot& robot,
                           const LatticeOptions& options, const std::vector<Zone>& zones) {
  detail::check_map(map);
  detail::check_roadmap(roadmap);
  detail::check_vehicle(robot);
  detail::check_options(options);
  shared_ = std::make_shared<const Shared>(map, std::move(roadmap), robot, options, zones);
}

MAMP_DECL const Roadmap& RoadmapGraph::roadmap() const { return network().roadmap(); }

MAMP_DECL const std::vector<Zone>& RoadmapGraph::zones() const { return network().zones(); }

MAMP_DECL const Footprint& RoadmapGraph::footprint() const { return network().robot().footprint; }

MAMP_DECL std::optional<double> RoadmapGraph::acceleration() const {
  return network().robot().acceleration;
}

MAMP_DECL double RoadmapGraph::reservation_cell() const { return network().grid().cell_size; }

MAMP_DECL Tick RoadmapGraph::ticks_per_second() const { return network().ticks_per_second(); }

MAMP_DECL const std::vector<std::size_t>& RoadmapGraph::dropped_lanes() const {
  return layout().dropped();
}

MAMP_DECL RoadmapGraph::State RoadmapGraph::state_at(std::size_t node, double angle) const {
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

MAMP_DECL std::vector<RoadmapGraph::State> RoadmapGraph::states_at(std::size_t node) const {
  check_node(node);
  std::vector<State> states;
  for (State state{layout().first_place(node)}; state.place < layout().first_place(node + 1);
       ++state.place) {
    if (contains(state)) states.push_back(state);
  }
  return states;
}

MAMP_DECL RoadmapGraph::State RoadmapGraph::snap(Pose pose) const {
  return state_at(nearest_nodes(detail::point_of(pose)).front(), pose.angle);
}

MAMP_DECL std::vector<RoadmapGraph::State> RoadmapGraph::snap_any_heading(Point point) const {
  const std::vector<std::size_t> nodes = nearest_nodes(point);
  std::vector<State> states;
  for (const std::size_t node : nodes) {
    for (const State& state : states_at(node)) states.push_back(state);
  }
  if (states.empty()) throw misfit(nodes.front());
  return states;
}

MAMP_DECL Pose RoadmapGraph::pose(const State& state) const {
  return network().place(id(state)).pose;
}

MAMP_DECL double RoadmapGraph::speed(const State& state) const {
  return network().speed(id(state));
}

MAMP_DECL std::optional<std::size_t> RoadmapGraph::node(const State& state) const {
  return detail::if_any(network().place(id(state)).node);
}

MAMP_DECL std::optional<std::size_t> RoadmapGraph::lane(const Motion& motion) const {
  return detail::if_any(layout().links()[own(motion).link].lane);
}

MAMP_DECL std::vector<Cell> RoadmapGraph::cells_under(const Footprint& shape, Pose at) const {
  return detail::cells_under(network().grid(), shape, at);
}

MAMP_DECL bool RoadmapGraph::contains(const State& state) const {
  return is_numbered(state) && layout().places()[state.place].fits;
}

MAMP_DECL std::size_t RoadmapGraph::state_count() const { return network().state_count(); }

MAMP_DECL std::size_t RoadmapGraph::index(const State& state) const { return id(state); }

MAMP_DECL std::vector<Cell> RoadmapGraph::cells(const State& state) const {
  return network().cells(id(state));
}

MAMP_DECL Tick RoadmapGraph::duration(const Motion& motion) const { return own(motion).duration; }

MAMP_DECL Tick RoadmapGraph::discomfort(const Motion& motion) const {
  return own(motion).discomfort;
}

MAMP_DECL std::vector<Sweep> RoadmapGraph::sweeps(const Motion& motion) const {
  return network().sweeps(own(motion));
}

MAMP_DECL std::string RoadmapGraph::cell_name(Cell cell) const {
  return detail::name_on(network().grid(), cell);
}

MAMP_DECL std::string RoadmapGraph::cell_space() const {
  return detail::space_of(network().grid(), ticks_per_second());
}

MAMP_DECL std::vector<RoadmapGraph::Motion> RoadmapGraph::motions(const State& state) const {
  std::vector<Motion> found;
  for (const std::uint32_t number : network().leaving(id(state))) found.push_back(motion(number));
  return found;
}

MAMP_DECL const detail::LaneNetwork& RoadmapGraph::network() const { return shared_->network; }

MAMP_DECL const detail::LaneLayout& RoadmapGraph::layout() const { return network().layout(); }

MAMP_DECL bool RoadmapGraph::is_numbered(const State& state) const {
  return state.place < layout().places().size() && state.gear >= 0 &&
         std::cmp_less(state.gear, network().gears());
}

MAMP_DECL std::uint32_t RoadmapGraph::id(const State& state) const {
  if (!is_numbered(state)) throw Error("state", "is not one of this roadmap's");
  return state.place * network().gears() + static_cast<std::uint32_t>(state.gear);
}

MAMP_DECL RoadmapGraph::State RoadmapGraph::state(std::uint32_t number) const {
  return {number / network().gears(), static_cast<int>(number % network().gears())};
}

MAMP_DECL RoadmapGraph::Motion RoadmapGraph::motion(std::uint32_t number) const {
  return {state(network().motions()[number].from), state(network().motions()[number].to), number};
}

MAMP_DECL const detail::LaneMotion& RoadmapGraph::own(const Motion& motion) const {
  if (motion.number >= network().motions().size()) {
    throw Error("motion", "is not one of this roadmap's");
  }
  return network().motions()[motion.number];
}

MAMP_DECL void RoadmapGraph::check_node(std::size_t node) const {
  if (node >= roadmap().nodes.size()) throw Error({}, fmt::format("there is no node {}", node));
}

MAMP_DECL Error RoadmapGraph::misfit(std::size_t node) const {
  return {{},
          fmt::format("{} is node {}, where the robot's footprint is off the map, in an obstacle "
                      "or in a keep-out zone",
                      detail::point_name(roadmap().nodes[node].at),
                      detail::node_name(roadmap(), node))};
}

MAMP_DECL std::vector<std::size_t> RoadmapGraph::nearest_nodes(Point point) const {
  constexpr double snap_in_radii = 4;
  return shared_->finder.nearest(point, snap_in_radii * footprint().radius());
}

MAMP_DECL std::size_t detail::RoadmapAccess::choice(const RoadmapGraph& graph,
                                                    const RoadmapGraph::Motion& motion) {
  return network(graph).choice(own(graph, motion));
}

template <class>
Trajectory trajectory(const RoadmapGraph& graph, const Plan<RoadmapGraph>& plan) {
  return detail::follow(graph, plan, [&](const RoadmapGraph::Motion& motion) {
    detail::CurvePath path =
        detail::RoadmapAccess::network(graph).path(detail::RoadmapAccess::own(graph, motion));
    for (detail::Knot& knot : path) knot.pose.angle = detail::wrapped(knot.pose.angle);
    return path;
  });
}

}  // namespace mamp
