// A result as plain data that needs no graph: what a plan file holds.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
Trajectory trajectory_in(const io::LoadedProblem& loaded, [[maybe_unused]] const Graph& graph,
                         [[maybe_unused]] const Plan<Graph>& plan) {
  if constexpr (std::is_same_v<Graph, PlanarLattice>) {
    return trajectory(graph, plan);
  } else if constexpr (std::is_same_v<Graph, Grid4>) {
    return trajectory(loaded.map.value(), plan);
  } else {
    return {};
  }
}

template <class Graph>
io::StoredAgent store_agent(const io::LoadedProblem& loaded, const Agent<Graph>& agent,
                            const io::AnyPlan& any) {
  const auto* plan = std::get_if<Plan<Graph>>(&any);
  if (plan == nullptr) throw Error(agent.name, "its plan is for another type of graph");
  io::StoredAgent stored{agent.name, plan->arrival()};
  stored.steps.reserve(plan->steps.size());
  for (const Step<Graph>& step : plan->steps) {
    const io::StoredStep what = io::to_stored_step(*agent.graph, step.motion);
    stored.steps.push_back({what.motion, step.depart, step.arrive, what.speed, step.waits_for});
  }
  stored.trajectory = trajectory_in(loaded, *agent.graph, *plan);
  stored.stops = plan->stops;
  return stored;
}

}  // namespace detail

namespace io {

/// The result of solving `loaded.problem`, with the agents' names and trajectories.
inline StoredPlan to_stored_plan(const LoadedProblem& loaded, const AnyResult& result) {
  const auto& agents = loaded.problem.agents();
  if (!result.plans.empty() && result.plans.size() != agents.size()) {
    throw Error("result",
                fmt::format("has {} plans for {} agents", result.plans.size(), agents.size()));
  }
  StoredPlan stored{result, loaded.ticks_per_second};
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    stored.agents.push_back(std::visit(
        [&](const auto& agent) { return detail::store_agent(loaded, agent, result.plans[i]); },
        agents[i]));
    stored.makespan = std::max(stored.makespan, stored.agents.back().arrival);
  }
  return stored;
}

}  // namespace io
}  // namespace mamp
