// Any small graph or problem as an explicit one, read through the graphs' public functions alone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/model/problem.hpp"

namespace mamp::test {

using Tiny = Problem<ExplicitGraph>;

/// The place of `item` in `items`, to which it is added if it is new.
template <class Item>
std::size_t number_in(std::vector<Item>& items, const Item& item) {
  const auto found = std::find(items.begin(), items.end(), item);
  if (found != items.end()) return static_cast<std::size_t>(found - items.begin());
  items.push_back(item);
  return items.size() - 1;
}

/// `states`, and then all others that can be reached from them.
template <class Graph>
auto reachable(const Graph& graph, std::vector<typename Graph::State> states) {
  for (std::size_t i = 0; i < states.size(); ++i) {
    const auto from = states[i];
    for (const auto& motion : graph.motions(from)) number_in(states, motion.to);
  }
  return states;
}

template <class Graph>
void add_unfolded(const Agent<Graph>& agent, Tiny& problem) {
  const Graph& graph = *agent.graph;
  std::vector<typename Graph::State> states{agent.start};
  std::vector<std::size_t> goals;
  goals.reserve(agent.goals.size());
  for (const auto& goal : agent.goals) goals.push_back(number_in(states, goal));
  Round<std::size_t> round{{}, agent.round.release, agent.round.vanish};
  for (const auto& stop : agent.round.stops) {
    round.stops.emplace_back(std::vector<std::size_t>{}, stop.dwell);
    for (const auto& at : stop.at) round.stops.back().at.push_back(number_in(states, at));
  }
  states = reachable(graph, states);
  ExplicitGraph unfolded;
  for (const auto& state : states) {
    unfolded.add_state(graph.cells(state), detail::can_wait(graph, state));
  }
  for (std::size_t from = 0; from < states.size(); ++from) {
    for (const auto& motion : graph.motions(states[from])) {
      unfolded.add_motion(from, number_in(states, motion.to), graph.duration(motion),
                          graph.sweeps(motion));
    }
  }
  problem.add_agent(std::move(unfolded), 0, goals, agent.name, round);
}

/// The same problem, with a graph for each agent and committed plans as blocked windows.
template <class... Graphs>
Tiny unfold(const Problem<Graphs...>& problem) {
  Tiny unfolded;
  for (const auto& any : problem.agents()) {
    detail::visit_one(any, [&](const auto& agent) { add_unfolded(agent, unfolded); });
  }
  for (const auto& [cell, begin, end] : problem.blocked()) unfolded.block(cell, {begin, end});
  unfolded.set_time_margin(problem.time_margin());
  unfolded.set_delay_safe(problem.delay_safe());
  return unfolded;
}

}  // namespace mamp::test
