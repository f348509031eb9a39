// What calm paths avoid on a planar lattice: turning, and backing up.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "mamp/graphs/driving/ride.hpp"

namespace mamp::detail {

/// Without it turning is free, and the quickest path weaves between two headings.
inline Tick discomfort_of(const Driver& driver, const Track& track, const Ride& ride) {
  constexpr double turning_share = 0.5;  // of the time that the turn would take on the spot
  constexpr double backing_share = 1.0 / 3;
  const CurvePath& path = track.path;
  const auto duration = static_cast<double>(ride.duration);
  double turned = 0;
  double backwards = 0;  // a fraction of the path
  for (std::size_t i = 1; i < path.size(); ++i) {
    turned += std::abs(path[i].pose.angle - path[i - 1].pose.angle);
    if (is_backwards(path, i)) backwards += path[i].fraction - path[i - 1].fraction;
  }
  const double turning =
      turned / driver.robot.turn_rate * static_cast<double>(driver.ticks_per_second);
  const double ticks = turning_share * turning + backing_share * backwards * duration;
  return static_cast<Tick>(std::min(std::round(ticks), duration));
}

}  // namespace mamp::detail
