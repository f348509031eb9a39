// A map at a lattice's resolution.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// For each of `count` cells that are `ratio` old ones long, the old ones it overlaps, half-open.
/// Of those past the `old_count` on the map, one is enough.
MAMP_LAZY std::vector<std::pair<int, int>> overlapped_runs(int count, double ratio, int old_count) {
  std::vector<std::pair<int, int>> runs;
  runs.reserve(static_cast<std::size_t>(count));
  const double noise = grid_noise * std::min(ratio, 1.0);
  for (int i = 0; i < count; ++i) {
    runs.emplace_back(
        static_cast<int>(std::min<double>(std::floor(i * ratio + noise), old_count)),
        static_cast<int>(std::min<double>(std::ceil((i + 1) * ratio - noise), old_count + 1)));
  }
  return runs;
}

/// The map on a grid with the same origin. A cell is blocked if it overlaps an obstacle or the
/// space beyond the map.
MAMP_LAZY Occupancy resampled(const Map& map, double cell_size, GridSize size) {
  const Occupancy& old = map.occupancy;
  const double ratio = clean_ratio(cell_size, map.resolution);
  if (ratio == 1 && size.width == old.width() && size.height == old.height()) return old;
  Occupancy result(size.width, size.height);
  const auto columns = overlapped_runs(size.width, ratio, old.width());
  int y = 0;
  for (const auto& [low, high] : overlapped_runs(size.height, ratio, old.height())) {
    int x = 0;
    for (const auto& [left, right] : columns) {
      bool blocked = false;
      for (int row = low; row < high && !blocked; ++row) {
        for (int column = left; column < right && !blocked; ++column) {
          blocked = old.blocked(column, row);
        }
      }
      if (blocked) result.block(x, y);
      ++x;
    }
    ++y;
  }
  return result;
}

/// The map at the lattice's resolution, without a last row or column that the reservation grid
/// does not cover: it reaches beyond the map, so it is blocked anyway.
MAMP_LAZY Occupancy lattice_occupancy(const Map& map, double step, const SharedCells& shared) {
  const auto covered = [&](int own, int cells) {
    return static_cast<int>(
        std::min(Cell{own}, Cell{cells} * shared.denominator / shared.numerator));
  };
  const GridSize own = covering_grid(map, step);
  const GridSize size{covered(own.width, shared.width), covered(own.height, shared.height)};
  if (size.width == 0 || size.height == 0) {
    throw Error("map", fmt::format("is narrower than one lattice step of {:g}", step));
  }
  return resampled(map, step, size);
}

}  // namespace mamp::detail
