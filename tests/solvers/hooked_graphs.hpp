// An explicit graph behind the optional hooks, each of which makes the solvers read it another way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/support/random.hpp"

namespace mamp::test {

/// Has a poor hash in place of the index, and motions that calm paths avoid.
class Hashed {
 public:
  using State = ExplicitGraph::State;
  using Motion = ExplicitGraph::Motion;

  explicit Hashed(ExplicitGraph graph) : graph_(std::move(graph)) {}

  [[nodiscard]] static std::size_t hash(State state) { return state % 3; }
  [[nodiscard]] bool can_wait(State state) const { return graph_.can_wait(state); }
  [[nodiscard]] const auto& cells(State state) const { return graph_.cells(state); }
  [[nodiscard]] const auto& motions(State state) const { return graph_.motions(state); }
  [[nodiscard]] Tick duration(const Motion& motion) const { return graph_.duration(motion); }
  [[nodiscard]] const auto& sweeps(const Motion& motion) const { return graph_.sweeps(motion); }
  [[nodiscard]] Tick discomfort(const Motion& motion) const {
    return duration(motion) * static_cast<Tick>(motion.id % 3);
  }

 private:
  ExplicitGraph graph_;
};

class WithPredecessors : public Hashed {
 public:
  explicit WithPredecessors(const ExplicitGraph& graph)
      : Hashed(graph), predecessors_(graph.state_count()) {
    for (State from = 0; from < graph.state_count(); ++from) {
      for (const Motion& motion : graph.motions(from)) predecessors_[motion.to].push_back(from);
    }
  }

  [[nodiscard]] const std::vector<State>& predecessors(State state) const {
    return predecessors_[state];
  }

 private:
  std::vector<std::vector<State>> predecessors_;
};

/// From each state to each.
using TravelTimes = std::vector<std::vector<Tick>>;

/// By Floyd and Warshall's algorithm; `forever` where there is no way.
inline TravelTimes travel_times(const ExplicitGraph& graph) {
  const std::size_t states = graph.state_count();
  TravelTimes times(states, std::vector<Tick>(states, forever));
  for (std::size_t from = 0; from < states; ++from) {
    times[from][from] = 0;
    for (const ExplicitGraph::Motion& motion : graph.motions(from)) {
      times[from][motion.to] = std::min(times[from][motion.to], graph.duration(motion));
    }
  }
  for (std::size_t via = 0; via < states; ++via) {
    for (std::vector<Tick>& row : times) {
      for (std::size_t to = 0; to < states; ++to) {
        row[to] = std::min(row[to], row[via] + times[via][to]);
      }
    }
  }
  return times;
}

/// Admissible, and one of: exact, zero, two thirds (off the graph's grain), or inconsistent. Only
/// the exact ones give away that a goal is out of reach.
inline TravelTimes random_estimates(detail::Random& random, const ExplicitGraph& graph) {
  TravelTimes times = travel_times(graph);
  const int kind = random.below(4);
  if (kind == 0) return times;
  for (std::vector<Tick>& row : times) {
    for (Tick& time : row) {
      const Tick thirds = kind == 1 ? 0 : kind == 2 ? 2 : random.below<Tick>(4);
      time = time == forever ? 0 : time * thirds / 3;
    }
  }
  return times;
}

template <class Base>
class WithHeuristic : public Base {
 public:
  WithHeuristic(const ExplicitGraph& graph, TravelTimes estimates)
      : Base(graph), estimates_(std::move(estimates)) {}

  [[nodiscard]] Tick heuristic(std::size_t from, std::size_t to) const {
    return estimates_[from][to];
  }

 private:
  TravelTimes estimates_;
};

using WithBothHooks = WithHeuristic<WithPredecessors>;

static_assert(detail::HasHash<Hashed> && !detail::HasIndex<Hashed>);
static_assert(detail::HasPredecessors<WithBothHooks> && detail::HasHeuristic<WithBothHooks>);

}  // namespace mamp::test
