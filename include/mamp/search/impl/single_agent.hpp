#pragma once

#include <algorithm>
#include <optional>

#include "mamp/search/bound_graph.hpp"
#include "mamp/search/reservations.hpp"
#include "mamp/search/scipp.hpp"
#include "mamp/search/single_agent.hpp"

namespace mamp::detail {

MAMP_DECL LoneResult plan_alone(FunctionRef<AnyAgent()> bind, const ReservationTable& table,
                                const ScippSettings& settings, Budget& budget) {
  const HoldIndex empty;
  const Reservations* const contents = contents_of(table);
  const HoldIndex& held = contents != nullptr ? contents->index() : empty;
  const Closures none(budget);  // the table has its own
  Scipp search(none, 0, budget);
  LoneResult result;
  result.status = until_limit([&] {
    const AnyAgent agent = bind();
    const BoundGraph graph(*agent.graph, none, false, budget);
    Task task;
    graph.assign(agent, task);
    graph.indexed().explore();
    task.measure();
    const std::optional<Answer> answer = search.search(
        task, held,
        {.agent = max_agents, .w = settings.suboptimality, .soft = settings.allow_collisions});
    if (!answer && search.overflowed()) throw too_late();
    if (!answer) return Status::infeasible;
    result.motions = answer->path.motions;
    result.cost = answer->path.cost();
    result.lower_bound = answer->lower_bound;
    held.for_each_overlap(answer->path.holds, [&](AgentId /*other*/, const Sweep& both) {
      const Tick ticks = std::min(both.end - both.begin, max_tick);
      result.collision_ticks = std::min(result.collision_ticks + ticks, forever);
    });
    return Status::solved;
  });
  result.reason =
      result.status == Status::infeasible ? "no path reaches the goal" : explain(result.status);
  result.statistics.total_seconds = result.statistics.search_seconds = budget.seconds();
  result.statistics.low_level_searches = search.effort().searches;
  result.statistics.low_level_expansions = search.effort().expansions;
  result.statistics.peak_memory = budget.peak_memory();
  return result;
}

}  // namespace mamp::detail
