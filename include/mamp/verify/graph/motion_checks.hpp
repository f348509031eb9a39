// What can be wrong with one motion.
#pragma once

#include <string>

#include "mamp/model/cell.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/verify/graph/checked_graph.hpp"
#include "mamp/verify/graph/cover.hpp"

namespace mamp::detail {

class MotionChecks {
 public:
  using State = CheckedGraph::State;
  using Motion = CheckedGraph::Motion;

  explicit MotionChecks(const CheckedGraph& graph) : graph_(graph) {}

  /// Plans refer to a motion by its place in `motions(state)`, so even the order must stay.
  bool repeats_its_motions(State state) {
    return graph_.repeats(state, [&](Motion a, Motion b) {
      if (!graph_.equal(a.to, b.to) || graph_.duration(a) != graph_.duration(b)) return false;
      graph_.list_sweeps(a, sweeps_);
      graph_.list_sweeps(b, others_);
      return sweeps_ == others_;
    });
  }

  /// The first time at which the robot is somewhere that the motion does not hold, in words; or
  /// nothing.
  std::string cover_fault(State from, Motion motion) {
    const Tick duration = graph_.duration(motion);
    graph_.list_sweeps(motion, sweeps_);
    if (std::string fault = timing_fault(duration, sweeps_); !fault.empty()) return fault;

    graph_.list_cells(from, left_);
    graph_.list_cells(motion.to, entered_);
    ends_ = left_;
    ends_.append(entered_);
    const Cell* cell = HeldCells(sweeps_, 0).lacking(left_);
    if (cell != nullptr && !(duration == 1 && holds_an_edge(from, motion, 0))) {
      return phrase({"does not hold cell ", graph_.name(*cell), ", which it leaves, from tick 0"});
    }
    if (const Tick jump = first_jump(sweeps_, duration); jump < duration) {
      if (HeldCells(sweeps_, jump).empty()) return phrase({"holds no cell at tick ", jump});
      return phrase({"lets go of all its cells as it takes the next, at tick ", jump});
    }
    if (const Tick jump = direct_jump(sweeps_, ends_, duration);
        jump < duration && !holds_an_edge(from, motion, jump)) {
      return phrase({"lets go of its start as it takes its end, at tick ", jump,
                     ", and a motion back holds none of its other cells"});
    }
    if (entered_.empty()) return "ends in a state that holds no cell";
    cell = HeldCells(sweeps_, duration - 1).lacking(entered_);
    if (cell == nullptr) return {};
    return phrase({"does not hold cell ", graph_.name(*cell), ", which it enters, up to its end"});
  }

 private:
  /// A motion may let go of its start as it takes its end, as on `grid4`, so that another robot can
  /// follow. A cell for the edge, which it holds during that `tick` and each motion back holds too,
  /// must then keep two robots from swapping.
  bool holds_an_edge(State from, Motion motion, Tick tick) {
    for (const Sweep& sweep : sweeps_) {
      bool edge = sweep.begin <= tick && tick < sweep.end;
      for (const Cell cell : ends_) edge = edge && cell != sweep.cell;
      if (!edge) continue;
      graph_.for_each_motion(motion.to, [&](Motion back) {
        if (!graph_.equal(back.to, from)) return;
        graph_.list_sweeps(back, others_);
        bool held = false;
        for (const Sweep& other : others_) held = held || other.cell == sweep.cell;
        edge = edge && held;
      });
      if (edge) return true;
    }
    return false;
  }

  const CheckedGraph& graph_;
  // Of the motion in hand: its sweeps, and the cells of its start, of its end and of both.
  Buffer<Sweep> sweeps_;
  Buffer<Cell> left_;
  Buffer<Cell> entered_;
  Buffer<Cell> ends_;
  Buffer<Sweep> others_;
};

}  // namespace mamp::detail
