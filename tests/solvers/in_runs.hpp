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
  explicit InRuns(const Agent<ExplicitGraph>& agent)
      : agent_(agent), graph_(*agent.graph), result_(agent) {
    for (std::size_t state = 0; state < graph_.state_count(); ++state) {
      runs_.add_state(graph_.cells(state), graph_.can_wait(state));
    }
    const auto is_start = [&](std::size_t state) { return state == agent.start; };
    const bool stays = std::all_of(
        agent.round.stops.begin(), agent.round.stops.end(),
        [&](const auto& stop) { return std::any_of(stop.at.begin(), stop.at.end(), is_start); });
    if (agent.round.vanish) {
      std::erase_if(result_.goals, [&](std::size_t goal) { return !stays || !is_start(goal); });
    }
    for (std::size_t state = 0; state < graph_.state_count(); ++state) extend({state}, {}, 0);
    result_.graph = std::make_shared<ExplicitGraph>(runs_);
  }

  [[nodiscard]] const Agent<ExplicitGraph>& agent() const { return result_; }

 private:
  void extend(const std::vector<std::size_t>& states, const std::vector<Sweep>& held, Tick time) {
    for (const ExplicitGraph::Motion& motion : graph_.motions(states.back())) {
      if (std::count(states.begin() + 1, states.end(), motion.to) > 0) continue;
      std::vector<Cell> cells = graph_.cells(motion.from);
      for (const Cell cell : graph_.cells(motion.to)) cells.push_back(cell);
      for (const Sweep& sweep : graph_.sweeps(motion)) cells.push_back(sweep.cell);
      const Tick end = time + graph_.duration(motion);
      std::vector<Sweep> more = held;
      for (const Cell cell : cells) more.push_back({cell, 0, end});
      const bool vanishes = agent_.round.vanish;
      if (detail::is_one_of(motion.to, agent_.goals) && (vanishes || !graph_.can_wait(motion.to))) {
        runs_.add_motion(states.front(),
                         ending(motion.to, vanishes ? cells : graph_.cells(motion.to)), end, more);
      }
      if (graph_.can_wait(motion.to)) {
        runs_.add_motion(states.front(), motion.to, end, more);
        continue;
      }
      std::vector<std::size_t> longer = states;
      longer.push_back(motion.to);
      extend(longer, more, end);
    }
  }

  /// A copy of a goal with no way on. The last motion of an agent that vanishes lasts until it has.
  std::size_t ending(std::size_t goal, const std::vector<Cell>& cells) {
    const std::size_t copy = runs_.add_state(cells);
    result_.goals.push_back(copy);
    for (Stop<std::size_t>& stop : result_.round.stops) {
      if (detail::is_one_of(goal, stop.at)) stop.at.push_back(copy);
    }
    return copy;
  }

  const Agent<ExplicitGraph>& agent_;
  const ExplicitGraph& graph_;
  ExplicitGraph runs_;
  Agent<ExplicitGraph> result_;
};

}  // namespace mamp::test
