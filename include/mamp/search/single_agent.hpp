// SCIPP on its own: one robot among moving obstacles.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/model/stop.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/search/reservation_table.hpp"
#include "mamp/search/scipp.hpp"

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

inline Tick collision_ticks(const HoldIndex& table, const Path& path) {
  Tick total = 0;
  table.for_each_overlap(path.holds, [&](AgentId /*other*/, const Sweep& both) {
    total = std::min(total + std::min(both.end - both.begin, max_tick), forever);
  });
  return total;
}

template <class Graph>
ScippResult<Graph> plan_alone(const Agent<Graph>& agent, const HoldIndex& table,
                              const ScippSettings& settings) {
  const Settings limits{.suboptimality = settings.suboptimality,
                        .time_limit = settings.time_limit,
                        .stop = settings.stop};
  check_settings(limits);
  Budget budget(limits);
  ScippResult<Graph> result;
  const Closures none(budget);  // the table has its own
  Scipp search(none, 0, budget);
  result.status = until_limit([&] {
    Binding<Graph> binding(none, budget);
    Task task;
    binding.bind(agent, task);
    binding.explore();
    binding.add_heuristics(agent, task);
    task.measure();
    const std::optional<Answer> answer = search.search(
        task, table,
        {.agent = max_agents, .w = settings.suboptimality, .soft = settings.allow_collisions});
    if (!answer && search.overflowed()) throw too_late();
    if (!answer) return Status::infeasible;
    result.plan = binding.plan(agent, answer->path.motions);
    result.cost = answer->path.cost();
    result.lower_bound = answer->lower_bound;
    result.collision_ticks = collision_ticks(table, answer->path);
    return Status::solved;
  });
  result.reason =
      result.status == Status::infeasible ? "no path reaches the goal" : explain(result.status);
  result.statistics.total_seconds = result.statistics.search_seconds = budget.seconds();
  result.statistics.low_level_searches = search.searches();
  result.statistics.low_level_expansions = search.expansions();
  result.statistics.peak_memory = budget.peak_memory();
  return result;
}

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
  return detail::plan_alone(problem.agents().front(), detail::TableAccess::index(table), settings);
}

}  // namespace mamp
