// The second half of the LNS: makes a solution cheaper, a few agents at a time.
#pragma once

#include <cstddef>

#include "mamp/solvers/lns/replanner.hpp"

namespace mamp::detail {

class CostLowering {
 public:
  enum Method : std::size_t { slipping, displacing };

  explicit CostLowering(Replanner& replanner)
      : replanner_(replanner), overlay_(replanner.overlay()), random_(replanner.random()) {}

  void try_once(Method method) {
    const AgentId one = replanner_.anyone();
    const AgentId other = replanner_.anyone();
    const AgentId delayed = replanner_.delay(one) >= replanner_.delay(other) ? one : other;
    if (replanner_.delay(delayed) == 0) return;
    method == displacing ? displace(delayed) : slip_through(delayed);
  }

 private:
  static constexpr std::size_t most_displaced = 6;
  static constexpr Replanner::Style hasty{2, 2000};

  /// Gives a delayed agent a quicker path, whoever is in its way, and replans those who are.
  void displace(AgentId delayed) {
    const Tick before = overlay_.cost();
    const Query quicker{.agent = delayed,
                        .max_cost = overlay_.path(delayed).cost() - 1,
                        .greed = Replanner::careful.greed,
                        .penalty = 1 + random_.below(replanner_.delay(delayed)) * 2 / 3,
                        .patience = Replanner::careful.patience};
    if (!replanner_.replan(quicker)) return;
    Group group = overlay_.rivals(delayed);
    if (group.size() > most_displaced) return overlay_.undo();
    if (!group.empty()) {
      group.push_back(delayed);
      replanner_.add_neighbours(group, group.size() + random_.below(most_displaced));
      group.erase_if([&](AgentId agent) { return agent == delayed; });
    }
    replanner_.replan_within(group, before, Replanner::careful);
  }

  /// Replans a delayed agent and perhaps a neighbour, through the gaps between all others.
  void slip_through(AgentId delayed) {
    Group group{delayed};
    replanner_.add_neighbours(group, 1 + random_.below(std::size_t{2}));
    replanner_.replan_within(group, overlay_.cost(), hasty);
  }

  Replanner& replanner_;
  TableOverlay& overlay_;
  Random& random_;
};

}  // namespace mamp::detail
