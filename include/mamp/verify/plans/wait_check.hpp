// Whether `waits_for` alone keep some plans apart and free of deadlock.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "mamp/support/buffer.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/support/sort.hpp"
#include "mamp/verify/plans/checked_plans.hpp"
#include "mamp/verify/plans/tenures.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp::detail {

class WaitCheck {
 public:
  explicit WaitCheck(const CheckedPlans& plans) : plans_(plans), seen_(plans.agents()) {}

  /// In the agents' order. The plan's steps must be right.
  void add(const CheckedPlan& plan, Tick gone) {
    Buffer<Tick> ends;
    for (std::size_t step = 0; step < plan.steps(); ++step) {
      CheckedPlan::Timing timing = plan.timing(step);
      // Others can wait only for a step, so the last lasts until the agent is gone.
      if (step + 1 == plan.steps() && gone < forever) timing.arrive = gone;
      steps_.push_back({timing, plan.can_halt(step)});
      ends.push_back(timing.arrive);
    }
    ends.push_back(gone);
    tenures_.add(agents(), plan, ends);
    first_steps_.push_back(steps_.size());
  }

  std::optional<Violation> check() {
    for (std::size_t agent = 0; agent < agents(); ++agent) {
      for (std::size_t step = 0; step < steps_of(agent); ++step) {
        if (auto violation = check_waits_of({agent, step})) return violation;
      }
    }
    return check_order();
  }

 private:
  struct TimedStep : CheckedPlan::Timing {
    bool may_be_kept = true;
  };

  [[nodiscard]] std::size_t agents() const { return first_steps_.size() - 1; }

  [[nodiscard]] std::size_t steps_of(std::size_t agent) const {
    return first_steps_[agent + 1] - first_steps_[agent];
  }

  [[nodiscard]] const TimedStep& at(StepId id) const {
    return steps_[first_steps_[id.agent] + id.step];
  }

  /// A wait for a step that has ended on time by then is on no cycle.
  [[nodiscard]] std::optional<Violation> check_waits_of(StepId id) const {
    const TimedStep& own = at(id);
    for (const StepId other : *own.waits_for) {
      const char* why = "where it cannot wait";
      if (other.agent >= agents() || other.step >= steps_of(other.agent)) {
        why = "which does not exist";
      } else if (at(other).arrive > own.depart) {
        why = "which ends later";
      } else if (own.may_be_kept) {
        continue;
      }
      return Violation{
          phrase({"step ", id.step, " of ", plans_.name(id.agent), " waits at tick ", own.depart,
                  " for step ", other.step, " of agent ", other.agent, ", ", why}),
          {id.agent},
          {},
          own.depart};
    }
    return {};
  }

  /// If each tenure of a cell follows the one before it at any pace, no two of them meet.
  std::optional<Violation> check_order() {
    Tenure left;
    Tenure taken;  // the earliest that does not follow; the lowest cell on a tie
    taken.held.begin = forever;
    tenures_.for_each_cell([&](Buffer<Tenure>& own) {
      small_sort(own.begin(), own.end(), [](const Tenure& a, const Tenure& b) {
        if (a.held.begin != b.held.begin) return a.held.begin < b.held.begin;
        return a.held.end != b.held.end ? a.held.end < b.held.end : a.agent < b.agent;
      });
      for (std::size_t i = 1; i < own.size(); ++i) {
        const Sweep& held = own[i].held;
        if (held.begin != taken.held.begin ? held.begin > taken.held.begin
                                           : held.cell > taken.held.cell) {
          return;
        }
        if (follows(own[i - 1], own[i])) continue;
        left = own[i - 1];
        taken = own[i];
        return;
      }
    });
    const auto [cell, time, end] = taken.held;
    if (time == forever) return {};
    return Violation{phrase({plans_.name(taken.agent), " takes cell ",
                             plans_.cell_name(taken.agent, cell), " at tick ", time,
                             " without waiting for ", plans_.name(left.agent), " to leave it"}),
                     {taken.agent, left.agent},
                     cell,
                     time};
  }

  bool follows(const Tenure& earlier, const Tenure& later) {
    if (earlier.agent == later.agent) return true;
    if (earlier.held.end > later.held.begin) return false;
    const std::size_t steps = steps_of(earlier.agent);
    if (steps == 0) return true;  // it vanishes, by the clock
    if (later.first_step == Tenure::at_start) return false;
    const StepId leaving{earlier.agent, std::min<std::size_t>(earlier.last_step, steps - 1)};
    open_.clear();
    open_.push_back({later.agent, later.first_step});
    const bool found = leads_back_to(leaving);
    for (const StepId id : open_) seen_[id.agent] = 0;
    return found;
  }

  /// Follows the waits back from `open_`, through the steps that depart after `leaving` ends.
  bool leads_back_to(StepId leaving) {
    const Tick left = at(leaving).arrive;
    for (std::size_t i = 0; i < open_.size(); ++i) {
      const auto [agent, last] = open_[i];
      for (std::size_t step = last + 1;
           step-- > seen_[agent] && at({agent, step}).depart >= left;) {
        for (const StepId other : *at({agent, step}).waits_for) {
          if (other.agent == leaving.agent && other.step >= leaving.step) return true;
          open_.push_back(other);
        }
      }
      seen_[agent] = std::max(seen_[agent], last + 1);
    }
    return false;
  }

  const CheckedPlans& plans_;
  Buffer<TimedStep> steps_;
  Buffer<std::size_t> first_steps_{0};  // by agent: its place in `steps_`
  Tenures tenures_;
  Buffer<StepId> open_;
  Buffer<std::size_t> seen_;  // by agent: the steps below this have been followed
};

}  // namespace mamp::detail
