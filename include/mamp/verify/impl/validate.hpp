// The definitions for validate.hpp.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "mamp/support/buffer.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/verify/plans/overlap.hpp"
#include "mamp/verify/plans/own_checks.hpp"
#include "mamp/verify/plans/tenures.hpp"
#include "mamp/verify/plans/wait_check.hpp"
#include "mamp/verify/validate.hpp"

namespace mamp::detail {

/// What an agent holds if it runs up to `margin` late.
inline void add_late_holds(std::size_t agent, const CheckedPlan& plan, Tick gone, Tick margin,
                           CellUses& uses) {
  Buffer<Cell> cells;
  const auto stand = [&](std::size_t state, Tick begin, Tick end) {
    plan.list_cells(state, cells);
    for (const Cell cell : cells) uses.add(agent, {cell, begin, end + margin});
  };
  if (margin > 0) stand(0, 0, 0);
  Buffer<Sweep> sweeps;
  Tick now = 0;
  for (std::size_t step = 0; step < plan.steps(); ++step) {
    const CheckedPlan::Timing timing = plan.timing(step);
    if (timing.depart > now) stand(step, now, timing.depart);
    plan.list_sweeps(step, sweeps);
    for (const auto& [cell, begin, end] : sweeps) {
      uses.add(agent, {cell, timing.depart + begin, timing.depart + end + margin});
    }
    now = timing.arrive;
  }
  if (gone > now) stand(plan.steps(), now, gone);
}

/// The user after the last agent is what is blocked.
inline std::optional<Violation> first_collision(const CheckedPlans& plans, CellUses& uses) {
  const Overlap overlap = uses.first_overlap();
  if (!overlap.found()) return {};
  const auto [cell, time, first, second] = overlap;
  const std::string place = phrase({plans.cell_name(first, cell), " at tick ", time});
  if (second == plans.agents()) {
    return Violation{phrase({plans.name(first), " is in cell ", place, ", while it is blocked"}),
                     {first},
                     cell,
                     time};
  }
  return Violation{
      phrase({plans.name(first), " and ", plans.name(second), " collide in cell ", place}),
      {first, second},
      cell,
      time};
}

MAMP_DECL std::optional<Violation> validate_plans(const CheckedPlans& plans) {
  if (plans.plans() != plans.agents()) {
    return Violation{
        phrase({"there are ", plans.plans(), " plans for ", plans.agents(), " agents"})};
  }
  // Starts that share a cell collide whatever follows. The plans alone need not show it: a motion
  // that departs at tick 0 may sweep none of its start's cells, as on `grid4`.
  CellUses starts(plans.agents());
  CellUses uses(plans.agents() + 1);
  WaitCheck waits(plans);
  Buffer<Cell> cells;
  std::optional<Violation> fault;
  for (std::size_t agent = 0; agent < plans.agents() && !fault; ++agent) {
    plans.visit(agent, [&](const CheckedPlan& plan) {
      fault = check_steps(agent, plan);
      if (fault) return;
      const ServedStops served(plan);
      fault = check_round(agent, plan, served);
      plan.list_cells(0, cells);
      for (const Cell cell : cells) starts.add(agent, {cell, 0, 1});
      add_late_holds(agent, plan, served.gone, plans.time_margin(), uses);
      if (plans.delay_safe()) waits.add(plan, served.gone);
    });
  }
  if (!fault) fault = first_collision(plans, starts);
  if (fault) return fault;
  for (const Sweep& window : plans.blocked()) uses.add(plans.agents(), window);
  fault = first_collision(plans, uses);
  return fault ? fault : waits.check();
}

MAMP_DECL std::optional<Violation> validate_driven(const CheckedPlans& plans) {
  Tenures tenures;
  std::optional<Violation> fault;
  for (std::size_t agent = 0; agent < plans.agents() && !fault; ++agent) {
    plans.visit(agent, [&](const CheckedPlan& plan) {
      const ServedStops served(plan);
      fault = check_round(agent, plan, served);
      Buffer<Tick> ends;
      for (std::size_t step = 0; step < plan.steps(); ++step) {
        ends.push_back(plan.timing(step).arrive);
      }
      ends.push_back(served.gone);
      tenures.add(agent, plan, ends);
    });
  }
  if (fault) return fault;
  CellUses uses(plans.agents() + 1);
  for (const Tenure& tenure : tenures.all()) {
    if (tenure.held.begin < tenure.held.end) uses.add(tenure.agent, tenure.held);
  }
  for (const Sweep& window : plans.blocked()) uses.add(plans.agents(), window);
  return first_collision(plans, uses);
}

}  // namespace mamp::detail
