// The curves that primitives are made of, in cells: steady moves, and bends of a line and an arc.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"

namespace mamp::detail {

/// Poses of `pose_at(fraction)` that are at most half a cell and a tenth of a radian apart.
template <class PoseAt>
std::vector<Pose> sampled(double length, double fastest_turn, PoseAt pose_at) {
  const int legs = static_cast<int>(std::ceil(std::max({length / 0.5, fastest_turn / 0.1, 1.0})));
  std::vector<Pose> poses;
  for (int i = 0; i <= legs; ++i) poses.push_back(pose_at(static_cast<double>(i) / legs));
  return poses;
}

/// A straight line, a slide or a turn on the spot, from the origin.
inline std::vector<Pose> steady_move(double start_angle, Point end, double end_angle) {
  const double angle = turn(start_angle, end_angle);
  return sampled(norm(end), std::abs(angle), [&](double fraction) {
    return between({0, 0, start_angle}, {end.x, end.y, start_angle + angle}, fraction);
  });
}

/// From the origin along one direction to `end` along another. The two lines meet in a corner,
/// which the widest arc that fits rounds off.
class Bend {
 public:
  Bend(double start_angle, Point end, double end_angle)
      : start_angle_(start_angle),
        angle_(turn(start_angle, end_angle)),
        before_(cross(end, direction(end_angle)) / std::sin(angle_)),
        after_(cross(direction(start_angle), end) / std::sin(angle_)) {}

  /// From the corner to the nearer end. Only if it is positive can the bend be driven forwards.
  [[nodiscard]] double tangent() const { return std::min(before_, after_); }
  [[nodiscard]] double radius() const { return tangent() / std::tan(std::abs(angle_) / 2); }
  [[nodiscard]] double lead_in() const { return before_ - tangent(); }
  [[nodiscard]] double length() const { return std::abs(before_ - after_) + arc_length(); }

  [[nodiscard]] std::vector<Pose> poses() const {
    return sampled(length(), length() / radius(),
                   [&](double fraction) { return pose_after(fraction * length()); });
  }

 private:
  [[nodiscard]] double arc_length() const { return radius() * std::abs(angle_); }

  [[nodiscard]] Pose pose_after(double distance) const {
    const double straight = std::min(distance, lead_in());
    const double on_arc = std::min(distance - straight, arc_length());
    const double turned = angle_ * on_arc / arc_length();
    const double chord = 2 * radius() * std::sin(std::abs(turned) / 2);
    const Point at = direction(start_angle_) * straight +
                     direction(start_angle_ + turned / 2) * chord +
                     direction(start_angle_ + turned) * (distance - straight - on_arc);
    return {at.x, at.y, start_angle_ + turned};
  }

  double start_angle_;
  double angle_;
  double before_;  // from the start to the corner
  double after_;
};

inline Point end_of(const Curve& curve) {
  return {static_cast<double>(curve.dx), static_cast<double>(curve.dy)};
}

/// Adds a curve whose poses are in cells, as metres and angles from 0 to a full turn.
inline void add_curve(PrimitiveSet& set, Curve curve) {
  curve.poses.back() = {end_of(curve).x, end_of(curve).y, heading_angle(set, curve.end_heading)};
  for (Pose& pose : curve.poses) {
    pose = {pose.x * set.resolution + 0.0, pose.y * set.resolution + 0.0,  // no -0
            pose.angle - full_turn * std::floor(pose.angle / full_turn + 1e-12)};
  }
  set.curves.push_back(std::move(curve));
}

}  // namespace mamp::detail
