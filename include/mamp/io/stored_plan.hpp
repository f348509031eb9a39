// A result as plain data that needs no graph: what a plan file holds.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "mamp/graphs/trajectory.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/support/first_members.hpp"

namespace mamp {
namespace io {

struct StoredStep {
  std::int64_t motion = 0;  ///< counts from 0 in the graph's motions, or the robot's primitives
  Tick depart = 0;
  Tick arrive = 0;
  double speed = 0;  ///< on arrival, of a robot with an acceleration
  std::vector<StepId> waits_for{};
  std::string node{};  ///< of a roadmap, if the step drives to one
  std::string lane{};  ///< the name of the one that it drives along, if that has any

  bool operator==(const StoredStep&) const = default;
};

struct StoredAgent {
  std::string name{};
  Tick arrival = 0;
  std::vector<StoredStep> steps{};
  Trajectory trajectory{};  ///< empty on an explicit graph
  std::vector<Interval> stops{};
};

struct StoredPlan : Outcome {
  Tick ticks_per_second = 1;
  Tick makespan = 0;
  std::vector<StoredAgent> agents{};  ///< empty without a plan
  bool driven = false;  ///< it is a trace: a step lasts as long as its robot really took
};

/// A motion as a plan file has it, departing at 0.
template <class Graph>
StoredStep to_stored_step(const Graph& graph, const typename Graph::Motion& motion) {
  const auto step = [&](std::size_t number, double speed) {
    return StoredStep{static_cast<std::int64_t>(number), 0, graph.duration(motion), speed};
  };
  if constexpr (std::is_same_v<Graph, ExplicitGraph>) {
    return step(motion.id, 0);
  } else if constexpr (std::is_same_v<Graph, PlanarLattice>) {
    return step(graph.curve(motion.primitive), graph.speed(motion.to));
  } else if constexpr (std::is_same_v<Graph, RoadmapGraph>) {
    StoredStep stored = step(detail::RoadmapAccess::choice(graph, motion), graph.speed(motion.to));
    const std::optional<std::size_t> node = graph.node(motion.to);
    const std::optional<std::size_t> lane = graph.lane(motion);
    if (node && lane) stored.node = detail::node_name(graph.roadmap(), *node);
    if (lane) stored.lane = graph.roadmap().lanes[*lane].name;
    return stored;
  } else {
    return step(motion.primitive, 0);
  }
}

}  // namespace io

namespace detail {

template <>
struct FirstMembers<io::StoredStep> {
  static constexpr std::tuple value{&io::StoredStep::motion, &io::StoredStep::depart,
                                    &io::StoredStep::arrive};
};

template <>
struct FirstMembers<io::StoredAgent> {
  static constexpr std::tuple value{&io::StoredAgent::name, &io::StoredAgent::arrival,
                                    &io::StoredAgent::steps, &io::StoredAgent::trajectory};
};

template <class Graph>
Trajectory trajectory_in([[maybe_unused]] const std::optional<Map>& map,
                         [[maybe_unused]] const Graph& graph,
                         [[maybe_unused]] const Plan<Graph>& plan) {
  if constexpr (Planar<Graph>) {
    return trajectory(graph, plan);
  } else if constexpr (std::is_same_v<Graph, Grid4>) {
    return trajectory(map.value(), plan);
  } else {
    return {};
  }
}

template <class Graph>
io::StoredAgent store_agent(const std::optional<Map>& map, const Agent<Graph>& agent,
                            const Plan<Graph>& plan) {
  io::StoredAgent stored{
      agent.name, plan.arrival(), {}, trajectory_in(map, *agent.graph, plan), plan.stops};
  stored.steps.reserve(plan.steps.size());
  for (const Step<Graph>& step : plan.steps) {
    io::StoredStep& what = stored.steps.emplace_back(io::to_stored_step(*agent.graph, step.motion));
    what.depart = step.depart;
    what.arrive = step.arrive;
    what.waits_for = step.waits_for;
  }
  return stored;
}

}  // namespace detail

namespace io {

/// The result of solving `loaded.problem`, with the agents' names and trajectories.
template <class... Graphs>
StoredPlan to_stored_plan(const Loaded<Graphs...>& loaded,
                          const std::type_identity_t<Result<Graphs...>>& result) {
  const auto& agents = loaded.problem.agents();
  if (!result.plans.empty() && result.plans.size() != agents.size()) {
    throw Error("result",
                fmt::format("has {} plans for {} agents", result.plans.size(), agents.size()));
  }
  StoredPlan stored{result, loaded.ticks_per_second};
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    stored.agents.push_back(detail::visit_one(agents[i], [&](const auto& agent) {
      return detail::store_agent(loaded.map, agent, detail::plan_for(agent, result.plans[i]));
    }));
    stored.makespan = std::max(stored.makespan, stored.agents.back().arrival);
  }
  return stored;
}

/// A template only so that a source which does not call it does not compile it.
template <int = 0>
StoredPlan to_stored_plan(const LoadedProblem& loaded, const AnyResult& result) {
  return to_stored_plan<Grid4, PlanarLattice, ExplicitGraph>(loaded, result);
}

}  // namespace io
}  // namespace mamp
