// The problem file's form with a map. Its places are map coordinates, and its times seconds.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/movingai_map.hpp"
#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/problems/robot_keys.hpp"
#include "mamp/io/problems/site_rules.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/sbpl_environment.hpp"

namespace mamp::detail {

/// The robot of the agents that name none.
inline RobotKind default_kind(const io::ProblemOptions& options, Files& files) {
  return read_robot_named(options.robot.empty() ? "grid4" : options.robot, {}, {"", "robot"},
                          files);
}

inline bool is_yaml_name(const std::filesystem::path& path) {
  return has_extension(path, ".yaml") || has_extension(path, ".yml");
}

/// The draft's robots must be known: grid4 is a point, which an SBPL map's inflation bars.
inline Map read_problem_map(const Element& root, const std::filesystem::path& path,
                            ProblemDraft& draft) {
  const Element name = root.at("map");
  const std::optional<Element> unknown = root.find("unknown_space");
  const bool is_free = unknown && unknown->choice({"blocked", "free"}) == 1;
  if (has_extension(path, ".map")) return io::read_movingai_map(path, draft.warnings);
  if (has_extension(path, ".cfg")) {
    const auto inflation = draft.kinds.front().robot ? io::Inflation::free : io::Inflation::blocked;
    // The file's own start and goal are not used.
    return parse_sbpl_environment(read_text(path, Comments::hash), file_name(path), draft.warnings,
                                  inflation, Misplaced::keep)
        .map;
  }
  if (!is_yaml_name(path)) {
    name.fail("expected a ROS map's .yaml file, a MovingAI .map or an SBPL .cfg, found " +
              in_quotes(name.text()));
  }
  return read_ros_files(path, draft.warnings,
                        is_free ? io::UnknownSpace::free : io::UnknownSpace::blocked, draft.files);
}

/// Only robots that keep to lanes can do without one.
inline Map map_for_roadmaps(const Element& root, const ProblemDraft& draft) {
  constexpr double margin_in_radii = 4;
  Roadmap all;
  double margin = 0;
  for (const RobotKind& kind : draft.kinds) {
    if (!kind.robot || !kind.roadmap) {
      root.fail("the key 'map' is missing; only robots with a 'roadmap' can do without it");
    }
    all.nodes.insert(all.nodes.end(), kind.roadmap->nodes.begin(), kind.roadmap->nodes.end());
    margin =
        std::max(margin, margin_in_radii * (kind.robot->footprint.radius() + kind.robot->padding));
  }
  return blame(root, [&] { return blank_map(all, margin); });
}

/// Reads each robot when an agent first uses it.
class RobotCatalogue {
 public:
  RobotCatalogue(const Element& root, std::filesystem::path file, const io::ProblemOptions& options,
                 ProblemDraft& draft)
      : file_(std::move(file)), draft_(&draft), default_(default_kind(options, files())) {
    if (const auto robots = root.find("robots")) listed_ = robots->entries();
    for (const auto& [name, value] : listed_) {
      if (!value.is_scalar()) check_robot_keys(value);
    }
  }

  /// A place in the draft's kinds.
  std::size_t kind_of(const Element& agent) {
    const std::optional<Element> name = agent.find("robot");
    const Key key = name ? Key(name->text()) : std::nullopt;
    const auto [entry, is_new] = used_.emplace(key, draft_->kinds.size());
    if (is_new) draft_->kinds.push_back(name ? read(*name) : default_);
    return entry->second;
  }

  void warn_of_unused(const io::ProblemOptions& options) const {
    const bool default_used = used_.contains(std::nullopt);
    if (!options.robot.empty() && !default_used) {
      draft_->warn("", "every agent names its robot, so the robot option is not used");
    }
    if (options.robot.empty() && default_used && used_.size() == 1 && !listed_.empty()) {
      draft_->warn("", fmt::format("no agent names a robot, so all are grid4; add 'robot: {}'",
                                   listed_.front().first));
    }
  }

 private:
  using Key = std::optional<std::string_view>;

  Files& files() { return draft_->files; }

  RobotKind read(const Element& name) {
    std::vector<std::string_view> known;
    for (const auto& [key, value] : listed_) {
      known.push_back(key);
      if (key != name.text()) continue;
      if (!value.is_scalar()) return read_robot_kind(std::string(key), value, file_, files());
      RobotKind kind = read_robot_named(value.text(), file_, source_of(value), files());
      kind.name = key;
      return kind;
    }
    const bool is_file = is_yaml_name(name.text()) || has_extension(name.text(), ".json");
    if (!is_file && !is_among(name.text(), builtin_names)) {
      known.insert(known.end(), builtin_names.begin(), builtin_names.end());
      name.fail("there is no robot " + in_quotes(name.text()) + suggestion(name.text(), known));
    }
    return read_robot_named(name.text(), file_, source_of(name), files());
  }

  std::filesystem::path file_;
  ProblemDraft* draft_;
  RobotKind default_;
  std::vector<std::pair<std::string_view, Element>> listed_;
  std::map<Key, std::size_t> used_;
};

inline Endpoint read_endpoint(const Element& value, io::Warnings& warnings) {
  const std::vector<double> at = value.numbers(2, 3, "[x, y] or [x, y, angle]");
  const Endpoint end{{at[0], at[1], at.size() == 3 ? at[2] : 0}, at.size() == 3, value.line()};
  warn_of_degrees(value, end.pose.angle, warnings);
  return end;
}

inline void read_map_agents(const Element& root, const std::filesystem::path& file,
                            const io::ProblemOptions& options, ProblemDraft& draft) {
  const std::vector<Element> agents = root.at("agents").items();
  const std::size_t wanted = agents_wanted(agents.size(), options, source_of(root.at("agents")));
  RobotCatalogue robots(root, file, options, draft);
  AgentNames names;
  for (const Element& agent : agents) {
    agent.allow_keys({"name", "robot", "start", "goal", "stops", "release", "vanish"});
    if (draft.agents.size() == wanted) continue;
    AgentDraft read{names.next(agent)};
    read.start = read_endpoint(agent.at("start"), draft.warnings);
    read.goal = read_endpoint(agent.at("goal"), draft.warnings);
    read_round(agent, read, [&](const Element& at) { return read_endpoint(at, draft.warnings); });
    read.kind = robots.kind_of(agent);
    draft.agents.push_back(std::move(read));
  }
  robots.warn_of_unused(options);
}

inline ProblemDraft read_map_problem(const Element& root, const std::filesystem::path& file,
                                     const io::ProblemOptions& options, const Decoders& decoders) {
  // A file with 'graphs' never gets here, but one that misspells the key does.
  root.allow_keys({"map", "robots", "agents", "blocked", "zones", "keepout", "speed_mask",
                   "time_margin", "delay_safe", "reservation_cell", "unknown_space",
                   "ticks_per_second", "graphs"});
  ProblemDraft draft{root.file(), {decoders}};
  const std::optional<Element> map = root.find("map");
  const std::filesystem::path path =
      map ? draft.files.paths.emplace_back(named_file(*map, file)) : "";
  if (!map && !root.find("agents")) static_cast<void>(root.at("map"));
  read_map_agents(root, file, options, draft);
  draft.map = map ? read_problem_map(root, path, draft) : map_for_roadmaps(root, draft);
  read_site_rules(root, file, draft);
  draft.time_margin = read_time(root, "time_margin");
  draft.delay_safe = read_flag(root, "delay_safe");
  const std::optional<Element> size = root.find("reservation_cell");
  const std::optional<Element> ticks = root.find("ticks_per_second");
  if (size) draft.lattice.reservation_cell = size->positive();
  if (ticks) draft.lattice.ticks_per_second = ticks->integer<Tick>(1, max_ticks_per_second);
  if ((size || ticks) && !draft.kinds.front().robot) {
    draft.warn((size ? size : ticks)->place(), "grid4 has no use for this key");
  }
  return draft;
}

}  // namespace mamp::detail
