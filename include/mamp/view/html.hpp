// A scene as one web page that plays it, and needs no other file and no network.
#pragma once

#include <string>

#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/view/scene.hpp"

namespace mamp {

/// Throws Error if a number in the scene is not finite, a trajectory's times fall, or a roadmap is
/// faulty.
MAMP_DECL std::string to_html(const Scene& scene);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/view/impl/html.hpp"
#endif
