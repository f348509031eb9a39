// A grid of obstacles placed in the plane.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

struct Map {
  Occupancy occupancy;
  double resolution = 1;  ///< the side of a cell, in map units
  Pose origin{};          ///< the outer corner of cell (0, 0), and the direction of its row
  bool in_cells = false;  ///< one lattice step is one cell, whatever the primitives' resolution
};

/// A map whose unit is the cell, with whole numbers at cell centres, as in the MovingAI benchmarks.
inline Map cell_map(Occupancy occupancy) {
  return {std::move(occupancy), 1, {-0.5, -0.5, 0}, true};
}

namespace detail {

/// In cells. ROS stores resolutions in single precision, so 0.05 may come as 0.0500000007.
inline constexpr double grid_noise = 1e-6;

inline void check_map(const Map& map) {
  if (!is_positive(map.resolution)) {
    throw Error("map", fmt::format("the resolution must be above 0, not {}", map.resolution));
  }
  if (!is_finite(map.origin)) throw Error("map", "the origin must be three finite numbers");
  if (map.occupancy.depth() != 1) throw Error("map", "a planar map has one layer");
}

/// Map coordinates of a place counted in cells of the given size from the map's origin.
inline Point from_grid(Pose origin, double cell_size, Point cells) {
  return Frame(origin).to_world(cells * cell_size);
}

inline Point to_grid(Pose origin, double cell_size, Point point) {
  const Point local = Frame(origin).to_local(point);
  return {local.x / cell_size, local.y / cell_size};
}

/// `size / unit`, made the simple fraction that it is meant to be if it is within noise of one.
inline double clean_ratio(double size, double unit) {
  constexpr int max_denominator = 100;
  const double ratio = size / unit;
  for (int denominator = 1; denominator <= max_denominator; ++denominator) {
    const double simple = std::round(ratio * denominator) / denominator;
    if (std::abs(simple - ratio) <= ratio * grid_noise) return simple;
  }
  return ratio;
}

struct GridSize {
  int width = 0;
  int height = 0;
};

/// The least grid of cells of another size that covers the map.
inline GridSize covering_grid(const Map& map, double cell_size,
                              std::int64_t most_cells = max_map_cells) {
  const double ratio = clean_ratio(cell_size, map.resolution);
  const double width = std::max(1.0, std::ceil(map.occupancy.width() / ratio - grid_noise));
  const double height = std::max(1.0, std::ceil(map.occupancy.height() / ratio - grid_noise));
  if (!(width * height <= static_cast<double>(most_cells) &&
        std::max(width, height) <= max_map_cells)) {
    throw Error("map", fmt::format("needs {:g} x {:g} cells of size {:g}; the limit is {} in all",
                                   width, height, cell_size, most_cells));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

/// For each of `count` cells that are `ratio` old ones long, the old ones it overlaps, half-open.
/// Of those past the `old_count` on the map, one is enough.
inline std::vector<std::pair<int, int>> overlapped_runs(int count, double ratio, int old_count) {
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
inline Occupancy resampled(const Map& map, double cell_size, GridSize size) {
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

}  // namespace detail
}  // namespace mamp
