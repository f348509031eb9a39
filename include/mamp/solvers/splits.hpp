// Ways to resolve a collision by branching. A split is sound only if every pair of paths that
// breaks both of its branches collides.
//
// Where all of a problem's times are multiples of a grain, so are those of some best solution:
// rounding its times down keeps their order. A tree may then look at such paths alone.
#pragma once

#include <array>

#include "mamp/search/constraint.hpp"
#include "mamp/solvers/instance.hpp"

namespace mamp::detail {

struct Branch {
  AgentId member = 0;
  Buffer<Constraint> constraints;
};

using Split = std::array<Branch, 2>;

/// The paper's split, at the collision's last tick: an earlier one would only creep forward.
/// Sound, as two paths that hold one cell during one tick collide. A collision without end has no
/// last tick; there, two paths that both park on the cell collide. On a grain, a path holds a
/// cell for the whole of that last grain or not at all.
inline Split timepoint_split(const Collision& collision, Tick grain) {
  const Tick end = collision.during.end;
  const Constraint constraint = end == forever
                                    ? Constraint::park_from(collision.cell, forever)
                                    : Constraint::keep_out(collision.cell, {end - grain, end});
  return {Branch{static_cast<AgentId>(collision.first), {constraint}},
          Branch{static_cast<AgentId>(collision.second), {constraint}}};
}

/// Either `parked` makes no last arrival on `cell` by `tick`, or `passing` keeps out of its goal
/// from `tick` on. Sound: a path that breaks the first holds those cells from `tick` for ever.
inline Split target_split(AgentId parked, const Task& task, AgentId passing, Cell cell, Tick tick,
                          Tick grain) {
  Split split{Branch{parked, {Constraint::park_from(cell, tick + grain)}}, Branch{passing, {}}};
  for (const Cell held : common_goal_cells(task, cell)) {
    split[1].constraints.push_back(Constraint::keep_out(held, {tick, forever}));
  }
  return split;
}

}  // namespace mamp::detail
