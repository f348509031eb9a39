// The definitions of graphs/region.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mamp/graphs/geometry/raster.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

MAMP_DECL std::string point_name(Point point) {
  const auto tidy = [](double value) { return std::round(value * 1e6) / 1e6 + 0.0; };  // no -0
  return fmt::format("({:.13g}, {:.13g})", tidy(point.x), tidy(point.y));
}

MAMP_DECL std::string name_on(const CellGrid& grid, Cell cell) {
  const Cell column = cell % grid.size.width;
  const Cell row = cell / grid.size.width;
  const Point centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
  return point_name(from_grid(grid.origin, grid.cell_size, centre));
}

MAMP_DECL std::string space_of(const CellGrid& grid, Tick ticks_per_second) {
  return fmt::format("{} x {} cells of size {:g} from {} at angle {:g}, {} ticks a second",
                     grid.size.width, grid.size.height, grid.cell_size,
                     point_name(point_of(grid.origin)), grid.origin.angle + 0.0, ticks_per_second);
}

MAMP_DECL std::vector<Cell> cells_under(const CellGrid& grid, const Footprint& shape, Pose pose) {
  if (!is_finite(pose)) throw Error("region", "its pose must be three finite numbers");
  const Frame frame(pose);
  const auto on_grid = [&](Point local) {
    const Point point = to_grid(grid.origin, grid.cell_size, frame.to_world(local));
    if (!std::isfinite(dot(point, point))) throw Error("region", "is out of range");
    return point;
  };
  std::vector<Cell> cells;
  const auto add = [&](int x, int y) { cells.push_back(Cell{y} * grid.size.width + x); };
  if (shape.is_disc()) {
    const Point centre = on_grid({});
    const double radius = shape.radius() / grid.cell_size;
    for_each_spanned(
        grid.size, {centre.y - radius, centre.y + radius},
        [&](int row) { return disc_spans(centre, radius, row); }, add);
  } else {
    std::vector<Point> corners = shape.corners();
    std::transform(corners.begin(), corners.end(), corners.begin(), on_grid);
    for_each_under_polygon(grid.size, corners, add);
  }
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace detail

MAMP_DECL std::vector<Cell> cells_under(const Map& map, const Footprint& shape, Pose pose) {
  detail::check_map(map);
  return detail::cells_under(
      {map.origin, map.resolution, {map.occupancy.width(), map.occupancy.height()}}, shape, pose);
}

}  // namespace mamp
