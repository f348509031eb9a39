// The border between the user's types and the searches: agents become Tasks, and paths Plans.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/search/heuristic.hpp"
#include "mamp/search/id_map.hpp"
#include "mamp/search/interned_graph.hpp"
#include "mamp/search/task.hpp"

namespace mamp::detail {

template <class Graph>
concept HasIndexedForm = requires {
  typename IndexedForm<Graph>::Type;
};

template <class Graph>
struct Interned {
  using Type = InternedGraph<Graph>;
};

/// Serves all agents whose graphs have one type. Call `bind` for each, `explore` once, and then
/// `add_heuristic` for each.
template <class Graph>
class Binding {
 public:
  explicit Binding(Budget& budget) : budget_(budget) {}

  void bind(const Agent<Graph>& agent, Task& task) {
    if (ids_.insert(key(agent))) graphs_.emplace_back(*agent.graph, budget_);
    Indexed& indexed = graph_of(agent);
    task.graph = &indexed;
    task.start = indexed.id(agent.start);
    for (const auto& goal : agent.goals) task.goals.push_back(indexed.id(goal));
    std::sort(task.goals.begin(), task.goals.end());
    task.goals.resize(static_cast<std::size_t>(std::unique(task.goals.begin(), task.goals.end()) -
                                               task.goals.begin()));
  }

  void explore() {
    if constexpr (!HasIndexedForm<Graph> && !on_demand) {
      for (Indexed& indexed : graphs_) indexed.explore();
    }
  }

  void add_heuristic(const Agent<Graph>& agent, Task& task) {
    Indexed& indexed = graph_of(agent);
    if constexpr (on_demand && HasHeuristic<Graph>) {
      task.heuristic = std::make_unique<OwnHeuristic<Graph>>(indexed, task.goals);
    } else {
      task.heuristic =
          std::make_unique<BackwardSearch<Indexed>>(indexed, task.start, task.goals, budget_);
    }
  }

  /// Whether searches on several threads may share these graphs.
  [[nodiscard]] bool thread_safe() const { return !on_demand || graphs_.empty(); }

  [[nodiscard]] Plan<Graph> plan(const Agent<Graph>& agent, std::span<const TimedMotion> motions) {
    const Indexed& indexed = graph_of(agent);
    Plan<Graph> plan{agent.start};
    plan.steps.reserve(motions.size());
    StateOf<Graph> at = agent.start;
    for (const TimedMotion& timed : motions) {
      plan.steps.push_back({indexed.motion(at, timed.motion), timed.depart, timed.arrive});
      at = plan.steps.back().motion.to;
    }
    return plan;
  }

 private:
  using Indexed =
      typename std::conditional_t<HasIndexedForm<Graph>, IndexedForm<Graph>, Interned<Graph>>::Type;

  /// Such a graph is explored during the search. Any other is only read by then.
  static constexpr bool on_demand =
      !HasIndexedForm<Graph> && (HasHeuristic<Graph> || HasPredecessors<Graph>);

  static std::uint64_t key(const Agent<Graph>& agent) { return key_of(agent.graph.get()); }

  Indexed& graph_of(const Agent<Graph>& agent) { return graphs_[ids_.find(key(agent)) - 1]; }

  Budget& budget_;
  IdMap ids_;
  std::deque<Indexed> graphs_;
};

}  // namespace mamp::detail
