// The two robots of Cohen et al. (2019), for maps in cells.
//
// End poses, their order and their cost multipliers are those of SBPL's unicycle_noturninplace and
// pr2_all_2.5cm_20turncost primitives. The curves to them are this library's own.
#pragma once

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

/// Drives ahead, backs up and bends, but cannot turn on the spot: 16 headings of 5 primitives.
/// A disc of radius 0.4 that moves at 1, and turns at 45 degrees, a second.
MAMP_DECL Robot unicycle();

/// As the unicycle, but also turns on the spot, slides and bends backwards: 16 headings of 13.
MAMP_DECL Robot pr2();

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/builtin_robots.hpp"
#endif
