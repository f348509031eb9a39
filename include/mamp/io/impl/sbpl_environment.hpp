// Reads a .cfg file's thresholds, task and cells.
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
#include "mamp/io/sbpl_environment.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/tokens.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

struct SbplThresholds {
  int obstacle = 1;
  int inscribed = 1;
};

inline SbplThresholds read_sbpl_thresholds(Tokens& in) {
  SbplThresholds from;
  from.obstacle = in.label("obsthresh").integer("obsthresh", 1, 255);
  // A file that was never inflated may leave the threshold out, or at 0 or -1.
  const int inscribed =
      in.accept_label("cost_inscribed_thresh") ? in.integer("cost_inscribed_thresh", -1, 255) : 0;
  from.inscribed = inscribed < 1 ? from.obstacle : inscribed;
  // This one only saves SBPL some footprint tests.
  if (in.accept_label("cost_possibly_circumscribed_thresh")) {
    in.number("cost_possibly_circumscribed_thresh");
  }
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

inline Pose read_sbpl_cell(Tokens& in, std::string_view name, const Occupancy& map,
                           Misplaced misplaced) {
  const int x = in.integer("x", -max_map_side, max_map_side);
  const int y = in.integer("y", -max_map_side, max_map_side);
  if (!map.contains(x, y) && misplaced == Misplaced::refuse) {
    in.fail(fmt::format("the {} ({}, {}) is off the map, which is {} x {} cells", name, x, y,
                        map.width(), map.height()));
  }
  return {static_cast<double>(x), static_cast<double>(y)};
}

/// What stands between the thresholds and the cells.
inline void read_sbpl_task(Tokens& in, io::SbplEnvironment& world, Misplaced misplaced) {
  if (in.accept_label("start(cells)")) {
    world.map = cell_map(std::move(world.map.occupancy));
    world.start = read_sbpl_cell(in, "start", world.map.occupancy, misplaced);
    world.goal = read_sbpl_cell(in.label("end(cells)"), "end", world.map.occupancy, misplaced);
    return;
  }
  world.map.resolution = read_sbpl_quantity(in, "cellsize(meters)");
  world.speed = read_sbpl_quantity(in, "nominalvel(mpersecs)");
  world.turn_rate = half_turn / 4 / read_sbpl_quantity(in, "timetoturn45degsinplace(secs)");
  world.start = read_sbpl_pose(in, "start", world.map, misplaced);
  world.goal = read_sbpl_pose(in, "end", world.map, misplaced);
}

/// A cost; nothing for the chance of an obstacle, which an (x, y) file may give as a fraction.
inline std::optional<int> read_sbpl_cost(Tokens& in, const Map& map) {
  const std::string_view word = in.word("a cell's cost");
  if (const auto cost = to_integer(word, 0, 255)) return static_cast<int>(*cost);
  const double chance = to_number(word).value_or(0);
  if (map.in_cells && chance > 0 && chance < 1) return std::nullopt;
  in.fail("a cell's cost: " + why_not_integer(word, 0, 255));
}

inline void read_sbpl_cells(Tokens& in, SbplThresholds from, io::Inflation inflation, Map& map,
                            io::Warnings& warnings) {
  Occupancy& occupancy = map.occupancy;
  const std::string place = in.label("environment").place();
  const std::string size = fmt::format("{} x {}", occupancy.width(), occupancy.height());
  std::size_t inflated = 0;
  std::size_t costly = 0;
  std::size_t uncertain = 0;
  for (int y = 0; y < occupancy.height(); ++y) {
    for (int x = 0; x < occupancy.width(); ++x) {
      if (in.at_end()) in.fail(fmt::format("the file ends at cell ({}, {}) of {}", x, y, size));
      const std::optional<int> cost = read_sbpl_cost(in, map);
      if (!cost) ++uncertain;
      if (!cost || *cost >= from.obstacle ||
          (*cost >= from.inscribed && inflation == io::Inflation::blocked)) {
        occupancy.block(x, y);
      } else if (*cost > 0) {
        ++(*cost >= from.inscribed ? inflated : costly);
      }
    }
  }
  if (!in.at_end()) in.fail("there are more cells than the discretization of " + size);

  const auto warn_of = [&](std::size_t cells, std::string_view cause) {
    if (cells > 0) warn(warnings, in.file(), place, fmt::format("{} cells {}", cells, cause));
  };
  warn_of(inflated,
          "from cost_inscribed_thresh up to obsthresh are read as free; the robot's own footprint "
          "keeps it from the obstacles");
  warn_of(costly, "have a cost above 0; they are read as free, and take no longer to cross");
  warn_of(uncertain, "give the chance of an obstacle; they are read as blocked");
}

MAMP_DECL io::SbplEnvironment parse_sbpl_environment(std::string_view text, const std::string& file,
                                                     io::Warnings& warnings,
                                                     io::Inflation inflation, Misplaced misplaced) {
  Tokens in(text, file);
  if (in.accept_label("environmentsize(meters)")) {
    throw Error(file, "", "this is an SBPL environment for a robot arm, which mamp does not read");
  }
  const int width = in.label("discretization(cells)").integer("the width", 1, max_map_side);
  const int height = in.integer("the height", 1, max_map_side);
  if (check_map_size(width, height, file, in.place()) > in.bytes_left()) {
    in.fail(fmt::format("the file is too short for {} x {} cells", width, height));
  }
  io::SbplEnvironment world{.map = {Occupancy(width, height)}};
  if (in.accept_label("NumThetaDirs")) world.headings = in.integer("NumThetaDirs", 1, max_headings);
  const SbplThresholds thresholds = read_sbpl_thresholds(in);
  read_sbpl_task(in, world, misplaced);
  read_sbpl_cells(in, thresholds, inflation, world.map, warnings);
  return world;
}

}  // namespace mamp::detail

namespace mamp::io {

MAMP_DECL SbplEnvironment read_sbpl_environment(const std::filesystem::path& path,
                                                Warnings& warnings, Inflation inflation) {
  return detail::parse_sbpl_environment(detail::read_text(path, detail::Comments::hash),
                                        detail::file_name(path), warnings, inflation);
}

}  // namespace mamp::io
