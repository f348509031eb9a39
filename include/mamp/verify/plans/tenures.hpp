// Where robots that keep their own pace may be. The solvers find the waits by other code, so that
// a mistake there shows here.
//
// A step needs the cells of the state before it, of its sweeps and of the state after it. A robot
// can be held back only where it can halt, so what a step needs is taken at the last such state. It
// is given up as the last step that needs it ends.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mamp/model/cell.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/number_map.hpp"
#include "mamp/verify/plans/checked_plans.hpp"

namespace mamp::detail {

/// An agent has a cell from the beginning of one step to the end of another.
struct Tenure {
  static constexpr std::uint32_t at_start = ~std::uint32_t{0};

  Sweep held;  ///< if all are on time
  std::uint32_t agent = 0;
  std::uint32_t first_step = at_start;
  std::uint32_t last_step = 0;     ///< the number of steps, for the cells of the last state
  std::uint32_t listed_after = 0;  ///< 1 + the place of the cell's tenure before; 0 for none
};

class Tenures {
 public:
  /// In the agents' order. `ends` has the end of each step, and then the time when it is gone.
  void add(std::size_t agent, const CheckedPlan& plan, const Buffer<Tick>& ends) {
    Tenure taken{.held = {}, .agent = static_cast<std::uint32_t>(agent)};
    const auto hold = [&](Cell cell, std::size_t last_step) {
      taken.held.cell = cell;
      taken.held.end = ends[last_step];
      taken.last_step = static_cast<std::uint32_t>(last_step);
      add(taken);
    };
    for (std::size_t step = 0;; ++step) {
      plan.list_cells(step, cells_);
      for (const Cell cell : cells_) hold(cell, step);
      if (step == plan.steps()) return;
      if (step == 0 || plan.can_halt(step)) {
        taken.first_step = static_cast<std::uint32_t>(step);
        taken.held.begin = plan.timing(step).depart;
      }
      plan.list_sweeps(step, sweeps_);
      for (const Sweep& sweep : sweeps_) hold(sweep.cell, step);
    }
  }

  [[nodiscard]] const Buffer<Tenure>& all() const { return all_; }

  /// Calls `visit` with the tenures of each cell, in no order. It may reorder them.
  template <class Visit>
  void for_each_cell(Visit visit) const {
    Buffer<Tenure> own;
    for (const Tenure& first : all_) {
      if (first.listed_after != 0) continue;
      own.clear();
      for (std::uint32_t i = latest_.get(first.held.cell); i != 0; i = all_[i - 1].listed_after) {
        own.push_back(all_[i - 1]);
      }
      visit(own);
    }
  }

 private:
  /// An agent that needs a cell again by the time that it would give it up keeps it.
  void add(Tenure tenure) {
    std::uint32_t& latest = latest_[tenure.held.cell];
    if (latest != 0) {
      Tenure& before = all_[latest - 1];
      if (before.agent == tenure.agent && before.held.end >= tenure.held.begin) {
        before.held.end = tenure.held.end;
        before.last_step = tenure.last_step;
        return;
      }
    }
    tenure.listed_after = latest;
    all_.push_back(tenure);
    latest = static_cast<std::uint32_t>(all_.size());
  }

  Buffer<Tenure> all_;
  NumberMap latest_;  // by cell: 1 + a place in `all_`
  Buffer<Cell> cells_;
  Buffer<Sweep> sweeps_;
};

}  // namespace mamp::detail
