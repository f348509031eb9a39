// Points and poses in the plane. Angles are radians, from +x towards +y.
#pragma once

#include <cmath>
#include <numbers>

namespace mamp {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct Pose {
  double x = 0;
  double y = 0;
  double angle = 0;

  bool operator==(const Pose&) const = default;
};

namespace detail {

inline constexpr double half_turn = std::numbers::pi;
inline constexpr double full_turn = 2 * half_turn;

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::hypot(a.x, a.y); }
inline Point point_of(Pose pose) { return {pose.x, pose.y}; }
inline Point direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

inline double angle_between(Point a, Point b) {
  return std::atan2(std::abs(cross(a, b)), dot(a, b));
}

inline bool is_finite(Pose pose) {
  return std::isfinite(pose.x) && std::isfinite(pose.y) && std::isfinite(pose.angle);
}

inline bool is_positive(double value) { return std::isfinite(value) && value > 0; }

/// The same direction, within [-pi, pi].
inline double wrapped(double angle) {
  if (std::abs(angle) <= half_turn) return angle;  // these two are exact, and far quicker
  if (std::abs(angle) < full_turn) return angle - std::copysign(full_turn, angle);
  return std::remainder(angle, full_turn);
}

/// The signed turn from one angle to another, the short way.
inline double turn(double from, double to) { return wrapped(to - from); }

/// Linear in each member, so the angles must not be a wrap apart.
inline Pose between(Pose from, Pose to, double fraction) {
  return {from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction,
          from.angle + (to.angle - from.angle) * fraction};
}

/// The coordinates of someone who stands at a pose: x ahead, y to the left.
class Frame {
 public:
  explicit Frame(Pose pose) : origin_(point_of(pose)), ahead_(direction(pose.angle)) {}

  [[nodiscard]] Point rotated(Point local) const {
    return {ahead_.x * local.x - ahead_.y * local.y, ahead_.y * local.x + ahead_.x * local.y};
  }

  [[nodiscard]] Point to_world(Point local) const { return origin_ + rotated(local); }

  [[nodiscard]] Point to_local(Point world) const {
    return {dot(ahead_, world - origin_), cross(ahead_, world - origin_)};
  }

 private:
  Point origin_;
  Point ahead_;
};

}  // namespace detail
}  // namespace mamp
