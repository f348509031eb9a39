// Breaks a solution's ties: no agent arrives later, and each drives less and more calmly if it can.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "mamp/solvers/lns/replanner.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

/// The time in motion and the discomfort of a path, as Manner::tidy counts them.
inline Tick unease_of(const Task& task, const Buffer<TimedMotion>& motions) {
  Tick unease = 0;
  for (const TimedMotion& step : motions) unease += step.arrive - step.depart;
  if (!task.graph->has_discomfort()) return unease;
  Buffer<Arc> arcs;
  StateId at = task.start;
  for (const TimedMotion& step : motions) {
    task.graph->arcs(std::exchange(at, step.to), arcs);
    unease = std::min(unease + find_arc(arcs, step.motion).discomfort, forever);
  }
  return unease;
}

/// Up to this an agent's path is tidy enough. One that was planned calmly has few ties to break.
inline Tick bearable_unease(const Task& task) {
  if (!task.calm) return task.unhindered;
  const Tick calmest = Gauge(*task.calm).estimate(task.start).ticks;
  return calmest + calmest / 16;
}

/// Those whose paths could be tidier, the worst first. An agent that has been guided by a calm
/// heuristic alone needs a quick one made, so only a few of those are taken.
inline Group untidy_agents(const Instance& instance, const Solution& solution) {
  Buffer<Tick> excess;
  for (const Task& task : instance.tasks) {
    excess.push_back(unease_of(task, solution[excess.size()]) - bearable_unease(task));
  }
  Group agents = order_by(instance.size(), [&](AgentId agent) { return -excess[agent]; });
  int heuristics = 2;
  agents.erase_if([&](AgentId agent) {
    const Task& task = instance.tasks[agent];
    return excess[agent] <= 0 || (task.rough && task.calm && heuristics-- <= 0);
  });
  return agents;
}

/// Takes the agents in turn while the work lasts.
inline void tidy_up(Replanner& replanner, const Group& agents) {
  TableOverlay& overlay = replanner.overlay();
  try {
    for (const AgentId agent : agents) {
      const Path& old = overlay.path(agent);
      const Task& task = replanner.task(agent);
      std::optional<Path> path = replanner.find({.agent = agent,
                                                 .max_cost = old.cost(),
                                                 .soft = false,
                                                 .patience = 512 * (old.motions.size() + 1),
                                                 .manner = Manner::tidy});
      if (path && unease_of(task, path->motions) < unease_of(task, old.motions)) {
        overlay.set(agent, std::move(*path));
      }
    }
  } catch (const OutOfWork&) {  // the others stay as they are
  }
}

}  // namespace mamp::detail
