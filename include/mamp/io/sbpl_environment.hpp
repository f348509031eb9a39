// SBPL's .cfg format for (x, y, heading) and (x, y) environments: a cost map with one robot's task.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/problems/misplaced.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::io {

/// An (x, y) file has no units, headings or rates: its map is `in_cells`, and the rest are
/// defaults.
struct SbplEnvironment {
  Map map;
  Pose start{};  ///< at the centre of the cell that SBPL would use
  Pose goal{};
  double speed = 1;               ///< metres a second
  double turn_rate = 1;           ///< radians a second
  std::optional<int> headings{};  ///< `NumThetaDirs`, if the file has it
};

/// What to make of cells from `cost_inscribed_thresh` up to `obsthresh`. They are a ring around
/// the obstacles that stands for the robot's size, and bar only its reference point.
enum class Inflation {
  free,     ///< for a robot with a footprint, whose size would otherwise count twice
  blocked,  ///< for a robot that is a point, such as grid4
};

/// Cells from `obsthresh` up are obstacles. The map's corner is at (0, 0), in the first row.
MAMP_DECL SbplEnvironment read_sbpl_environment(const std::filesystem::path& path,
                                                Warnings& warnings,
                                                Inflation inflation = Inflation::free);

}  // namespace mamp::io

namespace mamp::detail {

MAMP_DECL io::SbplEnvironment parse_sbpl_environment(std::string_view text, const std::string& file,
                                                     io::Warnings& warnings,
                                                     io::Inflation inflation,
                                                     Misplaced misplaced = Misplaced::refuse);

}  // namespace mamp::detail

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/sbpl_environment.hpp"
#endif
