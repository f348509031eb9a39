// A kind of planar robot: how it can move, how fast, and what it covers.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <string>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/model/error.hpp"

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
inline void check_vehicle(const Robot& robot, const std::string& file = {}) {
  const auto require_positive = [&](const char* name, double value) {
    if (is_positive(value)) return;
    throw Error(file, name, fmt::format("must be a positive number, not {}", value));
  };
  require_positive("speed", robot.speed);
  require_positive("turn_rate", robot.turn_rate);
  require_positive("acceleration", robot.acceleration.value_or(1));
  require_positive("reverse_speed", robot.reverse_speed.value_or(1));
  if (robot.reverse_speed.value_or(0) > robot.speed) {
    throw Error(file, "reverse_speed", fmt::format("must be at most the speed, {}", robot.speed));
  }
  if (!std::isfinite(robot.padding) || robot.padding < 0) {
    throw Error(file, "padding", fmt::format("must be 0 or more, not {}", robot.padding));
  }
  if (robot.footprint.radius() == 0) {
    throw Error(file, "footprint", "a robot needs a radius or a polygon");
  }
}

inline void check_robot(const Robot& robot, const std::string& file = {}) {
  check_vehicle(robot, file);
  check_primitives(robot.primitives, file);
}

}  // namespace detail
}  // namespace mamp
