// Checks a stored plan against its problem. It replays the steps on the agents' graphs and leaves
// collisions to `validate`, so it shares no code with the search.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/plans/replay.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/verify/validate.hpp"

namespace mamp {
namespace detail {

/// Why a plan is not one for this problem at all; empty if it may be.
template <class Loaded>
std::string plan_mismatch(const Loaded& loaded, const io::StoredPlan& plan) {
  if (!plan) return fmt::format("there is no plan: the status is {}", to_string(plan.status));
  if (const std::size_t count = loaded.problem.agents().size(); plan.agents.size() != count) {
    return fmt::format("the plan has {} agents and the problem {}; is -k the same?",
                       plan.agents.size(), count);
  }
  if (plan.ticks_per_second != loaded.ticks_per_second) {
    return fmt::format("the plan has {} ticks a second and the problem {}; is the robot the same?",
                       plan.ticks_per_second, loaded.ticks_per_second);
  }
  return {};
}

/// A plan with any `waits_for` claims to be delay-safe.
template <class... Graphs>
Problem<Graphs...> as_claimed(Problem<Graphs...> problem, const io::StoredPlan& plan) {
  for (const io::StoredAgent& agent : plan.agents) {
    for (const io::StoredStep& step : agent.steps) {
      if (!step.waits_for.empty()) problem.set_delay_safe();
    }
  }
  return problem;
}

/// For a plan whose arrivals are right.
MAMP_DECL std::string wrong_total(const io::StoredPlan& plan);

#ifdef MAMP_SEPARATE_COMPILATION
extern template std::optional<Violation> replay(const ReplaySite&, const Agent<Grid4>&,
                                                const io::StoredPlan&, std::size_t, Plan<Grid4>&);
extern template std::optional<Violation> replay(const ReplaySite&, const Agent<PlanarLattice>&,
                                                const io::StoredPlan&, std::size_t,
                                                Plan<PlanarLattice>&);
extern template std::optional<Violation> replay(const ReplaySite&, const Agent<ExplicitGraph>&,
                                                const io::StoredPlan&, std::size_t,
                                                Plan<ExplicitGraph>&);
extern template std::optional<Violation> replay(const ReplaySite&, const Agent<RoadmapGraph>&,
                                                const io::StoredPlan&, std::size_t,
                                                Plan<RoadmapGraph>&);
#endif

}  // namespace detail

namespace io {

/// Nothing if the plan is right. Else the first violation: of the agents' names, steps, goals and
/// trajectories in turn, then the earliest collision, then the totals. A plan with any `waits_for`
/// must be delay-safe.
template <class... Graphs>
std::optional<Violation> check_plan(const Loaded<Graphs...>& loaded, const StoredPlan& plan) {
  if (std::string why = detail::plan_mismatch(loaded, plan); !why.empty()) return Violation{why};
  const detail::ReplaySite site{loaded.map, loaded.zones, loaded.ticks_per_second};
  std::vector<detail::OneOf<Plan<Graphs>...>> plans;
  for (const auto& any : loaded.problem.agents()) {
    const auto replay = [&]<class Graph>(const Agent<Graph>& agent) {
      Plan<Graph> steps{agent.start};
      std::optional<Violation> violation = detail::replay(site, agent, plan, plans.size(), steps);
      plans.emplace_back(std::move(steps));
      return violation;
    };
    if (auto violation = detail::visit_one(any, replay)) return violation;
  }
  if (auto violation = plan.driven
                           ? detail::validate_driven(detail::CheckedPlansOf(loaded.problem, plans))
                           : validate(detail::as_claimed(loaded.problem, plan), plans)) {
    return violation;
  }
  if (std::string why = detail::wrong_total(plan); !why.empty()) return Violation{why};
  return std::nullopt;
}

/// A template only so that a source which does not call it does not compile it.
template <int = 0>
std::optional<Violation> check_plan(const LoadedProblem& loaded, const StoredPlan& plan) {
  return check_plan<Grid4, PlanarLattice, ExplicitGraph>(loaded, plan);
}

}  // namespace io
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/plan_check.hpp"
#endif
