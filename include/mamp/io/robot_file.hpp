// A robot from its own file, or by its built-in name.
#pragma once

#include <filesystem>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/io/libraries/yaml_cpp.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/roadmap_file.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

MAMP_DECL Robot read_lone_robot(const std::filesystem::path& name_or_path, YamlScanner scan);

}  // namespace mamp::detail

namespace mamp::io {

/// Reads a robot file, or gives the built-in robot `unicycle` or `pr2`. One on a roadmap has no
/// primitives.
inline Robot read_robot(const std::filesystem::path& name_or_path) {
  return detail::read_lone_robot(name_or_path, detail::scan_yaml);
}

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/robot_file.hpp"
#endif
