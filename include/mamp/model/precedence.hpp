// The order in which plans use each cell, as steps that wait for other steps: the action dependency
// graph of Hönig et al., RA-L 2019.
//
// A robot in a step may be anywhere along it, so the step holds all its cells, those of both its
// ends too, until it ends. A run of steps with no state to halt in between takes them all as it
// begins. Where plans keep apart on those terms, each wait is for a step that ends no later than
// the waiting one departs. So there is no cycle.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// An agent's use of a cell, without a break.
struct CellVisit {
  static constexpr std::size_t no_step = std::numeric_limits<std::size_t>::max();

  Sweep held;
  std::size_t agent = 0;
  std::size_t taken_by = no_step;  ///< as it begins; none for the cells of the start
  std::size_t freed_by = no_step;  ///< as it ends; none for the cells of the last state
};

/// Of an agent that vanishes. Others can wait only for a step, so in a plan it lasts until it is
/// gone.
enum class LastStep { ends_when_gone, ends_on_arrival };

template <class Graph>
void add_visits(std::size_t agent, const Graph& graph, const Plan<Graph>& plan,
                std::vector<CellVisit>& visits, LastStep last = LastStep::ends_when_gone) {
  IdMap cells;
  std::vector<std::size_t> latest;  // by a cell's number: its place in `visits`
  std::size_t run = CellVisit::no_step;
  Tick taken = 0;
  const auto hold = [&](Cell cell, std::size_t step, Tick until) {
    const std::size_t id = cells.add(static_cast<std::uint64_t>(cell)) - 1;
    const bool is_new = id == latest.size();
    if (is_new) latest.push_back(0);
    if (is_new || visits[latest[id]].held.end < taken) {
      latest[id] = visits.size();
      visits.push_back({{cell, taken, until}, agent, run});
    }
    visits[latest[id]].held.end = until;
    visits[latest[id]].freed_by = step;
  };
  StateOf<Graph> at = plan.start;
  for (std::size_t number = 0; number < plan.steps.size(); ++number) {
    const Step<Graph>& step = plan.steps[number];
    for (const Cell cell : graph.cells(at)) hold(cell, number, step.arrive);
    if (number == 0 || can_halt(graph, at)) {
      run = number;
      taken = step.depart;
    }
    at = step.motion.to;
    for (const Sweep& sweep : graph.sweeps(step.motion)) hold(sweep.cell, number, step.arrive);
    for (const Cell cell : graph.cells(at)) hold(cell, number, step.arrive);
  }
  const bool leaves = plan.gone < forever && !plan.steps.empty();
  for (const Cell cell : graph.cells(at)) {
    hold(cell, leaves ? plan.steps.size() - 1 : CellVisit::no_step, plan.gone);
  }
  if (last == LastStep::ends_on_arrival) return;
  for (const std::size_t place : latest) {
    if (leaves && visits[place].freed_by + 1 == plan.steps.size()) {
      visits[place].held.end = plan.gone;
    }
  }
}

/// Calls `visit(earlier, later)` for the visits of two agents that follow each other in a cell.
template <class Visit>
void for_each_handover(std::vector<CellVisit>& visits, Visit visit) {
  std::sort(visits.begin(), visits.end(), [](const CellVisit& a, const CellVisit& b) {
    return std::tie(a.held.cell, a.held.begin, a.held.end, a.agent) <
           std::tie(b.held.cell, b.held.begin, b.held.end, b.agent);
  });
  for (std::size_t i = 1; i < visits.size(); ++i) {
    const CellVisit& earlier = visits[i - 1];
    if (earlier.held.cell == visits[i].held.cell && earlier.agent != visits[i].agent) {
      visit(earlier, visits[i]);
    }
  }
}

struct Wait {
  StepId waiter;
  StepId awaited;
};

/// For plans that keep apart. A wait is left out if its agent has waited for a later step of the
/// same agent already. So is one for an agent that vanishes without a step, which the clock keeps.
inline std::vector<Wait> find_waits(std::vector<CellVisit> visits) {
  std::vector<Wait> waits;
  for_each_handover(visits, [&](const CellVisit& earlier, const CellVisit& later) {
    if (earlier.freed_by == CellVisit::no_step) return;
    waits.push_back({{later.agent, later.taken_by}, {earlier.agent, earlier.freed_by}});
  });
  std::sort(waits.begin(), waits.end(), [](const Wait& a, const Wait& b) {
    return std::tie(a.waiter.agent, a.awaited.agent, a.waiter.step, b.awaited.step) <
           std::tie(b.waiter.agent, b.awaited.agent, b.waiter.step, a.awaited.step);
  });
  std::vector<Wait> needed;
  for (const Wait& wait : waits) {
    const bool implied = !needed.empty() && needed.back().waiter.agent == wait.waiter.agent &&
                         needed.back().awaited.agent == wait.awaited.agent &&
                         needed.back().awaited.step >= wait.awaited.step;
    if (!implied) needed.push_back(wait);
  }
  return needed;
}

}  // namespace mamp::detail
