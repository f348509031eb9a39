// Whether a footprint is clear of a map's own obstacles, at poses that need not be on a lattice.
#pragma once

#include <algorithm>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/geometry/sweep.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"

namespace mamp::detail {

/// Whether a footprint, at the angle of `from`, can slide straight to `to`. One that takes too long
/// to sweep on this map counts as not clear.
inline bool slides_clear(const Map& map, const Footprint& footprint, double padding, Pose from,
                         Point to) {
  constexpr double max_cells = 2e7;
  const Occupancy& grid = map.occupancy;
  const Point first = to_grid(map.origin, map.resolution, point_of(from));
  const Point last = to_grid(map.origin, map.resolution, to);
  const bool inside =
      first.x >= 0 && first.x < grid.width() && first.y >= 0 && first.y < grid.height();
  if (!inside || !is_finite(from)) return false;

  const int x = static_cast<int>(first.x);
  const int y = static_cast<int>(first.y);
  const auto in_cell = [&](Point at) {
    return Pose{at.x - x - 0.5, at.y - y - 0.5, turn(map.origin.angle, from.angle)};
  };
  const CurvePath path{{0, in_cell(first)}, {1, in_cell(last)}};
  const Body body(footprint, padding, map.resolution);
  if (SweepBox(path, body.reach()).cells() > max_cells) return false;
  const std::vector<Covered> swept = body.covered(path);
  return std::none_of(swept.begin(), swept.end(), [&](const Covered& under) {
    return grid.blocked(x + under.cell.x, y + under.cell.y);
  });
}

inline bool stands_clear(const Map& map, const Footprint& footprint, double padding, Pose at) {
  return slides_clear(map, footprint, padding, at, point_of(at));
}

/// Whether no obstacle lies on the line between two points.
inline bool in_sight(const Map& map, Point from, Point to) {
  return slides_clear(map, Footprint::disc(1e-3 * map.resolution), 0, {from.x, from.y}, to);
}

}  // namespace mamp::detail
