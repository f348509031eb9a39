// A scene as a still: each robot filled at its start, outlined at its goal, and its path between,
// with its stops and the places where it waits for another.
#pragma once

#include <string>

#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/view/scene.hpp"

namespace mamp {

/// Throws Error if a number in the scene is not finite, a trajectory's times fall, or a roadmap is
/// faulty.
MAMP_DECL std::string to_svg(const Scene& scene);

/// The same picture with robots that drive, in a loop, at `speed` times real time. It has no
/// script. Also throws Error unless `speed` is from 0.001 to 1e6.
MAMP_DECL std::string to_animated_svg(const Scene& scene, double speed = 1);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/view/impl/svg.hpp"
#endif
