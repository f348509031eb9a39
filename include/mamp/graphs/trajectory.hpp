// Where a planar robot is at any time.
#pragma once

#include <cstddef>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

inline constexpr std::size_t max_samples = 10'000'000;

struct Waypoint {
  double seconds = 0;
  Pose pose{};

  bool operator==(const Waypoint&) const = default;
};

/// Poses between waypoints are linear, turning the short way.
struct Trajectory {
  std::vector<Waypoint> waypoints{};  ///< from time 0 to arrival, with both ends of each wait

  [[nodiscard]] double duration() const { return waypoints.empty() ? 0 : waypoints.back().seconds; }

  /// Before its start and after its arrival, the robot stands still.
  [[nodiscard]] MAMP_DECL Pose pose_at(double seconds) const;

  /// The poses at 0, `period`, 2 x `period` and so on, up to the first at or after arrival.
  [[nodiscard]] MAMP_DECL std::vector<Waypoint> sample(double period) const;

  bool operator==(const Trajectory&) const = default;
};

/// A plan on `grid4(map.occupancy)`: a tick is a second, and the robot keeps the map's own angle.
MAMP_DECL Trajectory trajectory(const Map& map, const Plan<Grid4>& plan);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/trajectory.hpp"
#endif
