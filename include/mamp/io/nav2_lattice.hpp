// The JSON files of primitives for Nav2's state lattice planner.
#pragma once

#include <filesystem>

#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

class Element;

MAMP_DECL PrimitiveSet parse_nav2_lattice(const Element& root);

}  // namespace mamp::detail

namespace mamp::io {

/// The curves keep the file's order. Reversing is not in the file: see `Robot::reverse`.
MAMP_DECL PrimitiveSet read_nav2_lattice(const std::filesystem::path& path);

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/nav2_lattice.hpp"
#endif
