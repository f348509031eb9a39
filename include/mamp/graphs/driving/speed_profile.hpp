// The quickest way to drive a path between two given speeds, with bounded acceleration.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/driving/ride.hpp"

namespace mamp::detail {

/// Radians. Where its direction of travel jumps by more, a robot is at rest.
inline constexpr double sharpest_kink = full_turn / 12;

class SpeedProfile {
 public:
  struct Timing {
    double seconds = 0;
    Schedule schedule{};
  };

  /// The track must have a length. No speed is above `limit`.
  SpeedProfile(const Driver& driver, const Track& track, double limit)
      : acceleration_(driver.robot.acceleration.value_or(0)), most_{limit} {
    const CurvePath& path = track.path;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Point step = step_to(path, i);
      const double length = norm(step) * driver.step;
      const double angle = std::abs(path[i].pose.angle - path[i - 1].pose.angle);
      double top = top_speed(driver.robot, path, i);
      if (angle * top > driver.robot.turn_rate * length) {
        top = driver.robot.turn_rate * length / angle;
      }
      top = std::min(top / track.slowness, limit);
      legs_.push_back({path[i - 1].fraction, path[i].fraction, length, top});
      const bool kink = i > 1 && angle_between(step_to(path, i - 1), step) > sharpest_kink;
      most_.back() = kink ? 0 : std::min(most_.back(), top);
      most_.push_back(top);
    }
    make_reachable(most_);
  }

  /// The highest speeds at its two ends.
  [[nodiscard]] double most_at_start() const { return most_.front(); }
  [[nodiscard]] double most_at_end() const { return most_.back(); }

  [[nodiscard]] bool allows(double start, double end) const {
    double length = 0;
    for (const Leg& leg : legs_) length += leg.length;
    constexpr double lenience = 1 + 1e-9;
    return start <= most_at_start() * lenience && end <= most_at_end() * lenience &&
           std::abs(start * start - end * end) <= 2 * acceleration_ * length * lenience;
  }

  /// For speeds that it `allows`.
  [[nodiscard]] Timing between(double start, double end) const {
    std::vector<double> speeds = most_;
    speeds.front() = start;
    speeds.back() = end;
    make_reachable(speeds);
    Timing timing{0, {{}}};
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      drive(legs_[i], speeds[i], speeds[i + 1], timing);
    }
    for (Milestone& milestone : timing.schedule) milestone.time /= timing.seconds;
    return timing;
  }

 private:
  static constexpr double longest_gap = 0.09;   // seconds; rounding to ticks leaves it under 0.1
  static constexpr double shortest_gap = 1e-3;  // within a leg; files keep six decimals

  struct Leg {
    double from;  // fractions of the path
    double to;
    double length;
    double top;  // speed
  };

  /// Lowers the speeds at the knots until each can be reached from both of its neighbours.
  void make_reachable(std::vector<double>& speeds) const {
    const auto limit = [&](std::size_t knot, std::size_t other) {
      const double gain = 2 * acceleration_ * legs_[std::min(knot, other)].length;
      speeds[knot] = std::min(speeds[knot], std::sqrt(speeds[other] * speeds[other] + gain));
    };
    for (std::size_t i = 0; i < legs_.size(); ++i) limit(i + 1, i);
    for (std::size_t i = legs_.size(); i > 0; --i) limit(i - 1, i);
  }

  /// Speeds up, cruises, and slows down. Until `between` ends, milestones hold seconds.
  void drive(const Leg& leg, double start, double end, Timing& timing) const {
    const double free = std::sqrt((start * start + end * end) / 2 + acceleration_ * leg.length);
    const double peak = std::max({std::min(free, leg.top), start, end});
    const double up = (peak - start) / acceleration_;
    const double down = (peak - end) / acceleration_;
    const double ramps = ((start + peak) * up + (peak + end) * down) / 2;
    const double cruise = std::max(leg.length - ramps, 0.0) / peak;
    const double leg_ends = timing.seconds + up + cruise + down;
    double covered = 0;
    double highest = start;
    const auto phase = [&](double seconds, double from, double to) {
      const int parts = from == to ? 1 : static_cast<int>(std::ceil(seconds / longest_gap));
      for (int part = 1; part <= parts; ++part) {
        const double share = static_cast<double>(part) / parts;
        const double speed = std::lerp(from, to, share);
        const double time = timing.seconds + seconds * share;
        const double way = covered + (from + speed) / 2 * seconds * share;
        highest = std::max(highest, speed);
        if (std::min(time - timing.schedule.back().time, leg_ends - time) < shortest_gap) continue;
        timing.schedule.push_back({std::lerp(leg.from, leg.to, way / leg.length), time, highest});
        highest = speed;
      }
      timing.seconds += seconds;
      covered += (from + to) / 2 * seconds;
    };
    phase(up, start, peak);
    phase(cruise, peak, peak);
    phase(down, peak, end);
    timing.schedule.push_back({leg.to, timing.seconds, highest});
  }

  double acceleration_;
  std::vector<Leg> legs_;
  std::vector<double> most_;  // the speed at each knot
};

}  // namespace mamp::detail
