// The definitions of graphs/robot.hpp.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>

#include "mamp/graphs/robot.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

MAMP_DECL void check_vehicle(const Robot& robot, const std::string& file) {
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

MAMP_DECL void check_robot(const Robot& robot, const std::string& file) {
  check_vehicle(robot, file);
  check_primitives(robot.primitives, file);
}

}  // namespace mamp::detail
