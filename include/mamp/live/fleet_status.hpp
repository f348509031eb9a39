// How a FleetPlanner's robots and replans are getting on.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/live/holdup.hpp"
#include "mamp/model/result.hpp"

namespace mamp {

struct RobotStatus {
  std::size_t stops = 0;                   ///< that it has not reported served
  bool at_home = false;                    ///< it stands there, with no stop and nothing released
  std::optional<std::size_t> waits_for{};  ///< the robot that cut its last release short
};

struct ReplanResult {
  /// `feasible`, or the limit that left some robots with their last plan.
  Status status = Status::feasible;
  std::vector<Holdup> holdups{};
};

}  // namespace mamp
