// Checks plans against their problem, through the graphs' own functions. It shares no code with
// the solvers.
#pragma once

#include <optional>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/verify/plans/checked_plans.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp {
namespace detail {

MAMP_DECL std::optional<Violation> validate_plans(const CheckedPlans& plans);

/// For plans as they were driven, whose steps are right but for their durations. A robot may have
/// been anywhere along a step for as long as that took.
MAMP_DECL std::optional<Violation> validate_driven(const CheckedPlans& plans);

}  // namespace detail

/// Nothing if the plans solve the problem. Else the first agent's faulty step, or failing that the
/// earliest collision, the time margin included. Starts that share a cell collide at tick 0.
/// If the problem is delay-safe, the `waits_for` are checked last.
template <class... Graphs>
std::optional<Violation> validate(const Problem<Graphs...>& problem,
                                  const std::vector<detail::OneOf<Plan<Graphs>...>>& plans) {
  return detail::validate_plans(detail::CheckedPlansOf<Graphs...>(problem, plans));
}

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/verify/impl/validate.hpp"
#endif
