// A problem as the solvers see it, and the faults that show without a multi-agent search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>

#include "mamp/model/closures.hpp"
#include "mamp/search/any_graph.hpp"
#include "mamp/search/scipp.hpp"
#include "mamp/solvers/techniques.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

/// Unwinds a search that has proven there is no solution. It never leaves the library.
struct Infeasible {
  std::string reason;
};

/// Below this w, a bound that is a little short is likely to fail the proof.
inline constexpr double exacting_below = 1.05;

using Group = Buffer<AgentId>;

inline Tick cost_of(const Solution& solution) {
  Tick cost = 0;
  for (const Buffer<TimedMotion>& motions : solution) cost += arrival(motions);
  return cost;
}

/// A plan for some agents that takes no notice of the others.
struct Draft {
  Group agents;
  Solution motions;
};

struct Instance {
  explicit Instance(Budget& budget, const Techniques& chosen = {})
      : techniques(chosen), closures(budget) {}

  Techniques techniques;
  Buffer<AnyAgent> agents;  ///< as they were given, for messages
  Buffer<Task> tasks;
  Closures closures;
  Tick margin = 0;
  Tick grain = 1;        ///< divides all the problem's times
  unsigned threads = 1;  ///< that may search its graphs at once

  [[nodiscard]] AgentId size() const { return static_cast<AgentId>(tasks.size()); }

  /// Whether most agents are on narrow graphs, where a few cannot be untangled on their own.
  [[nodiscard]] bool is_narrow() const {
    const auto narrow = std::count_if(tasks.begin(), tasks.end(), [](const Task& task) {
      return (task.round ? *task.base : *task.graph).is_narrow();
    });
    return 2 * static_cast<std::size_t>(narrow) > size();
  }

  [[nodiscard]] Group everyone() const {
    Group all(size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  /// All agents, the shortest trip first.
  [[nodiscard]] Group by_trip() const {
    return order_by(size(), [&](AgentId agent) { return tasks[agent].shortest; });
  }

  [[nodiscard]] Path path(AgentId agent, const Buffer<TimedMotion>& motions) const {
    Buffer<Sweep> room;
    return {motions, holds_of(motions, tasks[agent], margin, room)};
  }

  /// The sum of the agents' lower bounds, each on its own.
  [[nodiscard]] Tick lone_bound() const {
    Tick sum = 0;
    for (const Task& task : tasks) sum += task.shortest;
    return sum;
  }

  /// For an agent that has no path even when it is alone.
  [[nodiscard]] Infeasible stranded(AgentId agent) const {
    const bool closed =
        !closures.walls().empty() || (tasks[agent].shortest < forever && !closures.empty());
    const bool has_stops = tasks[agent].stops_left(tasks[agent].start) > 0;
    return {phrase({agents[agent].name, " cannot ", has_stops ? "serve its stops and " : "",
                    "reach its goal",
                    closed ? " and stay there without entering a blocked cell" : ""})};
  }
};

/// After a search for an agent on its own has found nothing.
[[noreturn]] inline void give_up_on(AgentId agent, const Instance& instance, const Scipp& scipp) {
  if (scipp.overflowed()) throw too_late();
  throw instance.stranded(agent);
}

/// Sorted.
inline Buffer<Cell> sorted_cells(const Task& task, StateId state) {
  Buffer<Cell> cells;
  task.graph->for_each_cell(state, [&](Cell cell) { cells.push_back(cell); });
  sort_unique(cells);
  return cells;
}

/// The cells that an agent holds in every goal, or in every one that holds the cell `among`.
inline Buffer<Cell> common_goal_cells(const Task& task, std::optional<Cell> among = {}) {
  Buffer<Cell> common;
  bool first = true;
  for (const StateId goal : task.goals) {
    const Buffer<Cell> cells = sorted_cells(task, goal);
    if (among && !is_in_sorted(cells, *among)) continue;
    if (std::exchange(first, false)) common = cells;
    common.erase_if([&](Cell cell) { return !is_in_sorted(cells, cell); });
    if (common.empty()) break;
  }
  return common;
}

inline void require_apart(const Instance& instance, const char* what,
                          FunctionRef<Buffer<Cell>(const Task&)> cells) {
  NumberMap holders;  // 1 + the first agent on each cell
  for (AgentId agent = 0; agent < instance.size(); ++agent) {
    for (const Cell cell : cells(instance.tasks[agent])) {
      const AgentId holder = std::exchange(holders[cell], agent + 1) - 1;
      if (holder == nobody) continue;
      const AnyAgent& second = instance.agents[agent];
      throw Infeasible{phrase({"the ", what, " of ", instance.agents[holder].name, " and ",
                               second.name, " overlap in cell ", second.graph->cell_name(cell)})};
    }
  }
}

inline Tick find_grain(const Instance& instance) {
  Tick grain = common_grain(instance.margin, instance.closures.windows());
  IdMap graphs;
  for (const Task& task : instance.tasks) {
    if (graphs.insert(key_of(task.graph))) grain = std::gcd(grain, task.graph->grain());
  }
  return std::max<Tick>(grain, 1);
}

}  // namespace mamp::detail
