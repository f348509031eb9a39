// The second half of the repair: makes a solution cheaper, a few agents at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mamp/solvers/repair/payoffs.hpp"
#include "mamp/solvers/repair/replanner.hpp"

namespace mamp::detail {

class CostLowering {
 public:
  explicit CostLowering(Replanner& replanner)
      : replanner_(replanner), fleet_(replanner.fleet()), random_(replanner.random()) {}

  /// The repair's own plans have few gaps to slip through, but those of other searches may have.
  void expect_gaps() { gaps_ = true; }

  void try_once() {
    const AgentId one = random_.among(replanner_.by_trip());
    const AgentId other = random_.among(replanner_.by_trip());
    const AgentId delayed = replanner_.delay(one) >= replanner_.delay(other) ? one : other;
    if (replanner_.delay(delayed) == 0) return;
    method_ = gaps_ ? payoffs_.choose() : displacing;
    method_ == displacing ? displace(delayed) : slip_through(delayed);
  }

  /// What the last try gained, and what it took.
  void record(Tick gain, std::uint64_t work) { payoffs_.record(method_, gain, work); }

 private:
  static constexpr std::size_t displacing = 1;  // as a method of Payoffs; 0 is slipping through
  static constexpr std::size_t most_displaced = 6;
  static constexpr Replanner::Style hasty{2, 2000};

  /// Gives a delayed agent a quicker path, whoever is in its way, and replans those who are.
  void displace(AgentId delayed) {
    const Tick before = fleet_.cost();
    const Query quicker{.agent = delayed,
                        .max_cost = fleet_.path(delayed).cost() - 1,
                        .greed = Replanner::careful.greed,
                        .penalty = 1 + random_.below(replanner_.delay(delayed)) * 2 / 3,
                        .patience = Replanner::careful.patience};
    if (!replanner_.replan(quicker)) return;
    Group group = fleet_.rivals(delayed);
    if (group.size() > most_displaced) return fleet_.undo();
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
    replanner_.replan_within(group, fleet_.cost(), hasty);
  }

  Replanner& replanner_;
  Fleet& fleet_;
  Random& random_;
  bool gaps_ = false;
  Payoffs payoffs_;
  std::size_t method_ = displacing;  // of the last try
};

}  // namespace mamp::detail
