// How a FleetPlanner plans. The defaults work.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mamp/model/time.hpp"

namespace mamp {

/// A time of 0 is chosen from the time that the first robot takes to leave the cells it stands on.
struct FleetSettings {
  Tick horizon = 0;   ///< how far ahead the robots' ways are planned round each other
  Tick lead = 0;      ///< how much driving is released ahead of a robot
  Tick patience = 0;  ///< a robot that comes no nearer for so long has the others pushed aside
  /// Whether the robots may run at any pace. If not, each must keep to its actions' times exactly,
  /// and may then follow another more closely.
  bool delay_safe = true;
  bool improve = false;  ///< each replan uses all its time
  std::uint64_t seed = 0;
  /// Bytes for each graph, beyond which it forgets the ways to places that no robot is bound for.
  std::size_t cache_limit = std::size_t{256} << 20U;
};

}  // namespace mamp
