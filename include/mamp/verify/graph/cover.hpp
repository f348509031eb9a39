// Whether a motion's sweeps cover the robot all the way from one state to the next.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mamp/model/cell.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

/// The cells that some sweeps hold during one tick.
class HeldCells {
 public:
  HeldCells(const Buffer<Sweep>& sweeps, Tick tick) {
    for (const Sweep& sweep : sweeps) {
      if (sweep.begin <= tick && tick < sweep.end) cells_.add(key(sweep.cell));
    }
  }

  [[nodiscard]] bool empty() const { return cells_.size() == 0; }
  [[nodiscard]] bool contains(Cell cell) const { return cells_.find(key(cell)) != 0; }

  /// The first of `cells` that is not held, or null.
  [[nodiscard]] const Cell* lacking(const Buffer<Cell>& cells) const {
    for (const Cell& cell : cells) {
      if (!contains(cell)) return &cell;
    }
    return nullptr;
  }

 private:
  static std::uint64_t key(Cell cell) { return static_cast<std::uint64_t>(cell); }

  IdMap cells_;
};

/// The first tick into which the robot keeps no cell of the tick before; `duration` if there is
/// none. Two robots that meet head-on could trade all their cells at such a tick, and so pass
/// through each other.
// NOLINTNEXTLINE(performance-unnecessary-value-param): it sorts its copy
inline Tick first_jump(Buffer<Sweep> sweeps, Tick duration) {
  small_sort(sweeps.begin(), sweeps.end(), [](const Sweep& a, const Sweep& b) {
    return a.cell != b.cell ? a.cell < b.cell : a.begin < b.begin;
  });
  // A sweep that goes on from the one before holds its cell since that one began.
  for (std::size_t i = 1; i < sweeps.size(); ++i) {
    const Sweep& before = sweeps[i - 1];
    if (sweeps[i].cell != before.cell || sweeps[i].begin > before.end) continue;
    sweeps[i] = {before.cell, before.begin, std::max(before.end, sweeps[i].end)};
  }
  Tick reach = 1;
  for (Tick before = 0; reach != before && reach < duration;) {
    before = reach;
    for (const Sweep& sweep : sweeps) {
      if (sweep.begin < reach) reach = std::max(reach, sweep.end);
    }
  }
  return reach;
}

/// The tick at which it goes from some of `cells` straight to others, whatever else it holds;
/// `duration` if there is none.
inline Tick direct_jump(Buffer<Sweep> sweeps, const Buffer<Cell>& cells, Tick duration) {
  IdMap wanted;
  for (const Cell cell : cells) wanted.add(static_cast<std::uint64_t>(cell));
  sweeps.erase_if(
      [&](const Sweep& sweep) { return wanted.find(static_cast<std::uint64_t>(sweep.cell)) == 0; });
  const Tick jump = first_jump(sweeps, duration);
  return HeldCells(sweeps, jump).empty() ? duration : jump;
}

}  // namespace mamp::detail
