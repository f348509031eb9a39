// Random shapes, and how they lie on unit squares, worked out in the plainest way.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <random>
#include <utility>
#include <vector>

#include "mamp/graphs/geometry/contact.hpp"
#include "mamp/graphs/planar_lattice.hpp"

namespace mamp::test::plain {

using Polygon = std::vector<Point>;
using Square = std::pair<int, int>;
inline constexpr double pi = std::numbers::pi;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double real(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / 4294967296.0;
  }
  int whole(int low, int high) { return static_cast<int>(std::floor(real(low, high + 1))); }

 private:
  std::mt19937 engine_;
};

inline Polygon placed(Polygon polygon, Pose pose) {
  const double cos = std::cos(pose.angle);
  const double sin = std::sin(pose.angle);
  for (Point& p : polygon) p = {pose.x + cos * p.x - sin * p.y, pose.y + sin * p.x + cos * p.y};
  return polygon;
}

/// Of the part of a polygon in the unit square about a cell, by clipping to each side in turn.
inline double area_in(Polygon polygon, Square cell) {
  for (Point& p : polygon) p = {p.x - cell.first, p.y - cell.second};
  for (int side = 0; side < 4; ++side) {
    Polygon kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Point a = polygon[i];
      const Point b = polygon[(i + 1) % polygon.size()];
      if (a.x <= 0.5) kept.push_back({-a.y, a.x});
      if ((a.x <= 0.5) != (b.x <= 0.5)) {
        kept.push_back({-(a.y + (b.y - a.y) * (0.5 - a.x) / (b.x - a.x)), 0.5});
      }
    }
    polygon = std::move(kept);
  }
  double twice = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Point from = polygon[0];
    twice += (polygon[i - 1].x - from.x) * (polygon[i].y - from.y) -
             (polygon[i - 1].y - from.y) * (polygon[i].x - from.x);
  }
  return std::abs(twice) / 2;
}

inline double distance_to(Point p, Square cell) {
  return std::hypot(std::max(0.0, std::abs(p.x - cell.first) - 0.5),
                    std::max(0.0, std::abs(p.y - cell.second) - 0.5));
}

inline double distance_to(const Polygon& polygon, Square cell) {
  if (area_in(polygon, cell) > 1e-12) return 0;
  double least = 1e9;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point a = polygon[i];
    const Point b = polygon[(i + 1) % polygon.size()];
    least = std::min(least, distance_to(a, cell));
    for (const Point corner : {Point{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}}) {
      const Point p{cell.first + corner.x - a.x, cell.second + corner.y - a.y};
      const Point d{b.x - a.x, b.y - a.y};
      const double t = std::clamp((p.x * d.x + p.y * d.y) / (d.x * d.x + d.y * d.y), 0.0, 1.0);
      least = std::min(least, std::hypot(p.x - t * d.x, p.y - t * d.y));
    }
  }
  return least;
}

/// Star-shaped, so often concave; off-centre, and of either winding.
inline Polygon random_polygon(Dice& dice) {
  const int count = dice.whole(4, 9);
  const double size = dice.real(0.3, 3);
  const Point centre{dice.real(-1.5, 1.5), dice.real(-1, 1)};
  const double winding = dice.whole(0, 1) == 0 ? 1 : -1;
  Polygon polygon;
  for (int i = 0; i < count; ++i) {
    const double angle = winding * 2 * pi * (i + dice.real(0, 0.8)) / count;
    const double radius = size * dice.real(0.15, 1);
    polygon.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return polygon;
}

}  // namespace mamp::test::plain
