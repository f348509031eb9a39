// What a robot is bound for in one replan, and what any way of getting on with that costs.
//
// A plan may end anywhere. It costs the time at which it has served the stops in sight; or if it
// has not, the horizon and the time still to go. The way home counts likewise, but for far less.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "mamp/live/planning/member.hpp"
#include "mamp/model/closures.hpp"

namespace mamp::detail {

class WindowedObjective {
 public:
  struct Leg {
    const Target* to;
    Tick least;  ///< the time along it
    bool serves;
    double rate = 1;  ///< the cost of a tick
    Tick after = 0;   ///< from its end to that of the last stop in sight
  };

  /// For a robot that is left as it is.
  WindowedObjective() = default;

  /// Notes in the robot why it has no way, if it has none.
  WindowedObjective(Member& member, const Site& site, Tick now, Tick horizon, Budget& budget)
      : start_(member.frontier()),
        ready_(member.frontier_time(now)),
        now_(now),
        end_(now + horizon) {
    if (member.hindrance != Holdup::Cause::jammed || member.failed_rescues == 0) {
      member.hindrance.reset();
    }
    if (must_escape(member, site.closures()) != (static_cast<bool>(member.escape))) {
      member.escape = member.escape
                          ? Owned<Escape>()
                          : make_owned<Escape>(site, *member.cache, member.cache->halted(start_));
      member.nearest = forever;
      member.settled_regret = -1;
    }
    if (member.escape) {
      if (!add_leg(member, member.escape->exits(ready_, budget), false, budget)) {
        member.hindrance = Holdup::Cause::shut_in;
      }
      return;
    }
    const bool sees_all = add_stops(member, budget);
    if (legs_.empty()) {
      add_rest(member, budget);
    } else if (!sees_all || !add_leg(member, member.home, false, budget)) {
      legs_.push_back({legs_.back().to, 0, false, idle_rate});
    }
  }

  /// None if the robot is left as it is. Else the last is the one on which it comes to rest.
  [[nodiscard]] const Buffer<Leg>& legs() const { return legs_; }

  [[nodiscard]] StateId start() const { return start_; }
  [[nodiscard]] Tick ready() const { return ready_; }
  [[nodiscard]] Tick end() const { return end_; }
  [[nodiscard]] Tick horizon() const { return end_ - now_; }

  /// `forever` where the robot must not go.
  [[nodiscard]] Tick to_go(std::size_t leg, StateId state) const {
    return std::min(legs_[leg].to->table->at(state) + legs_[leg].after, forever);
  }

  /// A cost is this, at the time at which a plan ends, and the extras gathered on the way.
  [[nodiscard]] double time_cost(std::size_t leg, Tick time) const {
    return legs_[leg].rate * static_cast<double>(time - now_);
  }

  /// The extra for going on to the next leg. Only a delay counts of the way home.
  [[nodiscard]] double serving_cost(std::size_t leg, Tick served) const {
    const Leg& next = legs_[leg + 1];
    return next.serves ? 0 : time_cost(leg, served) - time_cost(leg + 1, served + next.least);
  }

  [[nodiscard]] double ending_cost(std::size_t leg, StateId state, Tick time) const {
    if (!legs_[leg].serves && legs_[leg].to->has(state)) return time_cost(leg, time);
    return time_cost(leg, std::max(time, end_) + std::min(to_go(leg, state), max_tick));
  }

  [[nodiscard]] double cost(std::span<const Move> moves) const {
    std::size_t leg = 0;
    double extra = 0;
    for (const Move& move : moves) {
      extra += legs_[leg].rate * static_cast<double>(move.arc.discomfort);
      if (move.serves && legs_[leg].serves) extra += serving_cost(leg++, move.arrive());
    }
    return extra + (moves.empty() ? ending_cost(leg, start_, ready_)
                                  : ending_cost(leg, moves.back().arc.to, moves.back().arrive()));
  }

  /// With nobody in the way.
  [[nodiscard]] double least_cost() const {
    return time_cost(0, ready_ + legs_[0].least + legs_[0].after);
  }

 private:
  static constexpr double idle_rate = 0.125;
  static constexpr Tick reach_in_horizons = 2;  // how far a robot may be pushed from its way
  static constexpr std::size_t most_legs = 64;

  /// False if there is no way there.
  bool add_leg(Member& member, Target& to, bool serves, Budget& budget) {
    if (!member.escape && to.version != member.cache->version()) {
      to.table = member.cache->table(to.states);
      to.version = member.cache->version();
      if (legs_.empty()) member.nearest = forever;
    }
    const Buffer<StateId> starts{start_, member.cache->halted(start_)};
    const Tick beyond = reach_in_horizons * (end_ - now_) << std::min(member.failed_rescues, 4);
    const Tick least =
        to.table->reach(legs_.empty() ? starts : legs_.back().to->states, beyond, budget);
    if (least < forever) {
      legs_.push_back({&to, least, serves, serves || member.escape ? 1 : idle_rate});
    }
    if (legs_.empty()) member.hindrance = Holdup::Cause::no_way;
    return least < forever;
  }

  /// Those that it may reach within two horizons, and one more. Returns whether it may be through
  /// with all by then.
  bool add_stops(Member& member, Budget& budget) {
    const Tick sight = 2 * end_ - now_;
    Tick time = ready_;
    for (Target& stop : member.stops) {
      if ((!legs_.empty() && time > sight) || legs_.size() == most_legs ||
          !add_leg(member, stop, true, budget)) {
        break;
      }
      time += legs_.back().least + stop.dwell;
    }
    for (std::size_t leg = legs_.size(); leg-- > 0;) {
      const Tick later = leg + 1 < legs_.size() ? legs_[leg + 1].least + legs_[leg + 1].after : 0;
      legs_[leg].after = legs_[leg].to->dwell + later;
    }
    return legs_.size() == member.stops.size() && time <= sight;
  }

  /// Without a way home, it keeps to where it is.
  void add_rest(Member& member, Budget& budget) {
    if (add_leg(member, member.home, false, budget)) {
      member.refuge = {};
    } else if (member.refuge.states.empty() || !add_leg(member, member.refuge, false, budget)) {
      member.refuge = {{member.cache->halted(start_)}};
      add_leg(member, member.refuge, false, budget);
    }
  }

  /// It stands in a region that is closed, or that will be when its plan ends there.
  [[nodiscard]] bool must_escape(const Member& member, const Closures& closures) const {
    if (closures.empty()) return false;
    const auto meets = [&](StateId state, Interval during) {
      bool met = false;
      member.graph().for_each_cell(state, [&](Cell cell) {
        met = met || closures.met_until({cell, during.begin, during.end}) > 0;
      });
      return met;
    };
    if (!meets(start_, {ready_, forever})) return false;
    const StateId last = member.moves.empty() ? start_ : member.moves.back().arc.to;
    return member.escape || meets(start_, {ready_, ready_ + 1}) ||
           (member.settled_regret >= 0 && meets(last, {ready_, forever}));
  }

  StateId start_ = 0;
  Tick ready_ = 0;
  Tick now_ = 0;
  Tick end_ = 0;
  Buffer<Leg> legs_;
};

/// What a robot's plan costs more than it would with nobody in the way.
inline double regret(const Member& member) { return member.cost - member.objective->least_cost(); }

}  // namespace mamp::detail
