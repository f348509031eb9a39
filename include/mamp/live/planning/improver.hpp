// Makes the plan in force cheaper, and keeps it safe all the while.
//
// A try gives one robot a better way, whoever is in it. Those robots are planned anew in turn, and
// may displace others, but nobody who has been planned in this try. That is the priority
// inheritance of PIBT, with whole ways for its steps. A try is kept if the robots' costs, weighted,
// add up to no more than before.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/live/planning/outlook.hpp"
#include "mamp/live/planning/timeline.hpp"
#include "mamp/live/planning/window_search.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

class Improver {
 public:
  Improver(Timeline& timeline, const Closures& closures, std::uint64_t seed, Budget& lasting)
      : timeline_(timeline), closures_(closures), search_(closures, lasting), random_(seed) {}

  /// Begins a replan. `outlooks` are by slot, and must last until the next.
  void begin(const std::vector<Outlook>& outlooks, Tick now, Tick horizon) {
    outlooks_ = &outlooks;
    horizon_ = horizon;
    accounts_.resize(timeline_.slots());
    firm_until_.resize(timeline_.slots());
    movable_.clear();
    for (Member* member : timeline_.members()) {
      const Outlook& outlook = outlooks[member->slot];
      const bool stays = outlook.legs().empty() || member->pinned;
      firm_until_[member->slot] = stays ? forever : outlook.ready();
      if (stays) continue;
      accounts_[member->slot] = {cost_of(*member), weight(*member, now)};
      movable_.push_back(member);
    }
  }

  /// Tries each robot whose plan has fallen behind since its last turn, the worst first.
  void catch_up(Budget& budget) {
    std::vector<std::pair<double, AgentId>> due;
    for (const Member* member : movable_) {
      const double behind = regret(*member) - member->settled_regret;
      if (member->settled_regret < 0 || behind > slack(*member) || is_held_up(*member)) {
        due.emplace_back(-behind * accounts_[member->slot].weight, member->slot);
      }
    }
    std::sort(due.begin(), due.end());
    for (const auto& [order, slot] : due) {
      Member& member = timeline_[slot];
      try_once(member, 1, 0, budget);
      if (regret(member) > slack(member)) try_once(member, longest_chain, 0, budget);
      member.settled_regret = std::max(regret(member), 0.0);
    }
  }

  /// Until the budget ends, unless no robot is delayed at all. Robots that are held up may push on.
  void polish(Budget& budget) {
    for (bool any = true; std::exchange(any, false);) {
      random_.shuffle(movable_.begin(), movable_.end());
      for (Member* member : movable_) {
        if (regret(*member) <= 0) continue;
        any = true;
        try_once(*member, 2 + random_.below(longest_chain - 1), impatience(*member), budget);
      }
    }
  }

 private:
  static constexpr std::size_t longest_chain = 64;
  static constexpr double slack_share = 0.25;    // of the horizon
  static constexpr double ageing_horizons = 16;  // in which a robot's weight doubles
  static constexpr double near_share = 0.25;     // of the horizon: so far off, it weighs a quarter
  static constexpr double farthest_horizons = 8;
  static constexpr Tick impatience_factor = 12;
  /// Times the first robot's price of a collision. Each further one would make the chain branch.
  static constexpr double displaced_penalty = 16;

  struct Account {
    double cost = 0;
    double weight = 1;
  };

  struct Change {
    Member* member;
    Moves old_moves;
    double old_cost;
  };

  [[nodiscard]] const Outlook& outlook(const Member& member) const {
    return (*outlooks_)[member.slot];
  }

  /// Robots near their stop go first, which drains a crowd. An idle one counts as far off.
  [[nodiscard]] double weight(const Member& member, Tick now) const {
    const Outlook::Leg& leg = outlook(member).legs()[0];
    const auto horizons = [&](Tick time) {
      return static_cast<double>(time) / static_cast<double>(horizon_);
    };
    const double age = leg.serves ? horizons(std::max<Tick>(now - member.aim_since, 0)) : 0;
    const double off =
        1 + (leg.serves ? std::min(horizons(leg.least), farthest_horizons) : farthest_horizons) /
                near_share;
    return (1 + age / ageing_horizons) / (off * off);
  }

  [[nodiscard]] double regret(const Member& member) const {
    return accounts_[member.slot].cost - outlook(member).least_cost();
  }

  [[nodiscard]] double slack(const Member& member) const {
    return outlook(member).legs()[0].rate * slack_share * static_cast<double>(horizon_);
  }

  /// Its plan ends short of where it is bound, and soon.
  [[nodiscard]] bool is_held_up(const Member& member) const {
    return member.unreleased().empty() && regret(member) > 0;
  }

  /// A plan that meets a closure is worse than any that does not.
  [[nodiscard]] double cost_of(const Member& member) const {
    const Outlook& own = outlook(member);
    const auto is_closed = [&](const Sweep& held) {
      return held.end > own.ready() &&
             closures_.met_until({held.cell, std::max(held.begin, own.ready()), held.end}) > 0;
    };
    const bool trespasses = !closures_.empty() && !own.escaping() &&
                            std::any_of(member.holds.begin(), member.holds.end(), is_closed);
    return own.cost(member.unreleased()) + (trespasses ? static_cast<double>(max_tick) : 0);
  }

  /// It is kept unless it raises the weighted cost by more than `allowance`.
  void try_once(Member& first, std::size_t most_robots, double allowance, Budget& budget) {
    budget.check();
    changes_.clear();
    try {
      end_try(replan_chain(first, most_robots, allowance, budget));
    } catch (...) {
      end_try(false);
      throw;
    }
  }

  bool replan_chain(Member& first, std::size_t most_robots, double allowance, Budget& budget) {
    // Tries differ in the price of a collision, and in how soon the others can be made to give way.
    const Tick unit = std::max<Tick>(horizon_ / 16 / first.step, 1) * first.step;
    const double penalty =
        outlook(first).legs()[0].rate * static_cast<double>(unit << random_.below(3)) / 2;
    const Tick grace = most_robots > 1 ? unit * random_.below<Tick>(3) : 0;
    double gain = lift(first) + allowance;  // at best
    for (std::size_t i = 0; i < changes_.size(); ++i) {
      Member& member = *changes_[i].member;
      const WindowSearch::Style style{
          changes_.size() < most_robots ? (i > 0 ? displaced_penalty : 1) * penalty : 0,
          patience(member)};
      const std::optional<Moves> moves =
          search_.find(member, outlook(member),
                       {timeline_.index(), firm_until_, member.slot, grace}, style, budget);
      if (!moves) return false;
      timeline_.set(member, *moves);
      accounts_[member.slot].cost = cost_of(member);
      gain -= accounts_[member.slot].weight * regret(member);
      if (gain < 0 || !lift_rivals(member, gain)) return false;
      firm_until_[member.slot] = forever;
    }
    return true;
  }

  /// What a robot may cost the others beyond its own gain. Without this, a crowd in which every way
  /// on sets somebody back would stand still.
  double impatience(const Member& member) {
    const Tick held_up = std::max<Tick>(outlook(member).ready() - member.nearest_since, 0);
    return accounts_[member.slot].weight * outlook(member).legs()[0].rate *
           static_cast<double>(random_.below(impatience_factor * held_up + 1));
  }

  /// Returns the most that replanning it can gain.
  double lift(Member& member) {
    changes_.push_back({&member, {}, accounts_[member.slot].cost});
    changes_.back().old_moves.append(member.unreleased());
    timeline_.lift(member, outlook(member).ready());
    return accounts_[member.slot].weight * regret(member);
  }

  /// False if the robot runs into what is firm. So safety rests on this, and not on the search.
  bool lift_rivals(const Member& member, double& gain) {
    Buffer<AgentId> rivals;
    bool allowed = true;
    timeline_.index().for_each_overlap(member.holds, [&](AgentId other, const Sweep& both) {
      if (other == member.slot || both.end <= outlook(member).ready()) return;
      allowed = allowed && std::max(both.begin, outlook(member).ready()) >= firm_until_[other];
      rivals.push_back(other);
    });
    sort_unique(rivals);
    if (!allowed || changes_.size() + rivals.size() > 2 * longest_chain) return false;
    for (const AgentId rival : rivals) gain += lift(timeline_[rival]);
    return true;
  }

  void end_try(bool keep) {
    for (const auto& [member, old_moves, old_cost] : changes_) {
      firm_until_[member->slot] = outlook(*member).ready();
      if (keep) continue;
      timeline_.set(*member, old_moves);
      accounts_[member->slot].cost = old_cost;
    }
  }

  [[nodiscard]] std::size_t patience(const Member& member) const {
    return static_cast<std::size_t>(std::clamp<Tick>(2 * horizon_ / member.step, 16, 1024));
  }

  Timeline& timeline_;
  const Closures& closures_;
  WindowSearch search_;
  Random random_;

  // Of the replan under way:
  const std::vector<Outlook>* outlooks_ = nullptr;
  Tick horizon_ = 0;
  Buffer<Account> accounts_;  // by slot
  Buffer<Tick> firm_until_;
  Buffer<Member*> movable_;
  std::vector<Change> changes_;  // of the try
};

}  // namespace mamp::detail
