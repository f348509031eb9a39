// A kind of planar robot: how it can move, how fast, and what it covers.
#pragma once

#include <optional>
#include <string>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

struct Robot {
  PrimitiveSet primitives{};  ///< none for a robot on a roadmap
  Footprint footprint{};
  /// Clearance in map units. A disc's radius grows by it; a polygon grows by it along both of the
  /// robot's axes, so that corners stay square.
  double padding = 0;
  double speed = 1;               ///< map units a second
  double turn_rate = 1;           ///< radians a second
  bool reverse = false;           ///< primitive `count + i` is primitive `i` driven backwards
  bool cost_multipliers = false;  ///< each primitive lasts its multiplier times as long
  /// The most by which its speed changes in a second. With it, speed is part of the state, the
  /// robot waits only at rest, and `turn_rate` bounds the peak rate. Without, it stops at once.
  std::optional<double> acceleration{};
  std::optional<double> reverse_speed{};  ///< the top speed backwards; at most `speed`

  bool operator==(const Robot&) const = default;
};

namespace detail {

/// All but its primitives. `file` is for the message.
MAMP_DECL void check_vehicle(const Robot& robot, const std::string& file = {});

MAMP_DECL void check_robot(const Robot& robot, const std::string& file = {});

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/robot.hpp"
#endif
