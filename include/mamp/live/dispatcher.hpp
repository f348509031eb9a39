// Drives a delay-safe plan by progress reports, at whatever pace the robots keep.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/verify/validate.hpp"

namespace mamp {

/// It orders the robots among themselves. Releases, dwells and timed closures are the clock's.
class Dispatcher {
 public:
  /// Throws unless the problem is delay-safe and the plans solve it. Keeps no reference to either.
  template <class... Graphs>
  Dispatcher(const Problem<Graphs...>& problem,
             const std::vector<detail::OneOf<Plan<Graphs>...>>& plans) {
    if (!problem.delay_safe()) throw Error("problem", "is not delay-safe; call set_delay_safe()");
    if (const auto violation = validate(problem, plans)) throw Error("plans", violation->message);
    for (const auto& any : problem.agents()) {
      detail::visit_one(any, [&](const auto& agent) {
        add(agent, detail::plan_for(agent, plans[robots_.size()]));
      });
    }
  }

  /// The agent has ended its first `steps`. A report that is older than the last changes nothing.
  void report(std::size_t agent, std::size_t steps) {
    if (const std::size_t allowed = released(agent); steps > allowed) {
      throw Error(fmt::format("agent {}", agent),
                  fmt::format("reports {} steps, but only {} are released", steps, allowed));
    }
    robots_[agent].ended = std::max(robots_[agent].ended, steps);
  }

  /// How many of its steps the agent may drive, from the first. It can halt at the end of those.
  [[nodiscard]] std::size_t released(std::size_t agent) const {
    const Robot& robot = at(agent);
    std::size_t step = robot.ended;
    while (step < robot.waits.size() && !unmet(robot.waits[step])) ++step;
    return step;
  }

  /// A step that must end before the agent is released further, unless all its steps are.
  [[nodiscard]] std::optional<StepId> waits_for(std::size_t agent) const {
    const std::size_t step = released(agent);
    return step < robots_[agent].waits.size() ? unmet(robots_[agent].waits[step]) : std::nullopt;
  }

  /// For how long the agent is to stand once it has ended so many steps, to serve its stops there.
  [[nodiscard]] Tick dwell_after(std::size_t agent, std::size_t steps) const {
    return steps < at(agent).dwells.size() ? at(agent).dwells[steps] : 0;
  }

  /// Whether all agents have ended all their steps.
  [[nodiscard]] bool finished() const {
    return std::all_of(robots_.begin(), robots_.end(),
                       [](const Robot& robot) { return robot.ended == robot.waits.size(); });
  }

 private:
  struct Robot {
    std::vector<std::vector<StepId>> waits;  // by step
    std::vector<Tick> dwells;                // by the number of steps before
    std::size_t ended = 0;
  };

  template <class Graph>
  void add(const Agent<Graph>& agent, Plan<Graph> plan) {
    Robot& robot = robots_.emplace_back();
    for (const Step<Graph>& step : plan.steps) robot.waits.push_back(step.waits_for);
    robot.dwells.resize(plan.steps.size() + 1);
    detail::serve(agent.round, plan);
    for (std::size_t stop = 0, steps = 0; stop < plan.stops.size(); ++stop) {
      while (steps < plan.steps.size() && plan.steps[steps].arrive <= plan.stops[stop].begin) {
        ++steps;
      }
      robot.dwells[steps] += agent.round.stops[stop].dwell;
    }
  }

  [[nodiscard]] const Robot& at(std::size_t agent) const {
    if (agent < robots_.size()) return robots_[agent];
    throw Error(fmt::format("agent {}", agent), fmt::format("there are only {}", robots_.size()));
  }

  [[nodiscard]] std::optional<StepId> unmet(const std::vector<StepId>& waits) const {
    for (const StepId other : waits) {
      if (robots_[other.agent].ended <= other.step) return other;
    }
    return {};
  }

  std::vector<Robot> robots_;
};

}  // namespace mamp
