// One way to drive a curve: between which speeds, in how many ticks, and how far along it is when.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/time.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// A curve as it lies on the lattice.
struct Track {
  int start_heading = 0;
  int end_heading = 0;
  double slowness = 1;  ///< the cost multiplier, if it counts
  CurvePath path{};

  [[nodiscard]] Point end() const { return point_of(path.back().pose); }
};

/// Progress is linear between milestones.
struct Milestone {
  double along = 0;  ///< a fraction of the track's path
  double time = 0;   ///< a fraction of the ride's duration
  double speed = 0;  ///< the highest since the last milestone, in map units a second
};

using Schedule = std::vector<Milestone>;

struct Ride {
  std::size_t track = 0;
  int start_gear = 0;
  int end_gear = 0;
  Tick duration = 0;
  Schedule schedule{};
};

/// The first milestone after the start that is at least this far along.
inline Schedule::const_iterator reaching(const Schedule& schedule, double along) {
  return std::partition_point(schedule.begin() + 1, schedule.end() - 1,
                              [&](const Milestone& at) { return at.along < along; });
}

inline double time_at(const Schedule& schedule, double along) {
  const Milestone& to = *reaching(schedule, along);
  const Milestone& from = *(&to - 1);
  return std::lerp(from.time, to.time, (along - from.along) / (to.along - from.along));
}

/// The path with a knot at each milestone, and fractions of time.
MAMP_LAZY CurvePath paced(const CurvePath& path, const Schedule& schedule) {
  CurvePath result{path.front()};
  auto next = schedule.begin() + 1;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Knot& from = path[i - 1];
    const Knot& to = path[i];
    for (; next->along < to.fraction; ++next) {
      if (next->along <= from.fraction) continue;
      const double share = (next->along - from.fraction) / (to.fraction - from.fraction);
      result.push_back({next->time, between(from.pose, to.pose, share)});
    }
    result.push_back({time_at(schedule, to.fraction), to.pose});
  }
  return result;
}

/// Whether the leg to this knot leads more than 120 degrees away from where the robot faces.
inline bool is_backwards(const CurvePath& path, std::size_t knot) {
  const Point step = step_to(path, knot);
  const auto against = [&](const Knot& end) {
    return dot(step, direction(end.pose.angle)) < -0.5 * norm(step);
  };
  return against(path[knot - 1]) || against(path[knot]);
}

inline double top_speed(const Robot& robot, const CurvePath& path, std::size_t knot) {
  return robot.reverse_speed && is_backwards(path, knot) ? *robot.reverse_speed : robot.speed;
}

/// Rounded up, and guarded so that 1000.0000001 is 1000. A double, as it may be beyond all bounds.
inline double whole_ticks(double seconds, Tick ticks_per_second) {
  return std::max(1.0,
                  std::ceil(static_cast<double>(ticks_per_second) * seconds * (1 - 1e-14) - 1e-6));
}

MAMP_LAZY Tick checked_duration(double ticks, std::size_t track) {
  if (ticks <= static_cast<double>(max_tick)) return static_cast<Tick>(ticks);
  throw Error(fmt::format("primitive {}", track),
              fmt::format("would last {:g} ticks, and the limit is {}; check speed, turn_rate, "
                          "ticks_per_second and any zones",
                          ticks, max_tick));
}

/// What a robot's rides are worked out from.
struct Driver {
  const Robot& robot;
  double step;  ///< map units a cell
  Tick ticks_per_second;
  std::vector<double> limits;  ///< of the zones, rising

  /// At one speed throughout, which is at most `limit`.
  MAMP_LAZY [[nodiscard]] Ride steady_ride(const Track& track, std::size_t number,
                                           double limit) const {
    const CurvePath& path = track.path;
    double speed = robot.speed;
    for (std::size_t i = 1; i < path.size(); ++i) {
      speed = std::min(speed, top_speed(robot, path, i));
    }
    const double length = length_of(path) * step;
    const double angle = std::abs(wrapped(path.back().pose.angle - path.front().pose.angle));
    const double seconds = std::max(length / speed, angle / robot.turn_rate);
    const double ticks = std::max(whole_ticks(seconds, ticks_per_second) * track.slowness,
                                  whole_ticks(length / limit, ticks_per_second));
    const double mean = std::min(length / ticks * static_cast<double>(ticks_per_second), limit);
    return {number, 0, 0, checked_duration(ticks, number), {{}, {1, 1, mean}}};
  }

  /// For a robot that starts and stops at once. Ride i is track i, and those for zones follow.
  MAMP_LAZY [[nodiscard]] std::vector<Ride> steady_rides(const std::vector<Track>& tracks) const {
    std::vector<Ride> rides;
    rides.reserve(tracks.size());
    for (const Track& track : tracks) {
      rides.push_back(steady_ride(track, rides.size(), robot.speed));
    }
    for (std::size_t number = 0; number < tracks.size(); ++number) {
      std::size_t quicker = number;
      for (auto limit = limits.rbegin(); limit != limits.rend(); ++limit) {
        Ride slow = steady_ride(tracks[number], number, *limit);
        if (slow.duration > rides[quicker].duration) {
          quicker = rides.size();
          rides.emplace_back();
        }
        rides[quicker] = std::move(slow);
      }
    }
    return rides;
  }
};

}  // namespace mamp::detail
