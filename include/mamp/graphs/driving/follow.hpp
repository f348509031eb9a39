// From a plan's motions to its waypoints.
#pragma once

#include <cmath>
#include <cstddef>

#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/plan.hpp"

namespace mamp::detail {

/// `path_of` gives a motion's knots in map coordinates, with fractions of its duration.
template <class Graph, class PathOf>
Trajectory follow(const Graph& graph, const Plan<Graph>& plan, PathOf path_of) {
  Trajectory result;
  const auto add = [&](double ticks, Pose pose) {
    result.waypoints.push_back({ticks / static_cast<double>(graph.ticks_per_second()), pose});
  };
  add(0, graph.pose(plan.start));
  Tick now = 0;
  for (const Step<Graph>& step : plan.steps) {
    const auto depart = static_cast<double>(step.depart);
    const auto arrive = static_cast<double>(step.arrive);
    if (step.depart > now) add(depart, graph.pose(step.motion.from));
    const auto path = path_of(step.motion);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      add(std::lerp(depart, arrive, path[i].fraction), path[i].pose);
    }
    add(arrive, graph.pose(step.motion.to));
    now = step.arrive;
  }
  return result;
}

}  // namespace mamp::detail
