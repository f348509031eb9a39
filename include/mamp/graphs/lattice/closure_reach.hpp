// Which parts of a lattice are within one motion of a closure. Elsewhere no sweep needs testing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"

namespace mamp::detail {

/// A flag for each square tile of positions, whatever their layer.
class ClosureReach {
 public:
  ClosureReach() = default;

  /// Walls are left out, as the motions that meet them are.
  ClosureReach(const LatticeLayout& layout, const Closures& closures, Budget& budget) {
    if (!closures.timed()) return;
    columns_ = layout.map().width() / tile + 1;
    rows_ = layout.map().height() / tile + 1;
    near_.resize(index(0, rows_));
    std::vector<bool> closed(near_.size());
    const int reach = longest_reach(layout) / tile + 1;
    Poll poll(budget);
    for (const Sweep& window : closures.windows()) {
      poll();
      layout.for_each_map_cell(window.cell, [&](Offset at) {
        const int column = at.x / tile;
        const int row = at.y / tile;
        if (!closed[index(column, row)]) flag_around(column, row, reach, poll);
        closed[index(column, row)] = true;
      });
    }
  }

  [[nodiscard]] bool covers(Offset at) const {
    return !near_.empty() && near_[index(at.x / tile, at.y / tile)];
  }

 private:
  static constexpr int tile = 4;

  static int longest_reach(const LatticeLayout& layout) {
    int reach = 0;
    for (const LatticeLayout::Move& move : layout.moves()) {
      for (const Offset offset : move.needs) {
        for (const Offset span : {offset, offset - move.step}) {
          reach = std::max({reach, std::abs(span.x), std::abs(span.y)});
        }
      }
    }
    return reach;
  }

  [[nodiscard]] std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(Cell{row} * columns_ + column);
  }

  void flag_around(int column, int row, int reach, Poll& poll) {
    for (int y = std::max(row - reach, 0); y < std::min(row + reach + 1, rows_); ++y) {
      for (int x = std::max(column - reach, 0); x < std::min(column + reach + 1, columns_); ++x) {
        near_[index(x, y)] = true;
        poll();
      }
    }
  }

  int columns_ = 0;
  int rows_ = 0;
  std::vector<bool> near_;
};

}  // namespace mamp::detail
