// The check of a plan's totals, and the replays on the graphs that files can describe.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>

#include "mamp/io/plan_check.hpp"

namespace mamp::detail {

MAMP_DECL std::string wrong_total(const io::StoredPlan& plan) {
  Tick sum = 0;
  Tick latest = 0;
  for (const io::StoredAgent& agent : plan.agents) {
    sum += agent.arrival;
    latest = std::max(latest, agent.arrival);
  }
  if (plan.cost != sum) {
    return fmt::format("the cost is {}, but the arrivals add up to {}", plan.cost, sum);
  }
  if (plan.makespan != latest) {
    return fmt::format("the makespan is {}, but the last arrival is {}", plan.makespan, latest);
  }
  if (plan.lower_bound < 0 || plan.lower_bound > sum) {
    return fmt::format("the lower bound {} is not from 0 to the cost, {}", plan.lower_bound, sum);
  }
  return {};
}

#ifdef MAMP_SEPARATE_COMPILATION
template std::optional<Violation> replay(const ReplaySite&, const Agent<Grid4>&,
                                         const io::StoredPlan&, std::size_t, Plan<Grid4>&);
template std::optional<Violation> replay(const ReplaySite&, const Agent<PlanarLattice>&,
                                         const io::StoredPlan&, std::size_t, Plan<PlanarLattice>&);
template std::optional<Violation> replay(const ReplaySite&, const Agent<ExplicitGraph>&,
                                         const io::StoredPlan&, std::size_t, Plan<ExplicitGraph>&);
template std::optional<Violation> replay(const ReplaySite&, const Agent<RoadmapGraph>&,
                                         const io::StoredPlan&, std::size_t, Plan<RoadmapGraph>&);
#endif

}  // namespace mamp::detail
