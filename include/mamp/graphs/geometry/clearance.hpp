// Whether a footprint is clear of a map's own obstacles, at poses that need not be on a lattice.
#pragma once

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/geometry/placed_body.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"

namespace mamp::detail {

/// Whether a footprint, at the angle of `from`, can slide straight to `to`. One that takes too long
/// to sweep on this map counts as not clear.
inline bool slides_clear(const Map& map, const Footprint& footprint, double padding, Pose from,
                         Point to) {
  constexpr double max_cells = 2e7;
  const PlacedBody body(footprint, padding, map.origin, map.resolution);
  const Point at = to_grid(map.origin, map.resolution, point_of(from));
  const bool inside =
      at.x >= 0 && at.x < map.occupancy.width() && at.y >= 0 && at.y < map.occupancy.height();
  const double side = norm(to - point_of(from)) / map.resolution + 2 * body.reach() + 2;
  return inside && is_finite(from) && side * side <= max_cells &&
         !body.touches(map.occupancy, PlacedBody::Beyond::blocked, from, {to.x, to.y, from.angle});
}

inline bool stands_clear(const Map& map, const Footprint& footprint, double padding, Pose at) {
  return slides_clear(map, footprint, padding, at, point_of(at));
}

/// Whether no obstacle lies on the line between two points.
inline bool in_sight(const Map& map, Point from, Point to) {
  return slides_clear(map, Footprint::disc(1e-3 * map.resolution), 0, {from.x, from.y}, to);
}

}  // namespace mamp::detail
