// Reads a robot that is part of no problem.
#pragma once

#include <filesystem>
#include <utility>

#include "mamp/io/problems/robot_keys.hpp"
#include "mamp/io/robot_file.hpp"

namespace mamp::detail {

MAMP_DECL Robot read_lone_robot(const std::filesystem::path& name_or_path, YamlScanner scan) {
  Files files{{.yaml = scan}};
  RobotKind kind = read_robot_named(file_name(name_or_path), {}, {"", "robot"}, files);
  if (!kind.robot) throw Error("robot", "grid4 has no curves and no footprint; see mamp::grid4");
  return std::move(*kind.robot);
}

}  // namespace mamp::detail
