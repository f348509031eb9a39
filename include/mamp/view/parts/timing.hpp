// A plan's times in a scene: when an agent is at its stops, and when it waits for whom.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::detail {

/// When each step of one agent ends.
using StepEnds = std::vector<Tick>;

template <class Steps>
StepEnds step_ends(const Steps& steps) {
  StepEnds ends;
  ends.reserve(steps.size());
  for (const auto& step : steps) ends.push_back(step.arrive);
  return ends;
}

/// `plan` is a Plan or an io::StoredAgent, and `ends` has all agents. The plan may be invalid, so
/// stops and steps that do not exist are passed over.
template <class AnyPlan>
void add_times(Scene::Agent& agent, const AnyPlan& plan, const std::vector<StepEnds>& ends,
               double ticks_per_second) {
  const auto seconds = [&](Tick ticks) { return static_cast<double>(ticks) / ticks_per_second; };
  for (std::size_t i = 0; i < std::min(agent.stops.size(), plan.stops.size()); ++i) {
    agent.stops[i].arrive = seconds(plan.stops[i].begin);
    agent.stops[i].leave = seconds(plan.stops[i].end);
  }
  Tick stands_from = 0;
  for (const auto& step : plan.steps) {
    std::map<std::size_t, Tick> awaited_until;
    for (const StepId other : step.waits_for) {
      if (other.agent >= ends.size() || other.step >= ends[other.agent].size()) continue;
      const Tick until = std::min(ends[other.agent][other.step], step.depart);
      if (until <= stands_from) continue;
      awaited_until[other.agent] = std::max(awaited_until[other.agent], until);
    }
    for (const auto& [other, until] : awaited_until) {
      agent.waits_for.push_back({other, seconds(stands_from), seconds(until)});
    }
    stands_from = step.arrive;
  }
}

}  // namespace mamp::detail
