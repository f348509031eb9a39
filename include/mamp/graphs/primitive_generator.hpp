// Small sets of primitives for car-like, differential and omnidirectional robots.
//
// Each heading points at a nearby cell, so that driving straight ends on the lattice. Every curve
// is a line and an arc that meet without a kink.
#pragma once

#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

inline constexpr int min_generated_headings = 4;
inline constexpr int max_generated_headings = 128;
inline constexpr double max_turning_radius_cells = 1000;

/// Each has a step ahead, and a bend to the next heading on either side. Besides:
enum class Drive {
  ackermann,  ///< with 8 headings or more, the tightest longer bend to either side
  diff,       ///< turns on the spot
  omni        ///< turns on the spot, and slides left, right and back
};

struct GeneratorOptions {
  Drive model = Drive::diff;
  double resolution = 0.1;      ///< metres a cell
  double turning_radius = 0.5;  ///< metres; no arc is tighter
  int headings = 16;
};

/// Grouped by start heading, with as many for each. On an open map they reach every state. Only an
/// omnidirectional robot backs up unless `Robot::reverse` is set.
MAMP_DECL PrimitiveSet generate_primitives(const GeneratorOptions& options);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/primitive_generator.hpp"
#endif
