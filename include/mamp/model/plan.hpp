// One agent's timed motions.
#pragma once

#include <vector>

#include "mamp/model/graph.hpp"

namespace mamp {

template <class Graph>
struct Step {
  typename Graph::Motion motion;
  Tick depart = 0;
  Tick arrive = 0;
};

/// The agent waits wherever one step arrives before the next departs, and parks after the last.
template <class Graph>
struct Plan {
  typename Graph::State start;
  std::vector<Step<Graph>> steps{};

  /// The plan's cost.
  [[nodiscard]] Tick arrival() const { return steps.empty() ? 0 : steps.back().arrive; }
};

/// Every cell that a plan holds, with absolute times. Those of its last state end at `forever`.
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
  stand_until(forever);
  return held;
}

}  // namespace mamp
