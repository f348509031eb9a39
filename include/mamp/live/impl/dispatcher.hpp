// The definitions for dispatcher.hpp.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "mamp/live/dispatcher.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/support/ranges.hpp"
#include "mamp/verify/plans/own_checks.hpp"

namespace mamp {

MAMP_DECL void Dispatcher::report(std::size_t agent, std::size_t steps) {
  if (const std::size_t allowed = released(agent); steps > allowed) {
    throw Error(detail::phrase({"agent ", agent}),
                detail::phrase({"reports ", steps, " steps, but only ", allowed, " are released"}));
  }
  robots_[agent].ended = std::max(robots_[agent].ended, steps);
}

MAMP_DECL std::size_t Dispatcher::released(std::size_t agent) const {
  const Robot& robot = at(agent);
  std::size_t step = robot.ended;
  while (step < robot.steps && unmet(robot, step) == nullptr) ++step;
  return step;
}

MAMP_DECL std::optional<StepId> Dispatcher::waits_for(std::size_t agent) const {
  const std::size_t step = released(agent);
  if (step == robots_[agent].steps) return {};
  return *unmet(robots_[agent], step);
}

MAMP_DECL Tick Dispatcher::dwell_after(std::size_t agent, std::size_t steps) const {
  const Robot& robot = at(agent);
  return steps <= robot.steps ? halts_[robot.start + steps].dwell : 0;
}

MAMP_DECL bool Dispatcher::finished() const {
  return detail::all_in(robots_, [](const Robot& robot) { return robot.ended == robot.steps; });
}

MAMP_DECL void Dispatcher::take(const detail::CheckedPlans& plans) {
  if (!plans.delay_safe()) throw Error("problem", "is not delay-safe; call set_delay_safe()");
  if (const auto fault = detail::validate_plans(plans)) throw Error("plans", fault->message);
  for (std::size_t agent = 0; agent < plans.agents(); ++agent) {
    plans.visit(agent, [&](const detail::CheckedPlan& plan) {
      const std::size_t start = halts_.size();
      robots_.push_back({start, plan.steps()});
      for (std::size_t step = 0; step < plan.steps(); ++step) {
        halts_.push_back({waits_.size()});
        waits_.append(*plan.timing(step).waits_for);
      }
      halts_.push_back({waits_.size()});
      const detail::ServedStops served(plan);
      for (std::size_t stop = 0; stop < served.states.size(); ++stop) {
        halts_[start + served.states[stop]].dwell += plan.dwell(stop);
      }
    });
  }
}

MAMP_DECL const Dispatcher::Robot& Dispatcher::at(std::size_t agent) const {
  if (agent < robots_.size()) return robots_[agent];
  throw Error(detail::phrase({"agent ", agent}),
              detail::phrase({"there are only ", robots_.size()}));
}

MAMP_DECL const StepId* Dispatcher::unmet(const Robot& robot, std::size_t step) const {
  const std::size_t halt = robot.start + step;
  for (std::size_t i = halts_[halt].first_wait; i < halts_[halt + 1].first_wait; ++i) {
    if (robots_[waits_[i].agent].ended <= waits_[i].step) return &waits_[i];
  }
  return nullptr;
}

}  // namespace mamp
