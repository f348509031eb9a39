// The definitions of graphs/footprint.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

MAMP_DECL double signed_area(const std::vector<Point>& corners) {
  double twice = 0;
  for (std::size_t i = 2; i < corners.size(); ++i) {
    twice += cross(corners[i - 1] - corners[0], corners[i] - corners[0]);
  }
  return twice / 2;
}

/// 1 if `point` is left of the line from `a` to `b`, -1 if right, 0 if on it but for noise.
inline int side_of(Point a, Point b, Point point) {
  constexpr double noise = 1e-12;
  const double area = cross(b - a, point - a);
  if (std::abs(area) <= noise * norm(b - a) * norm(point - a)) return 0;
  return area > 0 ? 1 : -1;
}

inline bool segments_meet(Point a, Point b, Point c, Point d) {
  const auto lies_on = [](Point from, Point to, Point point) {
    return side_of(from, to, point) == 0 && dot(from - point, to - point) <= 0;
  };
  return (side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0) ||
         lies_on(a, b, c) || lies_on(a, b, d) || lies_on(c, d, a) || lies_on(c, d, b);
}

inline void check_simple(const std::vector<Point>& corners) {
  const std::size_t count = corners.size();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
      if (segments_meet(corners[i], corners[i + 1], corners[j], corners[(j + 1) % count])) {
        throw Error("polygon", fmt::format("crosses or touches itself: see the edges that start at "
                                           "({:g}, {:g}) and ({:g}, {:g}), and list the corners in "
                                           "order around it",
                                           corners[i].x, corners[i].y, corners[j].x, corners[j].y));
      }
    }
  }
}

}  // namespace detail

MAMP_DECL Footprint Footprint::disc(double radius) {
  if (!detail::is_positive(radius)) {
    throw Error("radius", fmt::format("must be a positive number, not {}", radius));
  }
  return {radius, {}};
}

MAMP_DECL Footprint Footprint::polygon(std::vector<Point> corners) {
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  if (corners.size() < 3 || corners.size() > max_footprint_corners) {
    throw Error("polygon", fmt::format("has {} distinct corners; it needs from 3 to {}",
                                       corners.size(), max_footprint_corners));
  }
  double reach = 0;
  double size = 0;
  for (const Point corner : corners) {
    if (!std::isfinite(detail::dot(corner, corner))) {
      throw Error("polygon", fmt::format("({}, {}) is out of range", corner.x, corner.y));
    }
    reach = std::max(reach, detail::norm(corner));
    size = std::max(size, std::hypot(corner.x - corners[0].x, corner.y - corners[0].y));
  }
  detail::check_simple(corners);
  constexpr double thinnest = 1e-9;
  if (!(std::abs(detail::signed_area(corners)) > thinnest * size * size)) {
    throw Error("polygon", "has no area");
  }
  return {reach, std::move(corners)};
}

MAMP_DECL Footprint Footprint::rectangle(double length, double width) {
  const double x = length / 2;
  const double y = width / 2;
  return polygon({{x, y}, {-x, y}, {-x, -y}, {x, -y}});
}

}  // namespace mamp
