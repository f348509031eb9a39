// SBPL's .cfg format for (x, y, heading) environments: a cost map with one robot's task.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/images/map_size.hpp"
#include "mamp/io/problems/misplaced.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/tokens.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"

namespace mamp::io {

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

}  // namespace mamp::io

namespace mamp::detail {

struct SbplThresholds {
  int obstacle = 1;
  int inscribed = 1;
};

inline SbplThresholds read_sbpl_thresholds(Tokens& in) {
  SbplThresholds from;
  from.obstacle = in.label("obsthresh").integer("obsthresh", 1, 255);
  from.inscribed = in.label("cost_inscribed_thresh").integer("cost_inscribed_thresh", -1, 255);
  // A file that was never inflated may leave the threshold at 0 or -1.
  if (from.inscribed < 1) from.inscribed = from.obstacle;
  // This one only saves SBPL some footprint tests.
  in.label("cost_possibly_circumscribed_thresh").number("cost_possibly_circumscribed_thresh");
  return from;
}

/// Bounded, so that rates and lengths made from it stay finite.
inline double read_sbpl_quantity(Tokens& in, std::string_view label) {
  const double value = in.label(label).positive(label);
  if (value < 1e-9 || value > 1e9) in.fail(fmt::format("{} must be from 1e-9 to 1e9", label));
  return value;
}

inline Pose read_sbpl_pose(Tokens& in, std::string_view name, const Map& map, Misplaced misplaced) {
  in.label(fmt::format("{}(meters,rads)", name));
  const Pose pose{in.number("x"), in.number("y"), in.number("the angle")};
  const double column = std::floor(pose.x / map.resolution);
  const double row = std::floor(pose.y / map.resolution);
  if (column < 0 || column >= map.occupancy.width() || row < 0 || row >= map.occupancy.height()) {
    if (misplaced == Misplaced::keep) return pose;
    in.fail(fmt::format("the {} ({:g}, {:g}) is off the map, which is {:g} x {:g} metres", name,
                        pose.x, pose.y, map.occupancy.width() * map.resolution,
                        map.occupancy.height() * map.resolution));
  }
  return {(column + 0.5) * map.resolution, (row + 0.5) * map.resolution, pose.angle};
}

inline void read_sbpl_cells(Tokens& in, SbplThresholds from, io::Inflation inflation,
                            Occupancy& occupancy, io::Warnings& warnings) {
  const std::string place = in.label("environment").place();
  const std::string size = fmt::format("{} x {}", occupancy.width(), occupancy.height());
  std::size_t inflated = 0;
  std::size_t costly = 0;
  for (int y = 0; y < occupancy.height(); ++y) {
    for (int x = 0; x < occupancy.width(); ++x) {
      if (in.at_end()) in.fail(fmt::format("the file ends at cell ({}, {}) of {}", x, y, size));
      const int cost = in.integer("a cell's cost", 0, 255);
      if (cost >= from.obstacle ||
          (cost >= from.inscribed && inflation == io::Inflation::blocked)) {
        occupancy.block(x, y);
      } else if (cost > 0) {
        ++(cost >= from.inscribed ? inflated : costly);
      }
    }
  }
  if (!in.at_end()) in.fail("there are more cells than the discretization of " + size);

  const auto warn = [&](std::size_t cells, std::string_view cause) {
    if (cells == 0) return;
    warnings.emplace_back(Error(in.file(), place, fmt::format("{} cells {}", cells, cause)).what());
  };
  warn(inflated,
       "from cost_inscribed_thresh up to obsthresh are read as free; the robot's own footprint "
       "keeps it from the obstacles");
  warn(costly, "have a cost above 0; they are read as free, and take no longer to cross");
}

inline io::SbplEnvironment parse_sbpl_environment(std::string_view text, const std::string& file,
                                                  io::Warnings& warnings, io::Inflation inflation,
                                                  Misplaced misplaced = Misplaced::refuse) {
  Tokens in(text, file);
  const int width = in.label("discretization(cells)").integer("the width", 1, max_map_side);
  const int height = in.integer("the height", 1, max_map_side);
  if (check_map_size(width, height, file, in.place()) > in.bytes_left()) {
    in.fail(fmt::format("the file is too short for {} x {} cells", width, height));
  }
  io::SbplEnvironment world{.map = {Occupancy(width, height)}};
  if (in.accept_label("NumThetaDirs")) world.headings = in.integer("NumThetaDirs", 1, max_headings);
  const SbplThresholds thresholds = read_sbpl_thresholds(in);
  world.map.resolution = read_sbpl_quantity(in, "cellsize(meters)");
  world.speed = read_sbpl_quantity(in, "nominalvel(mpersecs)");
  world.turn_rate = half_turn / 4 / read_sbpl_quantity(in, "timetoturn45degsinplace(secs)");
  world.start = read_sbpl_pose(in, "start", world.map, misplaced);
  world.goal = read_sbpl_pose(in, "end", world.map, misplaced);
  read_sbpl_cells(in, thresholds, inflation, world.map.occupancy, warnings);
  return world;
}

}  // namespace mamp::detail

namespace mamp::io {

/// Cells from `obsthresh` up are obstacles. The map's corner is at (0, 0), in the first row.
inline SbplEnvironment read_sbpl_environment(const std::filesystem::path& path, Warnings& warnings,
                                             Inflation inflation = Inflation::free) {
  return detail::parse_sbpl_environment(detail::read_text(path, detail::Comments::hash),
                                        detail::file_name(path), warnings, inflation);
}

}  // namespace mamp::io
