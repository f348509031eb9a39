// The scene of a problem on planar lattices, roadmaps or grid4, and of its result.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/view/parts/timing.hpp"
#include "mamp/view/scene.hpp"

namespace mamp {
namespace detail {

/// Without the committed plans, which are robots and no regions.
struct BlockedCells {
  template <class... Graphs>
  static const std::vector<Sweep>& of(const Problem<Graphs...>& problem) {
    return problem.blocked_;
  }
};

/// Joins cells that share their times into rectangles. Those that are not on the grid are left out.
MAMP_DECL std::vector<Scene::Closure> closures_of(std::vector<Sweep> windows, const CellGrid& grid,
                                                  double ticks_per_second);

/// Each at the first of its states.
template <class State, class PoseOf>
std::vector<Scene::Stop> drawn_stops(const Round<State>& round, PoseOf pose) {
  std::vector<Scene::Stop> stops;
  stops.reserve(round.stops.size());
  for (const Stop<State>& stop : round.stops) stops.push_back({point_of(pose(stop.at.front()))});
  return stops;
}

template <Among<PlanarLattice, RoadmapGraph> Graph>
Scene::Agent drawn(const Map& /*map*/, const Agent<Graph>& agent, const Plan<Graph>* plan) {
  const Graph& graph = *agent.graph;
  return {.name = agent.name,
          .footprint = graph.footprint(),
          .start = graph.pose(agent.start),
          .goal = graph.pose(agent.goals.front()),
          .any_goal_heading = agent.goals.size() > 1,
          .trajectory = plan != nullptr ? trajectory(graph, *plan) : Trajectory{},
          .stops = drawn_stops(agent.round, [&](const auto& at) { return graph.pose(at); })};
}

inline Scene::Agent drawn(const Map& map, const Agent<Grid4>& agent, const Plan<Grid4>* plan) {
  const auto pose = [&](GridState at) { return trajectory(map, {at}).pose_at(0); };
  return {.name = agent.name,
          .footprint = Footprint::disc(0.4 * map.resolution),
          .start = pose(agent.start),
          .goal = pose(agent.goals.front()),
          .has_heading = false,
          .trajectory = plan != nullptr ? trajectory(map, *plan) : Trajectory{},
          .stops = drawn_stops(agent.round, pose)};
}

/// Also moves each stop to that one of its states which the plan takes.
template <class... Graphs>
void add_plan_times(Scene& scene, const Result<Graphs...>& result, double ticks_per_second) {
  std::vector<StepEnds> ends;
  ends.reserve(result.plans.size());
  for (const auto& any : result.plans) {
    ends.push_back(visit_one(any, [](const auto& plan) { return step_ends(plan.steps); }));
  }
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    Scene::Agent& agent = scene.agents[i];
    visit_one(result.plans[i], [&]<class Graph>(const Plan<Graph>& plan) {
      const double rate = std::is_same_v<Graph, Grid4> ? 1 : ticks_per_second;
      add_times(agent, plan, ends, rate);
      if (plan.gone < forever) agent.gone = static_cast<double>(plan.gone) / rate;
    });
    for (Scene::Stop& stop : agent.stops) {
      if (std::isfinite(stop.arrive)) stop.at = point_of(agent.trajectory.pose_at(stop.arrive));
    }
  }
}

}  // namespace detail

/// `map` is the one that the graphs were made from. A Grid4 does not keep its zones: add those.
template <detail::Among<Grid4, PlanarLattice, RoadmapGraph>... Graphs>
Scene make_scene(const Map& map, const Problem<Graphs...>& problem,
                 const Result<Graphs...>& result) {
  const auto& agents = problem.agents();
  if (!result.plans.empty() && result.plans.size() != agents.size()) {
    throw Error("result",
                fmt::format("has {} plans for {} agents", result.plans.size(), agents.size()));
  }
  Scene scene{.map = map, .status = std::string(to_string(result.status))};
  double ticks_per_second = 1;
  double cell_size = map.resolution;
  std::set<const Roadmap*> roadmaps;  // copies of a graph share theirs
  for (std::size_t i = 0; i < agents.size(); ++i) {
    detail::visit_one(agents[i], [&]<class Graph>(const Agent<Graph>& agent) {
      if constexpr (!std::is_same_v<Graph, Grid4>) {
        ticks_per_second = static_cast<double>(agent.graph->ticks_per_second());
        cell_size = agent.graph->reservation_cell();
        if (scene.zones.empty()) scene.zones = agent.graph->zones();
      }
      if constexpr (std::is_same_v<Graph, RoadmapGraph>) {
        const RoadmapGraph& graph = *agent.graph;
        if (roadmaps.insert(&graph.roadmap()).second) {
          scene.roadmaps.push_back({graph.roadmap(), graph.dropped_lanes(), agent.name});
        }
      }
      scene.agents.push_back(detail::drawn(
          map, agent, result.plans.empty() ? nullptr : &detail::plan_for(agent, result.plans[i])));
    });
  }
  detail::add_plan_times(scene, result, ticks_per_second);
  const detail::CellGrid grid{map.origin, cell_size, detail::covering_grid(map, cell_size)};
  scene.closures = detail::closures_of(detail::BlockedCells::of(problem), grid, ticks_per_second);
  if (result) {
    scene.cost = static_cast<double>(result.cost) / ticks_per_second;
    scene.lower_bound = static_cast<double>(result.lower_bound) / ticks_per_second;
  }
  return scene;
}

/// The problem alone.
template <detail::Among<Grid4, PlanarLattice, RoadmapGraph>... Graphs>
Scene make_scene(const Map& map, const Problem<Graphs...>& problem) {
  Scene scene = make_scene(map, problem, Result<Graphs...>{});
  scene.status.clear();
  return scene;
}

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/view/impl/make_scene.hpp"
#endif
