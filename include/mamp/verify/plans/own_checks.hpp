// What can be wrong with one plan, whatever the other agents do.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>

#include "mamp/support/buffer.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/verify/plans/checked_plans.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp::detail {

inline std::optional<Violation> check_steps(std::size_t number, const CheckedPlan& plan) {
  if (!plan.is_of_its_graph()) {
    return Violation{phrase({plan.name(), " has a plan for another type of graph"}), {number}};
  }
  const auto fault = [&](Tick time, PhrasePart what) {
    return Violation{phrase({plan.name(), " ", what, " at tick ", time}), {number}, {}, time};
  };
  if (!plan.begins_at_start()) return fault(0, "is not at its start");
  Tick now = 0;
  for (std::size_t step = 0; step < plan.steps(); ++step) {
    const CheckedPlan::Timing timing = plan.timing(step);
    const Tick depart = timing.depart;
    if (depart < now) return fault(depart, phrase({"begins step ", step, " too early"}));
    if (depart > now && !plan.can_wait(step)) return fault(now, "waits where it may not");
    if (depart > 2 * max_tick) return fault(depart, "passes the limit on times");
    if (!plan.is_offered(step)) {
      return fault(depart, phrase({"cannot take the motion of step ", step, " from where it is"}));
    }
    const Tick duration = plan.duration(step);
    if (timing.arrive != depart + duration) {
      return fault(depart, phrase({"does not give step ", step, " its ", duration, " ticks"}));
    }
    now = timing.arrive;
  }
  if (!plan.ends_at_goal()) return fault(now, "ends away from its goal");
  return {};
}

/// The stops that a plan's steps leave time for, in order and each at the first chance. The plan's
/// own `stops` and `gone` are not believed.
struct ServedStops {
  explicit ServedStops(const CheckedPlan& plan) {
    Tick now = 0;
    for (std::size_t state = 0; state <= plan.steps(); ++state) {
      const bool is_last = state == plan.steps();
      const CheckedPlan::Timing next = is_last ? CheckedPlan::Timing{forever} : plan.timing(state);
      for (std::size_t stop = states.size(); stop < plan.stops(); ++stop) {
        if (now + plan.dwell(stop) > next.depart || !plan.is_at_stop(state, stop)) break;
        now += plan.dwell(stop);
        states.push_back(state);
        last_left = is_last ? now : next.depart;
      }
      if (!is_last) now = next.arrive;
    }
    if (plan.vanishes()) gone = std::max(now, plan.release());
  }

  Buffer<std::size_t> states;  ///< by stop: where it is served
  Tick last_left = 0;          ///< when the agent is done with the last of those
  Tick gone = forever;
};

inline std::optional<Violation> check_round(std::size_t number, const CheckedPlan& plan,
                                            const ServedStops& served) {
  const auto fault = [&](Tick time, PhrasePart what) {
    return Violation{phrase({plan.name(), " ", what}), {number}, {}, time};
  };
  if (const Tick depart = plan.steps() == 0 ? forever : plan.timing(0).depart;
      depart < plan.release()) {
    return fault(depart,
                 phrase({"leaves at tick ", depart, ", before its release at ", plan.release()}));
  }
  const std::size_t stop = served.states.size();
  if (stop == plan.stops()) return {};
  return fault(served.last_left,
               phrase({"does not stand at its stop ", stop, " for ", plan.dwell(stop),
                       " ticks after tick ", served.last_left}));
}

}  // namespace mamp::detail
