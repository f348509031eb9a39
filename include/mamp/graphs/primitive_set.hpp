// The motion primitives of a planar robot as curves, before they have a footprint or a speed.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

inline constexpr std::size_t max_headings = 1024;
inline constexpr std::size_t max_primitives = 100'000;
inline constexpr std::size_t max_curve_poses = 10'000;  ///< in one primitive
inline constexpr int max_curve_cells = 4096;            ///< from its start, along either axis
inline constexpr int max_cost_multiplier = 1'000'000;

struct Curve {
  int start_heading = 0;  ///< a place in `PrimitiveSet::headings`
  int dx = 0;             ///< cells
  int dy = 0;
  int end_heading = 0;
  int cost_multiplier = 1;
  std::vector<Pose> poses{};  ///< metres from the start cell's centre, both ends included

  bool operator==(const Curve&) const = default;
};

struct PrimitiveSet {
  double resolution = 1;  ///< metres a cell
  std::vector<double> headings{};
  std::vector<Curve> curves{};

  bool operator==(const PrimitiveSet&) const = default;
};

namespace detail {

/// Radians that a file may be off by for having few decimals.
inline constexpr double angle_noise = 1e-4;

inline double heading_angle(const PrimitiveSet& set, int heading) {
  return set.headings[static_cast<std::size_t>(heading)];
}

/// The first of the headings that are nearest to an angle.
MAMP_DECL int nearest_heading(const std::vector<double>& headings, double angle);

/// What is wrong with a curve; empty if nothing is.
MAMP_DECL std::string curve_fault(const PrimitiveSet& set, const Curve& curve);

MAMP_DECL void check_headings(const std::vector<double>& headings, const std::string& file);

/// Refuses a set that no lattice can be made of. `file` is for the message, which counts
/// primitives from 0. Ends may be off as far as they still round to their cell and heading.
MAMP_DECL void check_primitives(const PrimitiveSet& set, const std::string& file = {});

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/primitive_set.hpp"
#endif
