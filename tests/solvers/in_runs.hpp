// What delay safety asks of an agent, as a graph for the exhaustive search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "solvers/unfold.hpp"

namespace mamp::test {

/// Each motion of the result is a run between states that allow waiting, which holds each cell from
/// its own beginning to the end of the last motion that touches it. The stops must allow waiting.
class InRuns {
 public:
  explicit InRuns(const Agent<ExplicitGraph>& agent) : agent_(agent), graph_(*agent.graph) {
    for (std::size_t state = 0; state < graph_.state_count(); ++state) {
      runs_.add_state(graph_.cells(state), graph_.can_wait(state));
    }
    for (const std::size_t goal : agent.goals) {
      ends_.push_back(graph_.can_wait(goal) ? goal : runs_.add_state(graph_.cells(goal)));
    }
    for (std::size_t state = 0; state < graph_.state_count(); ++state) extend({state}, {}, 0);
  }

  [[nodiscard]] Agent<ExplicitGraph> agent() const {
    Agent<ExplicitGraph> result = agent_;
    result.graph = std::make_shared<ExplicitGraph>(runs_);
    result.goals.insert(result.goals.end(), ends_.begin(), ends_.end());
    return result;
  }

 private:
  void extend(const std::vector<std::size_t>& states, const std::vector<Sweep>& held, Tick time) {
    for (const ExplicitGraph::Motion& motion : graph_.motions(states.back())) {
      if (std::count(states.begin() + 1, states.end(), motion.to) > 0) continue;
      const Tick end = time + graph_.duration(motion);
      std::vector<Sweep> more = held;
      for (const Sweep& sweep : graph_.sweeps(motion)) more.push_back({sweep.cell, 0, end});
      for (const std::size_t state : {motion.from, motion.to}) {
        for (const Cell cell : graph_.cells(state)) more.push_back({cell, 0, end});
      }
      if (graph_.can_wait(motion.to)) {
        runs_.add_motion(states.front(), motion.to, end, more);
        continue;
      }
      for (std::size_t i = 0; i < ends_.size(); ++i) {
        if (agent_.goals[i] == motion.to) runs_.add_motion(states.front(), ends_[i], end, more);
      }
      std::vector<std::size_t> longer = states;
      longer.push_back(motion.to);
      extend(longer, more, end);
    }
  }

  const Agent<ExplicitGraph>& agent_;
  const ExplicitGraph& graph_;
  ExplicitGraph runs_;
  std::vector<std::size_t> ends_;  // by goal
};

}  // namespace mamp::test
