// The order in which plans use each cell, as steps that wait for other steps: the action dependency
// graph of Hönig et al., RA-L 2019.
//
// A robot in a step may be anywhere along it, so the step holds all its cells, those of both its
// ends too, until it ends. A run of steps with no state to halt in between takes them all as it
// begins. Where plans keep apart on those terms, each wait is for a step that ends no later than
// the waiting one departs. So there is no cycle.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "mamp/model/plan.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

/// An agent's use of a cell, without a break.
struct CellVisit {
  static constexpr std::size_t no_step = std::numeric_limits<std::size_t>::max();

  Sweep held;
  std::size_t agent = 0;
  std::size_t taken_by = no_step;  ///< as it begins; none for the cells of the start
  std::size_t freed_by = no_step;  ///< as it ends; none for the cells of the last state
};

/// Others can wait only for a step, so the last of an agent that vanishes lasts until it is gone.
template <class Graph>
void add_visits(std::size_t agent, const Graph& graph, const Plan<Graph>& plan,
                Buffer<CellVisit>& visits) {
  IdMap cells;
  Buffer<std::size_t> latest;  // by a cell's number: its place in `visits`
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
  for (const std::size_t place : latest) {
    if (leaves && visits[place].freed_by + 1 == plan.steps.size()) {
      visits[place].held.end = plan.gone;
    }
  }
}

struct Wait {
  StepId waiter;
  StepId awaited;
};

/// Sorts the visits, of plans that keep apart. A wait is left out if its agent has waited for a
/// later step of the same agent already. So is one for an agent that vanishes without a step, which
/// the clock keeps.
MAMP_DECL Buffer<Wait> find_waits(Buffer<CellVisit>& visits);

}  // namespace mamp::detail

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/model/impl/precedence.hpp"
#endif
