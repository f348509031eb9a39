// One agent's timed motions.
#pragma once

#include <cstddef>
#include <tuple>
#include <vector>

#include "mamp/model/graph.hpp"
#include "mamp/support/first_members.hpp"

namespace mamp {

/// A step of an agent's plan. Both count from 0.
struct StepId {
  std::size_t agent = 0;
  std::size_t step = 0;

  bool operator==(const StepId&) const = default;
};

// The `(0)` below is for g++ 12. With a default constructor there, it crashes on a plan that is
// written in nested braces, or fails to link it.

template <class Graph>
struct Step {
  typename Graph::Motion motion;
  Tick depart = 0;
  Tick arrive = 0;
  /// In a delay-safe plan: it begins only after these have ended.
  std::vector<StepId> waits_for = std::vector<StepId>(0);
};

/// The agent waits wherever one step arrives before the next departs, and parks after the last.
template <class Graph>
struct Plan {
  typename Graph::State start;
  std::vector<Step<Graph>> steps{};
  /// When it arrives at each of its stops, and leaves.
  std::vector<Interval> stops = std::vector<Interval>(0);
  Tick gone = forever;  ///< when it vanishes

  /// The plan's cost.
  [[nodiscard]] Tick arrival() const { return steps.empty() ? 0 : steps.back().arrive; }
};

template <class Graph>
struct detail::FirstMembers<Step<Graph>> {
  static constexpr std::tuple value{&Step<Graph>::motion, &Step<Graph>::depart,
                                    &Step<Graph>::arrive};
};

template <class Graph>
struct detail::FirstMembers<Plan<Graph>> {
  static constexpr std::tuple value{&Plan<Graph>::start, &Plan<Graph>::steps};
};

/// Every cell that a plan holds, with absolute times. Those of its last state end when it is gone.
template <class Graph>
std::vector<Sweep> holds(const Graph& graph, const Plan<Graph>& plan) {
  std::vector<Sweep> held;
  typename Graph::State at = plan.start;
  Tick now = 0;
  const auto stand_until = [&](Tick end) {
    if (end <= now) return;
    for (const Cell cell : graph.cells(at)) held.push_back({cell, now, end});
  };
  for (const Step<Graph>& step : plan.steps) {
    stand_until(step.depart);
    for (const Sweep& sweep : graph.sweeps(step.motion)) {
      held.push_back({sweep.cell, step.depart + sweep.begin, step.depart + sweep.end});
    }
    at = step.motion.to;
    now = step.arrive;
  }
  stand_until(plan.gone);
  return held;
}

}  // namespace mamp
