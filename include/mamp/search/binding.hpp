// The border between the user's types and the searches: agents become Tasks, and paths Plans.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <memory>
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

/// An agent's graph with more walls. Empty if the graph has a heuristic of its own, or the agent a
/// round.
struct WalledGraph {
  const Buffer<Cell>* walls = nullptr;
  /// Makes the agent's heuristic there, which looks for its start only up to the given time.
  std::function<std::unique_ptr<Heuristic>(Tick, Aim)> heuristic{};
};

template <class Graph>
using IndexedOf =
    typename std::conditional_t<HasIndexedForm<Graph>, IndexedForm<Graph>, Interned<Graph>>::Type;

/// Such a graph is explored during the search. Any other is only read by then.
template <class Graph>
concept ExploredOnDemand =
    !HasIndexedForm<Graph> && (HasHeuristic<Graph> || HasPredecessors<Graph>);

/// Sorted.
template <class Indexed, class States>
Buffer<StateId> ids_of(Indexed& indexed, const States& states, Budget& budget) {
  Buffer<StateId> ids;
  Poll poll(budget);
  for (const auto& state : states) {
    poll();
    ids.push_back(indexed.id(state));
  }
  sort_unique(ids);
  return ids;
}

/// Serves all agents whose graphs have one type. Call `bind` for each, `explore` once, and then
/// `add_round` and `add_heuristics` for each.
template <class Graph>
class Binding {
 public:
  Binding(const Closures& closures, Budget& budget, bool delay_safe = false)
      : closures_(closures), budget_(budget), delay_safe_(delay_safe) {}

  void bind(const Agent<Graph>& agent, Task& task) {
    if (ids_.insert(key(agent))) {
      graphs_.emplace_back(*agent.graph, closures_, budget_);
      if (delay_safe_) graphs_.back().hold_whole_motions();
    }
    Indexed& indexed = graph_of(agent);
    task.graph = &indexed;
    task.start = indexed.id(agent.start);
    task.goals = ids_of(indexed, agent.goals, budget_);
    for (const auto& stop : agent.round.stops) ids_of(indexed, stop.at, budget_);
  }

  void explore() {
    if constexpr (!HasIndexedForm<Graph> && !on_demand) {
      for (Indexed& indexed : graphs_) indexed.explore();
    }
  }

  /// Wraps the agent's graph, unless its trip is a plain one.
  void add_round(const Agent<Graph>& agent, Task& task) {
    Indexed& indexed = graph_of(agent);
    const auto& [stops, release, vanish] = agent.round;
    const bool in_runs = delay_safe_ && !HasHalted<Graph> && !indexed.waits_anywhere();
    if (stops.empty() && release == 0 && !vanish && !in_runs) return;
    std::vector<Itinerary::Leg> legs;
    legs.reserve(stops.size() + 1);
    for (const auto& stop : stops) legs.push_back({ids_of(indexed, stop.at, budget_), stop.dwell});
    legs.push_back({task.goals});
    task.wrap({agent.name, task.start, std::move(legs), release, vanish}, delay_safe_, in_runs,
              budget_);
  }

  void add_heuristics(const Agent<Graph>& agent, Task& task, Aim aim = Aim::quick) {
    Indexed& indexed = graph_of(agent);
    const auto make_leg = [&]([[maybe_unused]] StateId start, const Buffer<StateId>& goals,
                              [[maybe_unused]] Aim measured) -> std::unique_ptr<Heuristic> {
      if constexpr (on_demand && HasHeuristic<Graph>) {
        return std::make_unique<OwnHeuristic<Graph>>(indexed, goals, budget_);
      } else {
        return search_backwards(indexed.ways(), start, goals, budget_, forever,
                                task.rough ? task.shortest : forever, measured);
      }
    };
    const auto make = [&](Aim measured) -> std::unique_ptr<Heuristic> {
      if (!task.round) return make_leg(task.start, task.goals, measured);
      const Itinerary& itinerary = task.round->itinerary();
      RoundHeuristic::Legs legs;
      for (const Itinerary::Leg& leg : itinerary.legs()) {
        legs.push_back(make_leg(itinerary.origins(legs.size()).front(), leg.ends, measured));
      }
      return std::make_unique<RoundHeuristic>(itinerary, std::move(legs));
    };
    task.heuristic = make(Aim::quick);
    if (aim == Aim::calm && !task.calm && indexed.has_discomfort()) task.calm = make(aim);
  }

  /// `walls` are sorted. Agents share equal layouts, and get none once there are many.
  WalledGraph with_walls(const Agent<Graph>& agent, const Task& task, const Buffer<Cell>& walls) {
    if constexpr (on_demand && HasHeuristic<Graph>) {
      return {};
    } else {
      Walled* walled = task.round ? nullptr : find_walled(graph_of(agent), walls);
      if (walled == nullptr) return {};
      return {&walled->walls, [this, walled, &task](Tick reach, Aim aim) {
                return search_backwards(walled->ways, task.start, task.goals, budget_, reach,
                                        forever, aim);
              }};
    }
  }

  /// Whether searches on several threads may share these graphs.
  [[nodiscard]] bool thread_safe() const { return !on_demand || graphs_.empty(); }

  [[nodiscard]] Plan<Graph> plan(const Agent<Graph>& agent, const Buffer<TimedMotion>& motions) {
    const Indexed& indexed = graph_of(agent);
    Plan<Graph> plan{agent.start};
    plan.steps.reserve(motions.size());
    StateOf<Graph> at = agent.start;
    for (const TimedMotion& timed : motions) {
      plan.steps.push_back({indexed.motion(at, timed.motion), timed.depart, timed.arrive});
      at = plan.steps.back().motion.to;
    }
    serve(agent.round, plan);
    return plan;
  }

 private:
  using Indexed = IndexedOf<Graph>;

  static constexpr bool on_demand = ExploredOnDemand<Graph>;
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
  bool delay_safe_;
  IdMap ids_;
  std::deque<Indexed> graphs_;
  std::list<Walled> walled_;
};

}  // namespace mamp::detail
