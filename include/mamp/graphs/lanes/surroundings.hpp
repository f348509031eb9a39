// What a map and its zones say of one robot's straight move or turn.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <variant>
#include <vector>

#include "mamp/graphs/driving/zone_rules.hpp"
#include "mamp/graphs/geometry/placed_body.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class Surroundings {
 public:
  /// All arguments must outlive it. A polygon is rounded outwards to `cell_size`, or if it is very
  /// large, to a larger one.
  Surroundings(const Map& map, const std::vector<Zone>& zones, const Robot& robot, double cell_size)
      : robot_(robot) {
    check_zones(zones);
    barriers_.push_back({&map, body_on(map, robot.footprint, robot.padding), Beyond::blocked});
    for (const Zone& zone : zones) {
      const Map* area = std::get_if<Map>(&zone.area);
      if (area == nullptr) area = &drawn_.emplace_back(drawn(zone, map, cell_size));
      if (zone.keep_out) {
        barriers_.push_back({area, body_on(*area, robot.footprint, robot.padding), Beyond::free});
      }
      const ZoneRule rule(zone, robot.speed);
      if (!rule.slows && !rule.direction) continue;
      rules_.push_back(
          {{area, body_on(*area, Footprint::disc(1e-6 * area->resolution), 0), Beyond::free},
           rule});
    }
  }

  /// Whether the footprint stays on the map, and clear of obstacles and keep-out zones.
  [[nodiscard]] bool is_clear(Pose from, Pose to) const {
    return std::none_of(barriers_.begin(), barriers_.end(),
                        [&](const Area& area) { return area.is_met(from, to); });
  }

  /// True only if it is so at every angle. It is far quicker.
  [[nodiscard]] bool is_roomy(Pose at) const {
    return std::none_of(barriers_.begin(), barriers_.end(), [&](const Area& area) {
      return area.body.may_touch(area.map->occupancy, area.beyond, at, at);
    });
  }

  /// The highest speed for the whole move; 0 if it goes against a zone's direction.
  [[nodiscard]] double speed_limit(Pose from, Pose to) const {
    const Point travel = point_of(to) - point_of(from);
    double limit = robot_.speed;
    for (const auto& [area, rule] : rules_) {
      const double allowed = rule.speed_along(travel);
      if (allowed < limit && area.is_met(from, to)) limit = allowed;
    }
    return limit;
  }

 private:
  using Beyond = PlacedBody::Beyond;

  static constexpr double most_reach = 1000;  // cells of a map or a mask
  static constexpr double most_side = 2048;   // cells of a drawn polygon

  struct Area {
    const Map* map;
    PlacedBody body;
    Beyond beyond;

    [[nodiscard]] bool is_met(Pose from, Pose to) const {
      return body.touches(map->occupancy, beyond, from, to);
    }
  };

  struct RuledArea {
    Area area;
    ZoneRule rule;
  };

  [[nodiscard]] PlacedBody body_on(const Map& map, const Footprint& footprint,
                                   double padding) const {
    if (const double reach = (robot_.footprint.radius() + robot_.padding) / map.resolution;
        reach > most_reach) {
      throw Error("footprint", fmt::format("reaches {:g} cells of size {:g} on the map or a mask, "
                                           "and the limit is {:g}; check its units",
                                           reach, map.resolution, most_reach));
    }
    return {footprint, padding, map.origin, map.resolution};
  }

  /// Its part on the map, as a mask of its own.
  static Map drawn(const Zone& zone, const Map& map, double cell_size) {
    const Point extent{map.occupancy.width() * map.resolution,
                       map.occupancy.height() * map.resolution};
    Point low = extent;
    Point high;
    for (const Point corner : std::get<Footprint>(zone.area).corners()) {
      const Point local = Frame(map.origin).to_local(corner);
      low = {std::clamp(local.x, 0.0, low.x), std::clamp(local.y, 0.0, low.y)};
      high = {std::clamp(local.x, high.x, extent.x), std::clamp(local.y, high.y, extent.y)};
    }
    const double size =
        cell_size *
        std::max(std::ceil(std::max(high.x - low.x, high.y - low.y) / cell_size / most_side), 1.0);
    const Point first{std::floor(low.x / size), std::floor(low.y / size)};
    const GridSize count{static_cast<int>(high.x / size - first.x) + 1,
                         static_cast<int>(high.y / size - first.y) + 1};
    const Point corner = from_grid(map.origin, size, first);
    Map mask{{count.width, count.height}, size, {corner.x, corner.y, map.origin.angle}};
    draw_zone(zone, mask);
    return mask;
  }

  const Robot& robot_;
  std::list<Map> drawn_;
  std::vector<Area> barriers_;
  std::vector<RuledArea> rules_;
};

}  // namespace mamp::detail
