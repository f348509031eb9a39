// A site's rules: where robots drive slowly, one way, or not at all.
#pragma once

#include <limits>
#include <optional>
#include <variant>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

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

MAMP_DECL void check_zones(const std::vector<Zone>& zones);

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/zone.hpp"
#endif
