// A problem as the solvers see it, and the faults that show without a multi-agent search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "mamp/model/closures.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/search/scipp.hpp"
#include "mamp/search/task.hpp"
#include "mamp/solvers/any_problem.hpp"
#include "mamp/solvers/techniques.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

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
  std::vector<AnyAgent> agents;  ///< as they were given, for messages
  std::vector<Task> tasks;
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

  [[nodiscard]] Path path(AgentId agent, const Buffer<TimedMotion>& motions) const {
    std::vector<Sweep> room;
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
    return {agents[agent].name + " cannot " + (has_stops ? "serve its stops and " : "") +
            "reach its goal" + (closed ? " and stay there without entering a blocked cell" : "")};
  }
};

/// After a search for an agent on its own has found nothing.
[[noreturn]] inline void give_up_on(AgentId agent, const Instance& instance, const Scipp& scipp) {
  if (scipp.overflowed()) throw too_late();
  throw instance.stranded(agent);
}

/// Sorted.
inline std::vector<Cell> sorted_cells(const Task& task, StateId state) {
  const Place place = task.graph->place(state);
  std::vector<Cell> cells(place.cells.begin(), place.cells.end());
  for (Cell& cell : cells) cell += place.base;
  std::sort(cells.data(), cells.data() + cells.size());
  return cells;
}

/// The cells that an agent holds in every goal whose cells `counts` accepts.
inline std::vector<Cell> common_goal_cells(const Task& task,
                                           FunctionRef<bool(const std::vector<Cell>&)> counts) {
  std::vector<Cell> common;
  bool first = true;
  for (const StateId goal : task.goals) {
    const std::vector<Cell> cells = sorted_cells(task, goal);
    if (!counts(cells)) continue;
    if (std::exchange(first, false)) common = cells;
    std::erase_if(common,
                  [&](Cell cell) { return !std::binary_search(cells.begin(), cells.end(), cell); });
    if (common.empty()) break;
  }
  return common;
}

inline void require_apart(const Instance& instance, const std::string& what,
                          FunctionRef<std::vector<Cell>(const Task&)> cells) {
  IdMap cell_ids;
  Buffer<AgentId> holders;
  for (AgentId agent = 0; agent < instance.size(); ++agent) {
    for (const Cell cell : cells(instance.tasks[agent])) {
      if (cell_ids.insert(static_cast<std::uint64_t>(cell))) holders.push_back(agent);
      const AgentId holder = holders[cell_ids.find(static_cast<std::uint64_t>(cell)) - 1];
      if (holder == agent) continue;
      const AnyAgent& second = instance.agents[agent];
      throw Infeasible{"the " + what + " of " + instance.agents[holder].name + " and " +
                       second.name + " overlap in cell " + second.graph->cell_name(cell)};
    }
  }
}

inline void require_starts_apart(const Instance& instance) {
  require_apart(instance, "starts",
                [](const Task& task) { return sorted_cells(task, task.start); });
}

inline void require_goals_apart(const Instance& instance) {
  require_apart(instance, "goals", [](const Task& task) {
    return common_goal_cells(task, [](const std::vector<Cell>& /*cells*/) { return true; });
  });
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
