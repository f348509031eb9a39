// The definitions of graphs/trajectory.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

MAMP_DECL Pose Trajectory::pose_at(double seconds) const {
  if (waypoints.empty()) throw Error("trajectory", "has no waypoints");
  if (std::isnan(seconds)) throw Error("trajectory", "the time is not a number");
  const auto next = std::partition_point(waypoints.begin(), waypoints.end(),
                                         [&](const Waypoint& at) { return at.seconds <= seconds; });
  if (next == waypoints.begin()) return next->pose;
  const Waypoint& last = *(next - 1);
  if (next == waypoints.end()) return last.pose;
  const double fraction = (seconds - last.seconds) / (next->seconds - last.seconds);
  const Pose at = detail::between(last.pose, next->pose, fraction);
  const double turned = detail::turn(last.pose.angle, next->pose.angle) * fraction;
  return {at.x, at.y, detail::wrapped(last.pose.angle + turned)};
}

MAMP_DECL std::vector<Waypoint> Trajectory::sample(double period) const {
  if (!detail::is_positive(period)) {
    throw Error("period", fmt::format("must be a positive number of seconds, not {}", period));
  }
  constexpr double shave = 1 - 1e-12;  // so that 0.3 s is 3 periods of 0.1 s
  const double periods = std::max(0.0, std::ceil(duration() / period * shave));
  if (!(periods < static_cast<double>(max_samples))) {
    throw Error("period", fmt::format("{:g} s gives more than {} samples over {:g} s", period,
                                      max_samples, duration()));
  }
  std::vector<Waypoint> samples(static_cast<std::size_t>(periods) + 1);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double seconds = static_cast<double>(i) * period;
    samples[i] = {seconds, pose_at(seconds)};
  }
  samples.back().pose = waypoints.back().pose;
  return samples;
}

MAMP_DECL Trajectory trajectory(const Map& map, const Plan<Grid4>& plan) {
  Trajectory result;
  const auto add = [&](Tick time, GridState at) {
    const Point centre = detail::from_grid(map.origin, map.resolution, {at.x + 0.5, at.y + 0.5});
    result.waypoints.push_back({static_cast<double>(time), {centre.x, centre.y, map.origin.angle}});
  };
  add(0, plan.start);
  Tick now = 0;
  for (const Step<Grid4>& step : plan.steps) {
    if (step.depart > now) add(step.depart, step.motion.from);
    add(step.arrive, step.motion.to);
    now = step.arrive;
  }
  return result;
}

}  // namespace mamp
