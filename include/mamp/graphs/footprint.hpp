// The ground that a robot covers: a disc, or a simple polygon.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

inline constexpr std::size_t max_footprint_corners = 1024;

namespace detail {

/// Positive if the corners run counter-clockwise.
MAMP_DECL double signed_area(const std::vector<Point>& corners);

}  // namespace detail

/// In map units and the robot's frame: x ahead, y to the left of the point that follows the path.
class Footprint {
 public:
  /// No footprint yet; a lattice refuses it.
  Footprint() = default;

  MAMP_DECL static Footprint disc(double radius);

  /// Convex or not, in either winding, closed or not. It need not contain the origin.
  MAMP_DECL static Footprint polygon(std::vector<Point> corners);

  /// Centred, with its length along x.
  MAMP_DECL static Footprint rectangle(double length, double width);

  [[nodiscard]] bool is_disc() const { return corners_.empty(); }

  /// Of the disc, or of the least disc about the origin that holds the polygon.
  [[nodiscard]] double radius() const { return radius_; }

  /// Empty for a disc.
  [[nodiscard]] const std::vector<Point>& corners() const { return corners_; }

  bool operator==(const Footprint&) const = default;

 private:
  Footprint(double radius, std::vector<Point> corners)
      : radius_(radius), corners_(std::move(corners)) {}

  double radius_ = 0;
  std::vector<Point> corners_;
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/footprint.hpp"
#endif
