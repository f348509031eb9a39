// SBPL's .mprim format for motion primitives, with uniform or listed headings.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

MAMP_DECL PrimitiveSet parse_mprim(std::string_view text, const std::string& file);

/// The radius of a curve's tightest arc, positive when steering left. As in SBPL's files, it is 0
/// for a straight line or a turn on the spot.
MAMP_DECL double signed_turning_radius(const Curve& curve);

}  // namespace mamp::detail

namespace mamp::io {

/// The curves keep the file's order and poses. Fillers, with multiplier 0, are left out.
MAMP_DECL PrimitiveSet read_mprim(const std::filesystem::path& path);

/// Text that reads back as exactly this set. Headings are listed unless they are evenly spaced.
MAMP_DECL std::string to_mprim(const PrimitiveSet& set);

/// Writes the file whole or not at all.
MAMP_DECL void write_mprim(const std::filesystem::path& path, const PrimitiveSet& set);

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/mprim.hpp"
#endif
