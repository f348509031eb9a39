// The cells whose interior a disc or a polygon at rest overlaps.
#pragma once

#include <string>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {

MAMP_DECL std::string point_name(Point point);

/// The map coordinates of a cell's centre.
MAMP_DECL std::string name_on(const CellGrid& grid, Cell cell);

/// As the `cell_space` hook gives it.
MAMP_DECL std::string space_of(const CellGrid& grid, Tick ticks_per_second);

MAMP_DECL std::vector<Cell> cells_under(const CellGrid& grid, const Footprint& shape, Pose pose);

}  // namespace detail

/// The cells of `grid4(map.occupancy)` under a shape that stands at `pose`, for `Problem::block`.
/// At the default pose, a polygon's corners are map coordinates. A PlanarLattice has its own.
MAMP_DECL std::vector<Cell> cells_under(const Map& map, const Footprint& shape, Pose pose = {});

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/region.hpp"
#endif
