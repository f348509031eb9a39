// The areas of a problem file: those that are blocked for a time, zones, and masks.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/zone_rules.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/io/nav2_masks.hpp"
#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/problems/robot_keys.hpp"

namespace mamp::detail {

inline Footprint read_rectangle(const Element& value) {
  const std::vector<double> at = value.numbers(4, 4, "[x0, y0, x1, y1]");
  if (at[0] == at[2] || at[1] == at[3]) value.fail("the rectangle has no area");
  return blame(value, [&] {
    return Footprint::polygon({{at[0], at[1]}, {at[2], at[1]}, {at[2], at[3]}, {at[0], at[3]}});
  });
}

/// The square of the map's cell that holds a point.
inline Footprint read_square(const Element& value, const Map& map) {
  const std::vector<double> at = value.numbers(2, 2, "[x, y]");
  const Point inside = to_grid(map.origin, map.resolution, {at[0], at[1]});
  const Point low{std::floor(inside.x + touch_depth), std::floor(inside.y + touch_depth)};
  std::vector<Point> corners{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  for (Point& corner : corners) corner = from_grid(map.origin, map.resolution, low + corner);
  return blame(value, [&] { return Footprint::polygon(std::move(corners)); });
}

inline std::vector<Footprint> read_areas(const Element& keys, const Map& map, const char* what) {
  std::vector<Footprint> areas;
  if (const auto value = keys.find("polygon")) areas.push_back(read_polygon(*value));
  if (const auto value = keys.find("rectangle")) areas.push_back(read_rectangle(*value));
  if (const auto list = keys.find("cells")) {
    for (const Element& cell : list->items()) areas.push_back(read_square(cell, map));
  }
  if (areas.empty()) keys.fail(fmt::format("say {}: a 'polygon', a 'rectangle' or 'cells'", what));
  return areas;
}

inline void warn_of_degrees(const Element& value, double angle, io::Warnings& warnings) {
  constexpr double rounding = 0.02;  // 6.3 is a full turn
  if (std::abs(angle) <= full_turn + rounding) return;
  warnings.push_back(
      value.warning(fmt::format("the angle {:g} is over a full turn; angles are radians", angle)));
}

inline void read_closures(const Element& keys, ProblemDraft& draft) {
  keys.allow_keys({"polygon", "rectangle", "cells", "from", "until"});
  Closure closure{{}, 0, {}, {keys.file(), line_place(keys.line()) + ", blocked"}};
  if (const auto from = keys.find("from")) closure.from = read_seconds(*from);
  if (const auto until = keys.find("until")) closure.until = read_seconds(*until);
  if (closure.until && *closure.until < closure.from) keys.fail("'until' is before 'from'");

  std::vector<Footprint> areas = read_areas(keys, *draft.map, "what is blocked");
  if (closure.until == closure.from) return;
  for (Footprint& area : areas) {
    closure.area = std::move(area);
    draft.closures.push_back(closure);
  }
}

inline void add_zone(Zone zone, const Element& source, ProblemDraft& draft) {
  const Map& map = *draft.map;
  bool on_map = false;
  blame(source, [&] {
    for_each_in_zone({map.origin, map.resolution, {map.occupancy.width(), map.occupancy.height()}},
                     zone, [&](int /*x*/, int /*y*/) { on_map = true; });
  });
  if (!on_map) draft.warnings.push_back(source.warning("the area is off the map"));
  const bool slows = zone.max_speed < map.resolution || zone.speed_share < 1;
  if (slows && !draft.kinds.front().robot) {
    source.fail("grid4, the default robot, has no speed to limit; give the agents a robot");
  }
  draft.zones.push_back(std::move(zone));
}

inline void read_zones(const Element& keys, ProblemDraft& draft) {
  keys.allow_keys({"polygon", "rectangle", "cells", "max_speed", "direction", "keepout"});
  Zone zone;
  if (const auto speed = keys.find("max_speed")) zone.max_speed = speed->positive();
  if (const auto flag = keys.find("keepout")) zone.keep_out = flag->boolean();
  if (const auto angle = keys.find("direction")) {
    zone.direction = angle->number();
    warn_of_degrees(*angle, angle->number(), draft.warnings);
  }
  if (!keys.find("max_speed") && !keys.find("direction") && !keys.find("keepout")) {
    keys.fail("a zone needs a rule: 'max_speed', 'direction' or 'keepout'");
  }
  for (Footprint& area : read_areas(keys, *draft.map, "where the zone is")) {
    zone.area = std::move(area);
    add_zone(zone, keys, draft);
  }
}

/// A file's name, or that with the parameters of Nav2's filter info server.
inline void read_speed_mask(const Element& value, const std::filesystem::path& file,
                            ProblemDraft& draft) {
  io::SpeedScale scale;
  if (value.is_mapping()) {
    value.allow_keys({"file", "unit", "base", "multiplier"});
    if (const auto unit = value.find("unit")) scale.percent = unit->choice({"percent", "m/s"}) == 0;
    if (!scale.percent || value.find("base")) scale.base = value.at("base").number();
    if (!scale.percent || value.find("multiplier")) {
      scale.multiplier = value.at("multiplier").number();
    }
  }
  const std::filesystem::path path = draft.files.paths.emplace_back(
      named_file(value.is_mapping() ? value.at("file") : value, file));
  for (Zone& zone : speed_zones(path, scale, draft.warnings, draft.files)) {
    add_zone(std::move(zone), value, draft);
  }
}

inline void read_site_rules(const Element& root, const std::filesystem::path& file,
                            ProblemDraft& draft) {
  if (const auto blocked = root.find("blocked")) {
    for (const Element& keys : blocked->items()) read_closures(keys, draft);
  }
  if (const auto zones = root.find("zones")) {
    for (const Element& keys : zones->items()) read_zones(keys, draft);
  }
  if (const auto name = root.find("keepout")) {
    const std::filesystem::path path = draft.files.paths.emplace_back(named_file(*name, file));
    for (Zone& zone : keepout_zones(path, draft.warnings, draft.files)) {
      add_zone(std::move(zone), *name, draft);
    }
  }
  if (const auto value = root.find("speed_mask")) read_speed_mask(*value, file, draft);
}

}  // namespace mamp::detail
