// Asks the graphs for rough heuristics: once for all agents that have the same graph and goals.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "mamp/solvers/instance.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp::detail {

inline Buffer<Group> by_destination(const Instance& instance, Budget& budget) {
  Buffer<Group> groups;
  IdMap ids;
  Poll poll(budget);
  for (const AgentId agent : instance.everyone()) {
    const Task& task = instance.tasks[agent];
    poll(task.goals.size());
    std::uint64_t key = key_of(task.graph);
    for (const StateId goal : task.goals) key = key * 1'000'003 + goal;
    const std::uint32_t id = ids.add(key, [&](std::uint32_t known) {
      const Task& other = instance.tasks[groups[known - 1].front()];
      return task.graph == other.graph && task.goals == other.goals;
    });
    if (id > groups.size()) groups.push_back({});
    groups[id - 1].push_back(agent);
  }
  return groups;
}

inline void add_rough_heuristics(Instance& instance, double loss, Aim aim, Budget& budget) {
  const Buffer<Group> groups = by_destination(instance, budget);
  parallel_for(groups.size(), instance.threads, budget, [&](std::size_t number) {
    const Group& group = groups[number];
    Buffer<StateId> starts;
    for (const AgentId agent : group) starts.push_back(instance.tasks[agent].start);
    const Task& any = instance.tasks[group.front()];
    Buffer<IndexedGraph::Rough> made = any.graph->rough_heuristics(starts, any.goals, loss, aim);
    for (std::size_t i = 0; i < group.size(); ++i) {
      Task& task = instance.tasks[group[i]];
      task.shortest = made[i].trip;
      task.rough = std::move(made[i].quick);
      task.calm = std::move(made[i].calm);
    }
  });
}

}  // namespace mamp::detail
