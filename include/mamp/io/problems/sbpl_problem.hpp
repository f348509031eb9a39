// An SBPL .cfg as a problem of one agent. The file has speeds, but no primitives and no footprint.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>

#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/problems/map_problem.hpp"
#include "mamp/io/problems/robot_keys.hpp"
#include "mamp/io/sbpl_environment.hpp"

namespace mamp::detail {

inline void rescale(PrimitiveSet& set, double resolution) {
  const double factor = resolution / std::exchange(set.resolution, resolution);
  for (Curve& curve : set.curves) {
    for (Pose& pose : curve.poses) pose = {pose.x * factor, pose.y * factor, pose.angle};
  }
}

/// SBPL's own robot: the file's speeds, and as near to a point as a footprint can well be.
inline void make_point_robot(Robot& robot, const io::SbplEnvironment& environment) {
  constexpr double radius_in_cells = 0.4;
  robot.footprint = Footprint::disc(radius_in_cells * environment.map.resolution);
  robot.speed = environment.speed;
  robot.turn_rate = environment.turn_rate;
}

/// A built-in name or a bare .mprim makes a point robot, which the file's inflation bars from the
/// obstacles. A robot file stays as it is, and its own footprint does that.
inline ProblemDraft read_sbpl_problem(const std::filesystem::path& path,
                                      const io::ProblemOptions& options, const Decoders& decoders,
                                      Misplaced misplaced) {
  ProblemDraft draft{file_name(path), {decoders}};
  Files& files = draft.files;
  const std::filesystem::path given = path_beside({}, options.robot);
  const bool is_mprim = has_extension(given, ".mprim");
  RobotKind kind =
      is_mprim ? RobotKind{file_name(given.stem()),
                           Robot{.primitives = io::read_mprim(files.paths.emplace_back(given)),
                                 .cost_multipliers = true},
                           {file_name(given)}}
               : default_kind(options, files);
  const bool is_builtin = kind.source.file.empty();
  const bool is_point = is_builtin || is_mprim;
  io::SbplEnvironment environment =
      parse_sbpl_environment(read_text(path, Comments::hash), draft.file, draft.warnings,
                             is_point ? io::Inflation::blocked : io::Inflation::free, misplaced);
  agents_wanted(1, options, {draft.file});

  if (kind.robot && is_builtin) rescale(kind.robot->primitives, environment.map.resolution);
  if (kind.robot && is_point) make_point_robot(*kind.robot, environment);
  const bool has_headings = !environment.map.in_cells;
  if (options.robot.empty() && has_headings) {
    draft.warn("",
               "the default robot, grid4, ignores headings and speeds; the robots pr2 and "
               "unicycle, or a .mprim file, follow them");
  }
  draft.kinds.push_back(std::move(kind));
  draft.agents.push_back(
      {default_agent_name(0), {environment.start, has_headings}, {environment.goal, has_headings}});
  draft.map = std::move(environment.map);
  return draft;
}

}  // namespace mamp::detail
