// The definitions of graphs/zone.hpp.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <variant>
#include <vector>

#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

MAMP_DECL void check_zones(const std::vector<Zone>& zones) {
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

}  // namespace mamp::detail
