// Where a planar robot is at any time.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/plan.hpp"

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
  [[nodiscard]] Pose pose_at(double seconds) const {
    if (waypoints.empty()) throw Error("trajectory", "has no waypoints");
    if (std::isnan(seconds)) throw Error("trajectory", "the time is not a number");
    const auto next =
        std::partition_point(waypoints.begin(), waypoints.end(),
                             [&](const Waypoint& at) { return at.seconds <= seconds; });
    if (next == waypoints.begin()) return next->pose;
    const Waypoint& last = *(next - 1);
    if (next == waypoints.end()) return last.pose;
    const double fraction = (seconds - last.seconds) / (next->seconds - last.seconds);
    const Pose at = detail::between(last.pose, next->pose, fraction);
    const double turned = detail::turn(last.pose.angle, next->pose.angle) * fraction;
    return {at.x, at.y, detail::wrapped(last.pose.angle + turned)};
  }

  /// The poses at 0, `period`, 2 x `period` and so on, up to the first at or after arrival.
  [[nodiscard]] std::vector<Waypoint> sample(double period) const {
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

  bool operator==(const Trajectory&) const = default;
};

namespace detail {

/// `path_of` gives a motion's knots in map coordinates, with fractions of its duration.
template <class Graph, class PathOf>
Trajectory follow(const Graph& graph, const Plan<Graph>& plan, PathOf path_of) {
  Trajectory result;
  const auto add = [&](double ticks, Pose pose) {
    result.waypoints.push_back({ticks / static_cast<double>(graph.ticks_per_second()), pose});
  };
  add(0, graph.pose(plan.start));
  Tick now = 0;
  for (const Step<Graph>& step : plan.steps) {
    const auto depart = static_cast<double>(step.depart);
    const auto arrive = static_cast<double>(step.arrive);
    if (step.depart > now) add(depart, graph.pose(step.motion.from));
    const auto path = path_of(step.motion);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      add(std::lerp(depart, arrive, path[i].fraction), path[i].pose);
    }
    add(arrive, graph.pose(step.motion.to));
    now = step.arrive;
  }
  return result;
}

}  // namespace detail

/// A plan on `grid4(map.occupancy)`: a tick is a second, and the robot keeps the map's own angle.
inline Trajectory trajectory(const Map& map, const Plan<Grid4>& plan) {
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
