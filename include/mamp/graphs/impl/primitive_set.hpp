// The definitions of graphs/primitive_set.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/primitive_set.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

MAMP_DECL int nearest_heading(const std::vector<double>& headings, double angle) {
  const auto nearest = std::min_element(headings.begin(), headings.end(), [&](double a, double b) {
    return std::abs(turn(a, angle)) < std::abs(turn(b, angle));
  });
  return static_cast<int>(nearest - headings.begin());
}

/// Why a curve's first or last pose does not round to its lattice state; empty if it does.
inline std::string end_fault(const PrimitiveSet& set, const char* which, Pose pose, Point cell,
                             int heading) {
  const Point at{pose.x / set.resolution, pose.y / set.resolution};
  if (std::abs(at.x - cell.x) > 0.5 || std::abs(at.y - cell.y) > 0.5) {
    return fmt::format(
        "its {} pose ({:g}, {:g}) is at cell ({:g}, {:g}), but should be at cell ({:g}, {:g}), "
        "which is ({:g}, {:g}) at resolution {:g}",
        which, pose.x, pose.y, at.x, at.y, cell.x, cell.y, cell.x * set.resolution,
        cell.y * set.resolution, set.resolution);
  }
  const auto error = [&](int to) { return std::abs(turn(pose.angle, heading_angle(set, to))); };
  if (error(heading) <= angle_noise) return {};
  const int nearest = nearest_heading(set.headings, pose.angle);
  if (error(heading) <= error(nearest) + angle_noise) return {};
  return fmt::format(
      "its {} pose has angle {:g}, which is heading {}, but should have heading {}, at {:g}", which,
      pose.angle, nearest, heading, heading_angle(set, heading));
}

MAMP_DECL std::string curve_fault(const PrimitiveSet& set, const Curve& curve) {
  for (const int heading : {curve.start_heading, curve.end_heading}) {
    if (heading < 0 || std::cmp_greater_equal(heading, set.headings.size())) {
      return fmt::format("uses heading {}, but the {} headings are 0 to {}", heading,
                         set.headings.size(), set.headings.size() - 1);
    }
  }
  if (curve.cost_multiplier < 1 || curve.cost_multiplier > max_cost_multiplier) {
    return fmt::format("its cost multiplier is {}; it must be from 1 to {}", curve.cost_multiplier,
                       max_cost_multiplier);
  }
  if (curve.poses.size() < 2 || curve.poses.size() > max_curve_poses) {
    return fmt::format("has {} poses; it needs from 2 to {}, both ends included",
                       curve.poses.size(), max_curve_poses);
  }
  for (const Pose& pose : curve.poses) {
    if (!is_finite(pose)) return "has a pose that is not three finite numbers";
    if (std::max(std::abs(pose.x), std::abs(pose.y)) / set.resolution > max_curve_cells) {
      return fmt::format("its pose ({:g}, {:g}) is more than {} cells from its start", pose.x,
                         pose.y, max_curve_cells);
    }
  }
  const Point end{static_cast<double>(curve.dx), static_cast<double>(curve.dy)};
  const std::string fault = end_fault(set, "first", curve.poses.front(), {}, curve.start_heading);
  return fault.empty() ? end_fault(set, "last", curve.poses.back(), end, curve.end_heading) : fault;
}

MAMP_DECL void check_headings(const std::vector<double>& headings, const std::string& file) {
  if (headings.empty() || headings.size() > max_headings) {
    throw Error(
        file, "headings",
        fmt::format("there are {}; from 1 to {} are allowed", headings.size(), max_headings));
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::string place = fmt::format("heading {}", i);
    if (!(std::abs(headings[i]) <= 2 * full_turn)) {
      throw Error(file, place, fmt::format("{} is not an angle in radians", headings[i]));
    }
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      if (std::abs(turn(headings[earlier], headings[i])) <= 2 * angle_noise) {
        throw Error(file, place, fmt::format("has the same angle as heading {}", earlier));
      }
    }
  }
}

MAMP_DECL void check_primitives(const PrimitiveSet& set, const std::string& file) {
  if (!is_positive(set.resolution)) {
    throw Error(file, "resolution",
                fmt::format("must be a positive number, not {}", set.resolution));
  }
  check_headings(set.headings, file);
  if (set.curves.empty() || set.curves.size() > max_primitives) {
    throw Error(
        file, "primitives",
        fmt::format("there are {}; from 1 to {} are allowed", set.curves.size(), max_primitives));
  }
  for (std::size_t i = 0; i < set.curves.size(); ++i) {
    const Curve& curve = set.curves[i];
    if (const std::string fault = curve_fault(set, curve); !fault.empty()) {
      throw Error(file,
                  fmt::format("primitive {} (from heading {} to end pose {} {} {})", i,
                              curve.start_heading, curve.dx, curve.dy, curve.end_heading),
                  fault);
    }
  }
}

}  // namespace mamp::detail
