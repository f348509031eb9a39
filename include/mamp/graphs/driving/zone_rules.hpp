// Where a zone lies, and what it asks of a robot there. Lattices and roadmaps both go by this.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <variant>
#include <vector>

#include "mamp/graphs/geometry/raster.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// Whether a move is more than a right angle off a zone's direction.
inline bool goes_against(Point travel, double angle) {
  constexpr double noise = 0.005;  // radians, so that 3.14 is half a turn
  return dot(travel, direction(angle)) < -noise * norm(travel);
}

/// What a zone asks of one robot while its reference point is there.
struct ZoneRule {
  /// For a robot with this top speed.
  ZoneRule(const Zone& zone, double speed)
      : limit(std::min(zone.max_speed, zone.speed_share * speed)),
        slows(limit < speed),
        direction(zone.direction) {}

  /// 0 against the direction.
  [[nodiscard]] double speed_along(Point travel) const {
    return direction && goes_against(travel, *direction) ? 0 : limit;
  }

  double limit;
  bool slows;
  std::optional<double> direction;
};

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

/// Blocks the cells of `mask` that the zone overlaps.
MAMP_LAZY void draw_zone(const Zone& zone, Map& mask) {
  const GridSize size{mask.occupancy.width(), mask.occupancy.height()};
  for_each_in_zone({mask.origin, mask.resolution, size}, zone,
                   [&](int x, int y) { mask.occupancy.block(x, y); });
}

}  // namespace mamp::detail
