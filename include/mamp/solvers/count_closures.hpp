// Brings timed closures into each agent's bound and heuristic, before any search among agents.
// Cells that never open are walls to the heuristics already.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/buffer.hpp"
#include "mamp/search/lone_bound.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/parallel.hpp"

namespace mamp::detail {

using MakeHeuristic = std::function<std::unique_ptr<Heuristic>()>;

/// `with_walls` is Binding's.
inline void count_closures(
    Instance& instance, unsigned threads, Budget& budget,
    const std::function<MakeHeuristic(AgentId, const Buffer<Cell>&)>& with_walls) {
  if (!instance.closures.timed()) return;
  Buffer<LoneBound::Result> lone(instance.size());
  parallel_for(instance.size(), threads, budget, [&](std::size_t agent) {
    lone[agent] =
        LoneBound(instance.tasks[agent], instance.closures, instance.margin, budget).find();
  });
  std::vector<MakeHeuristic> make_detour(instance.size());
  for (AgentId agent = 0; agent < instance.size(); ++agent) {
    if (lone[agent].arrival == forever) throw instance.stranded(agent);
    instance.tasks[agent].shortest = lone[agent].arrival;
    if (lone[agent].detour == 0) continue;
    const LongClosures closed(instance.closures, lone[agent], budget);
    if (closed.cells.size() == instance.closures.walls().size()) continue;
    instance.tasks[agent].detour_until = closed.until;
    make_detour[agent] = with_walls(agent, closed.cells);
  }
  parallel_for(instance.size(), threads, budget, [&](std::size_t agent) {
    if (!make_detour[agent]) return;
    Task& task = instance.tasks[agent];
    task.detour = make_detour[agent]();
    task.detour->widen(0);
    // More was walled off than is in the way.
    const Tick trip = task.detour->estimate(task.start, 0).ticks;
    if (trip > task.shortest + LoneBound::slack(task.shortest)) task.detour.reset();
  });
}

}  // namespace mamp::detail
