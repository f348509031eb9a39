// A grid of obstacles placed in the plane.
#pragma once

#include <cstdint>
#include <utility>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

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

/// A shape that reaches no deeper into a cell than this, in cells, only touches its border.
inline constexpr double touch_depth = 1e-9;

MAMP_DECL void check_map(const Map& map);

/// Map coordinates of a place counted in cells of the given size from the map's origin.
inline Point from_grid(Pose origin, double cell_size, Point cells) {
  return Frame(origin).to_world(cells * cell_size);
}

inline Point to_grid(Pose origin, double cell_size, Point point) {
  const Point local = Frame(origin).to_local(point);
  return {local.x / cell_size, local.y / cell_size};
}

/// `size / unit`, made the simple fraction that it is meant to be if it is within noise of one.
MAMP_DECL double clean_ratio(double size, double unit);

struct GridSize {
  int width = 0;
  int height = 0;
};

/// Square cells in the plane, numbered row by row.
struct CellGrid {
  Pose origin;
  double cell_size = 1;
  GridSize size;
};

/// The least grid of cells of another size that covers the map.
MAMP_DECL GridSize covering_grid(const Map& map, double cell_size,
                                 std::int64_t most_cells = max_map_cells);

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/map.hpp"
#endif
