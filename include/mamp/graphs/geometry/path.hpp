// The path that a robot really follows along a curve. Durations, sweeps and trajectories are all
// taken from it, so they agree.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

struct Knot {
  double fraction = 0;  // of the motion's duration
  Pose pose;            // in cells from the start cell's centre; angles never wrap
};

/// Linear between knots. Fractions rise from 0 to 1, and both ends are lattice states exactly.
using CurvePath = std::vector<Knot>;

/// Cells that a file may be off by for having few decimals.
inline constexpr double position_noise = 0.005;

inline Point step_to(const CurvePath& path, std::size_t knot) {
  return point_of(path[knot].pose) - point_of(path[knot - 1].pose);
}

inline double length_of(const CurvePath& path) {
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += norm(step_to(path, i));
  return length;
}

/// A square that faces 1.5708 would reach into the walls of a corridor that it fits.
inline std::vector<double> exact_headings(std::vector<double> headings) {
  constexpr double eighth = full_turn / 8;
  for (double& heading : headings) {
    const double exact = std::round(heading / eighth) * eighth;
    if (std::abs(heading - exact) <= angle_noise) heading = exact;
  }
  return headings;
}

/// The poses in cells, unwrapped. At constant speed, inner poses that make no headway get no time.
MAMP_LAZY CurvePath distinct_knots(const Curve& curve, double resolution, double start_angle) {
  CurvePath path;
  double angle = start_angle;
  for (const Pose& pose : curve.poses) {
    angle += turn(angle, pose.angle);
    const Point at{pose.x / resolution, pose.y / resolution};
    const auto repeats = [&] { return norm(at - point_of(path.back().pose)) < 2 * position_noise; };
    if (&pose == &curve.poses.back()) {
      while (path.size() > 1 && repeats()) path.pop_back();
    } else if (!path.empty() && repeats()) {
      continue;
    }
    path.push_back({0, {at.x, at.y, angle}});
  }
  return path;
}

inline void pace_evenly(CurvePath& path) {
  const double length = length_of(path);
  double covered = 0;
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    covered += norm(step_to(path, i));
    path[i].fraction = covered / length;
  }
  path.back().fraction = 1;
}

/// How far the line of travel itself turns. A change to reverse gear is no turn.
inline double steered_angle(const CurvePath& path) {
  double total = 0;
  for (std::size_t i = 2; i < path.size(); ++i) {
    const Point before = step_to(path, i - 1);
    const Point after = step_to(path, i);
    total += std::remainder(std::atan2(cross(before, after), dot(before, after)), half_turn);
  }
  return total;
}

/// Makes a spin the long way round a steady turn the short way. A robot that drives a loop keeps
/// its angles.
inline void shorten_spin(CurvePath& path, Pose first, Pose& last) {
  const double given = last.angle - first.angle;
  const double shortest = wrapped(given);
  if (std::abs(given) <= half_turn + angle_noise) return;
  const double steered = steered_angle(path);
  if (std::abs(steered - given) < half_turn / 2) return;
  last.angle = first.angle + shortest;
  for (Knot& knot : path) knot.pose.angle = first.angle + shortest * knot.fraction;
}

/// Spreads the errors of both ends over the whole path.
inline void pin_ends(CurvePath& path, Pose first, Pose last) {
  const Pose given_first = path.front().pose;
  const Pose given_last = path.back().pose;
  for (auto& [fraction, pose] : path) {
    const Pose wanted = between(first, last, fraction);
    const Pose given = between(given_first, given_last, fraction);
    pose = {pose.x + (wanted.x - given.x), pose.y + (wanted.y - given.y),
            pose.angle + (wanted.angle - given.angle)};
  }
  path.front().pose = first;
  path.back().pose = last;
}

inline bool is_straight(const CurvePath& path) {
  return std::all_of(path.begin(), path.end(), [&](const Knot& knot) {
    const Pose ideal = between(path.front().pose, path.back().pose, knot.fraction);
    return norm(point_of(ideal) - point_of(knot.pose)) <= position_noise &&
           std::abs(ideal.angle - knot.pose.angle) <= 2 * angle_noise;
  });
}

/// Cuts each leg of the path into `parts(from, to)` equal ones.
template <class Parts>
CurvePath subdivided(const CurvePath& path, Parts parts) {
  CurvePath result{path.front()};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Knot& from = path[i - 1];
    const Knot& to = path[i];
    const int count = static_cast<int>(parts(from.pose, to.pose));
    for (int part = 1; part < count; ++part) {
      const double share = static_cast<double>(part) / count;
      result.push_back(
          {std::lerp(from.fraction, to.fraction, share), between(from.pose, to.pose, share)});
    }
    result.push_back(to);
  }
  return result;
}

/// `set` must have passed `check_primitives`.
MAMP_LAZY CurvePath path_of(const PrimitiveSet& set, const Curve& curve) {
  const Pose first{0, 0, heading_angle(set, curve.start_heading)};
  CurvePath path = distinct_knots(curve, set.resolution, first.angle);
  const double reached = path.back().pose.angle;
  Pose last{static_cast<double>(curve.dx), static_cast<double>(curve.dy),
            reached + turn(reached, heading_angle(set, curve.end_heading))};
  pace_evenly(path);
  shorten_spin(path, first, last);
  pin_ends(path, first, last);
  pace_evenly(path);
  if (is_straight(path)) path = {path.front(), path.back()};
  // Well under half a turn a leg, so that "the short way" is clear to whoever reads a trajectory.
  return subdivided(
      path, [](Pose from, Pose to) { return std::ceil(std::abs(to.angle - from.angle) / 2); });
}

/// Appends each curve driven backwards: the same positions, facing the other way.
MAMP_LAZY void add_reversed(PrimitiveSet& set) {
  std::vector<int> opposite;
  for (const double angle : set.headings) {
    opposite.push_back(nearest_heading(set.headings, angle + half_turn));
    if (std::abs(turn(angle + half_turn, heading_angle(set, opposite.back()))) > 10 * angle_noise) {
      throw Error("reverse", fmt::format("needs an opposite for every heading, and heading {} (at "
                                         "{:g}) has none",
                                         opposite.size() - 1, angle));
    }
  }
  const std::size_t count = set.curves.size();
  for (std::size_t i = 0; i < count; ++i) {
    Curve curve = set.curves[i];
    curve.start_heading = opposite[static_cast<std::size_t>(curve.start_heading)];
    curve.end_heading = opposite[static_cast<std::size_t>(curve.end_heading)];
    for (Pose& pose : curve.poses) pose.angle += half_turn;
    set.curves.push_back(std::move(curve));
  }
}

}  // namespace mamp::detail
