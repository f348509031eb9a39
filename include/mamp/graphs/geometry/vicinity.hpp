// Which parts of a grid are within one motion of some closed cells. Elsewhere no sweep needs
// testing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/cell.hpp"

namespace mamp::detail {

/// A flag for each square tile. It may cover more than it must, and never less.
class Vicinity {
 public:
  Vicinity() = default;

  /// All in cells. A tile's side is `tile`, rounded down to a power of two, unless that makes too
  /// many.
  Vicinity(int width, int height, int reach, int tile)
      : shift_(static_cast<int>(std::bit_width(static_cast<unsigned>(tile) / 2))) {
    while (Cell{width >> shift_} * (height >> shift_) > most_tiles) ++shift_;
    columns_ = (width >> shift_) + 1;
    rows_ = (height >> shift_) + 1;
    reach_ = (reach >> shift_) + 1;
  }

  /// Here and in `covers`, the cell must be on the grid.
  void add(int x, int y, Poll& poll) {
    if (empty()) covered_ = closed_ = std::vector<bool>(index(0, rows_));
    const int column = x >> shift_;
    const int row = y >> shift_;
    if (closed_[index(column, row)]) return;
    closed_[index(column, row)] = true;
    for (int j = std::max(row - reach_, 0); j < std::min(row + reach_ + 1, rows_); ++j) {
      for (int i = std::max(column - reach_, 0); i < std::min(column + reach_ + 1, columns_); ++i) {
        covered_[index(i, j)] = true;
        poll();
      }
    }
  }

  [[nodiscard]] bool empty() const { return covered_.empty(); }

  [[nodiscard]] bool covers(int x, int y) const {
    return !empty() && covered_[index(x >> shift_, y >> shift_)];
  }

 private:
  static constexpr Cell most_tiles = 1 << 24;

  [[nodiscard]] std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(Cell{row} * columns_ + column);
  }

  int shift_ = 0;  // from cells to tiles
  int columns_ = 0;
  int rows_ = 0;
  int reach_ = 0;  // tiles
  std::vector<bool> closed_;
  std::vector<bool> covered_;
};

}  // namespace mamp::detail
