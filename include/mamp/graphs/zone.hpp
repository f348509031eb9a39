// A site's rules: where robots drive slowly, one way, or not at all.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <variant>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

/// Zones may overlap, and then all bind. Each is rounded outwards to a lattice's cells.
struct Zone {
  /// A polygon in map coordinates, or a mask: the blocked cells of a map of any size and place.
  std::variant<Footprint, Map> area{};
  // These three bind while the robot's reference point is in the area.
  double max_speed = std::numeric_limits<double>::infinity();  ///< map units a second
  double speed_share = 1;             ///< the same, as a share of each robot's `speed`
  std::optional<double> direction{};  ///< no robot moves more than a right angle off it
  bool keep_out = false;              ///< the whole footprint stays out
};

namespace detail {

inline void check_zones(const std::vector<Zone>& zones) {
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Zone& zone = zones[i];
    const auto require = [&](bool holds, const char* cause) {
      if (!holds) throw Error(fmt::format("zone {}", i), cause);
    };
    const Map* const mask = std::get_if<Map>(&zone.area);
    if (mask != nullptr) check_map(*mask);
    require(mask != nullptr || !std::get<Footprint>(zone.area).is_disc(),
            "its area must be a polygon or a mask");
    require(zone.max_speed > 0, "max_speed must be above 0; to close the area, set keep_out");
    require(zone.speed_share > 0 && zone.speed_share <= 1,
            "speed_share must be above 0 and at most 1");
    require(std::isfinite(zone.direction.value_or(0)), "direction must be a finite angle");
  }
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

}  // namespace detail
}  // namespace mamp
