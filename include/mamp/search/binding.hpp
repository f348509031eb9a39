// The border between the user's types and the searches: agents become Tasks, and paths Plans.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "mamp/model/closures.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/search/heuristics/heuristic.hpp"
#include "mamp/search/interned_graph.hpp"
#include "mamp/search/task.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

template <class Graph>
concept HasIndexedForm = requires {
  typename IndexedForm<Graph>::Type;
};

template <class Graph>
struct Interned {
  using Type = InternedGraph<Graph>;
};

/// An agent's graph with more walls. Empty if the graph has a heuristic of its own.
struct WalledGraph {
  const Buffer<Cell>* walls = nullptr;
  /// Makes the agent's heuristic there, which looks for its start only up to the given time.
  std::function<std::unique_ptr<Heuristic>(Tick, Aim)> heuristic{};
};

/// Serves all agents whose graphs have one type. Call `bind` for each, `explore` once, and then
/// `add_heuristics` for each.
template <class Graph>
class Binding {
 public:
  Binding(const Closures& closures, Budget& budget) : closures_(closures), budget_(budget) {}

  void bind(const Agent<Graph>& agent, Task& task) {
    if (ids_.insert(key(agent))) graphs_.emplace_back(*agent.graph, closures_, budget_);
    Indexed& indexed = graph_of(agent);
    task.graph = &indexed;
    task.start = indexed.id(agent.start);
    Poll poll(budget_);
    for (const auto& goal : agent.goals) {
      poll();
      task.goals.push_back(indexed.id(goal));
    }
    sort_unique(task.goals);
  }

  void explore() {
    if constexpr (!HasIndexedForm<Graph> && !on_demand) {
      for (Indexed& indexed : graphs_) indexed.explore();
    }
  }

  void add_heuristics(const Agent<Graph>& agent, Task& task, Aim aim = Aim::quick) {
    Indexed& indexed = graph_of(agent);
    const auto make = [&](Aim measured) -> std::unique_ptr<Heuristic> {
      if constexpr (on_demand && HasHeuristic<Graph>) {
        return std::make_unique<OwnHeuristic<Graph>>(indexed, task.goals, budget_);
      } else {
        return search_backwards(indexed.ways(), task.start, task.goals, budget_, forever,
                                task.rough ? task.shortest : forever, measured);
      }
    };
    task.heuristic = make(Aim::quick);
    if (aim == Aim::calm && !task.calm && indexed.has_discomfort()) task.calm = make(aim);
  }

  /// `walls` are sorted. Agents share equal layouts, and get none once there are many.
  WalledGraph with_walls(const Agent<Graph>& agent, const Task& task, const Buffer<Cell>& walls) {
    if constexpr (on_demand && HasHeuristic<Graph>) {
      return {};
    } else {
      Walled* walled = find_walled(graph_of(agent), walls);
      if (walled == nullptr) return {};
      return {&walled->walls, [this, walled, &task](Tick reach, Aim aim) {
                return search_backwards(walled->ways, task.start, task.goals, budget_, reach,
                                        forever, aim);
              }};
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

  static constexpr std::size_t most_walled = 8;

  struct Walled {
    Walled(Indexed& indexed, Buffer<Cell> cells, Budget& budget)
        : graph(&indexed), walls(std::move(cells)), ways(indexed, walls, budget) {}

    const Indexed* graph;
    Buffer<Cell> walls;
    typename Indexed::Ways ways;
  };

  Walled* find_walled(Indexed& indexed, const Buffer<Cell>& walls) {
    for (Walled& known : walled_) {
      if (known.graph == &indexed && known.walls == walls) return &known;
    }
    return walled_.size() < most_walled ? &walled_.emplace_front(indexed, walls, budget_) : nullptr;
  }

  static std::uint64_t key(const Agent<Graph>& agent) { return key_of(agent.graph.get()); }

  Indexed& graph_of(const Agent<Graph>& agent) { return graphs_[ids_.find(key(agent)) - 1]; }

  const Closures& closures_;
  Budget& budget_;
  IdMap ids_;
  std::deque<Indexed> graphs_;
  std::list<Walled> walled_;
};

}  // namespace mamp::detail
