// SCIPP on its own: one robot among moving obstacles.
#pragma once

#include <chrono>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/model/stop.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/search/reservation_table.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

struct ScippSettings {
  double suboptimality = 1;
  /// Treats reservations as the paper does: avoided where the bound allows. Blocks stay hard.
  bool allow_collisions = false;
  std::chrono::duration<double> time_limit{60};
  StopToken stop{};
};

/// The status is never `feasible`. With `allow_collisions`, a solved plan may collide.
template <class Graph>
struct ScippResult : Outcome {
  std::optional<Plan<Graph>> plan{};
  Tick collision_ticks = 0;  ///< summed over cells and agents; one without end counts as max_tick
};

namespace detail {

struct LoneResult : Outcome {
  Buffer<TimedMotion> motions{};
  Tick collision_ticks = 0;
};

MAMP_DECL LoneResult plan_alone(FunctionRef<AnyAgent()> bind, const ReservationTable& table,
                                const ScippSettings& settings, Budget& budget);

}  // namespace detail

/// Plans from `start` to `goal` around all that `table` holds.
template <class Graph>
ScippResult<Graph> scipp(const Graph& graph, const typename Graph::State& start,
                         const typename Graph::State& goal, const ReservationTable& table,
                         const ScippSettings& settings = {}) {
  return scipp(graph, start, std::vector<typename Graph::State>(1, goal), table, settings);
}

/// The same, to any of `goals`.
template <class Graph, detail::RangeOf<typename Graph::State> Goals>
ScippResult<Graph> scipp(const Graph& graph, const typename Graph::State& start, Goals&& goals,
                         const ReservationTable& table, const ScippSettings& settings = {}) {
  Problem<Graph> problem;
  problem.add_agent(graph, start, std::forward<Goals>(goals), "agent");
  const Agent<Graph>& agent = problem.agents().front();
  const Settings limits{.suboptimality = settings.suboptimality,
                        .time_limit = settings.time_limit,
                        .stop = settings.stop};
  detail::check_settings(limits);
  detail::Budget budget(limits);
  detail::Binding<Graph> binding(agent.graph, budget);
  const detail::LoneResult found =
      detail::plan_alone([&] { return binding.bind(agent); }, table, settings, budget);
  ScippResult<Graph> result{found, {}, found.collision_ticks};
  if (found) result.plan = binding.plan(agent, found.motions);
  return result;
}

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/search/impl/single_agent.hpp"
#endif
