// Where a zone lies, and what it asks of a robot there. Lattices and roadmaps both go by this.
#pragma once

#include <algorithm>
#include <cmath>
#include <variant>
#include <vector>

#include "mamp/graphs/geometry/raster.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// For a robot with this top speed.
inline double limit_in(const Zone& zone, double speed) {
  return std::min(zone.max_speed, zone.speed_share * speed);
}

/// Whether a move is more than a right angle off a zone's direction.
inline bool goes_against(Point travel, double angle) {
  constexpr double noise = 0.005;  // radians, so that 3.14 is half a turn
  return dot(travel, direction(angle)) < -noise * norm(travel);
}

/// Visits a mask's blocked cells as stretches of rows: `visit(row, left, right)`, half-open.
template <class Visit>
void for_each_stretch(const Occupancy& mask, Visit visit) {
  for (int y = 0; y < mask.height(); ++y) {
    for (int x = 0; x < mask.width(); ++x) {
      const int left = x;
      while (x < mask.width() && mask.blocked(x, y)) ++x;
      if (left < x) visit(y, left, x);
    }
  }
}

/// Visits, some more than once, the cells of a grid whose interior a zone overlaps.
template <class Visit>
void for_each_in_zone(const CellGrid& grid, const Zone& zone, Visit visit) {
  const auto visit_polygon = [&](std::vector<Point> corners) {
    for (Point& corner : corners) {
      corner = to_grid(grid.origin, grid.cell_size, corner);
      if (!std::isfinite(dot(corner, corner))) throw Error("zone", "is out of range");
    }
    for_each_under_polygon(grid.size, corners, visit);
  };
  const Map* const mask = std::get_if<Map>(&zone.area);
  if (mask == nullptr) return visit_polygon(std::get<Footprint>(zone.area).corners());
  const double pixel = clean_ratio(mask->resolution, grid.cell_size) * grid.cell_size;
  const auto corner = [&](double x, double y) { return from_grid(mask->origin, pixel, {x, y}); };
  for_each_stretch(mask->occupancy, [&](int y, int left, int right) {
    visit_polygon({corner(left, y), corner(right, y), corner(right, y + 1), corner(left, y + 1)});
  });
}

}  // namespace mamp::detail
