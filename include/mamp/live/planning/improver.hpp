// Makes the plan in force cheaper: decides which robots get a try, and how much each one counts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "mamp/live/planning/chain.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

MAMP_LAZY class Improver {
 public:
  Improver(Timeline& timeline, const Closures& closures, std::uint64_t seed, Budget& lasting)
      : timeline_(timeline), chain_(timeline, closures, lasting), random_(seed) {}

  /// Begins a replan.
  void begin(Tick now, Tick horizon) {
    horizon_ = horizon;
    chain_.begin();
    movable_.clear();
    for (Member* member : timeline_.members()) {
      if (member->objective->legs().empty() || member->pinned) continue;
      member->weight = weight(*member, now);
      chain_.admit(*member);
      movable_.push_back(member);
    }
  }

  /// Tries each robot whose plan has fallen behind since its last turn, the worst first. With
  /// `push`, those that are still far behind when all have had a try may then displace others.
  void catch_up(bool push, Budget& budget) {
    Buffer<std::pair<double, AgentId>> due;
    for (const Member* member : movable_) {
      const double behind = regret(*member) - member->settled_regret;
      const bool stands = member->unreleased().empty() && regret(*member) > 0;
      if (member->settled_regret < 0 || behind > slack(*member) || stands) {
        due.push_back({-behind * member->weight, member->slot});
      }
    }
    small_sort(due.begin(), due.end());
    for (const auto& [order, slot] : due) take_turn(timeline_[slot], {}, budget);
    for (const auto& [order, slot] : due) {
      Member& member = timeline_[slot];
      if (push && regret(member) > slack(member)) {
        take_turn(member, pushy(member, longest_chain / 2, 0), budget);
      }
    }
  }

  /// Until the budget ends, unless no robot is delayed at all. Robots that are held up may push on.
  void polish(Budget& budget) {
    for (bool any = true; std::exchange(any, false);) {
      random_.shuffle(movable_.begin(), movable_.end());
      for (Member* member : movable_) {
        if (regret(*member) <= 0) continue;
        any = true;
        const std::size_t searches = 2 + random_.below(longest_chain - 1);
        chain_.try_once(*member, pushy(*member, searches, impatience(*member)), budget);
      }
    }
  }

 private:
  static constexpr std::size_t longest_chain = 64;
  static constexpr double slack_share = 0.25;    // of the horizon
  static constexpr double ageing_horizons = 16;  // in which a robot's weight doubles
  static constexpr double near_share = 0.25;     // of the horizon: so far off, it weighs a quarter
  static constexpr double farthest_horizons = 8;
  static constexpr Tick impatience_factor = 48;

  void take_turn(Member& member, const Chain<>::Style& style, Budget& budget) {
    chain_.try_once(member, style, budget);
    member.settled_regret = std::max(regret(member), 0.0);
  }

  /// Robots near their stop go first, which drains a crowd. An idle one counts as far off.
  [[nodiscard]] double weight(const Member& member, Tick now) const {
    const WindowedObjective::Leg& leg = member.objective->legs()[0];
    const auto horizons = [&](Tick time) {
      return static_cast<double>(time) / static_cast<double>(horizon_);
    };
    const double age = leg.serves ? horizons(std::max<Tick>(now - member.aim_since, 0)) : 0;
    const double distance =
        leg.serves ? std::min(horizons(leg.least), farthest_horizons) : farthest_horizons;
    const double off = 1 + distance / near_share;
    return (1 + age / ageing_horizons) / (off * off);
  }

  [[nodiscard]] double slack(const Member& member) const {
    return member.objective->legs()[0].rate * slack_share * static_cast<double>(horizon_);
  }

  /// Tries differ in the price of a collision, and in how soon the others can be made to give way.
  Chain<>::Style pushy(const Member& member, std::size_t searches, double allowance) {
    const Tick unit = std::max<Tick>(horizon_ / 16 / member.step, 1) * member.step;
    return {searches,
            member.objective->legs()[0].rate * static_cast<double>(unit << random_.below(3)) / 2,
            unit * random_.below<Tick>(3), allowance};
  }

  /// What a robot may cost the others beyond its own gain. Without this, a crowd in which every way
  /// on sets somebody back would stand still.
  double impatience(const Member& member) {
    const Tick held_up = std::max<Tick>(member.objective->ready() - member.nearest_since, 0);
    return member.weight * member.objective->legs()[0].rate *
           static_cast<double>(random_.below(impatience_factor * held_up + 1));
  }

  Timeline& timeline_;
  Chain<> chain_;
  Random random_;

  // Of the replan under way:
  Tick horizon_ = 0;
  Buffer<Member*> movable_;
};

}  // namespace mamp::detail
