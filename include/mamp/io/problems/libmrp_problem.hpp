// The YAML problems of libMultiRobotPlanning: a grid given by its size and obstacles.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/problems/map_problem.hpp"
#include "mamp/io/text/document.hpp"

namespace mamp::detail {

/// Other tools keep their own keys in these files, so an unknown one gets a warning, once. It is an
/// error only if its author surely meant it to count.
class ExtraKeys {
 public:
  explicit ExtraKeys(io::Warnings& warnings) : warnings_(&warnings) {}

  void pass(const Element& keys, std::initializer_list<std::string_view> known) {
    for (const auto& [key, value] : keys.entries()) {
      if (is_among(key, known)) continue;
      if (const std::string why = why_meant(keys, key, value, known); !why.empty()) {
        value.fail("unknown key " + in_quotes(key) + why);
      }
      if (seen_.insert(key).second) warnings_->push_back(value.warning("this key is ignored"));
    }
  }

 private:
  static std::string why_meant(const Element& keys, std::string_view key, const Element& value,
                               std::initializer_list<std::string_view> known) {
    constexpr auto ours = std::to_array<std::string_view>(
        {"robot", "robots", "blocked", "time_margin", "reservation_cell", "ticks_per_second"});
    if (is_among(key, ours)) return "; it needs a problem whose 'map' is a file";
    if (same_word(key, "obstacles")) return "; indent it under 'map'";
    const std::optional<std::string_view> meant = near_miss(key, known);
    if (meant && *meant != "name" && !keys.find(*meant)) return suggestion(key, known);
    return std::string(value.slip_in_key(key));
  }

  io::Warnings* warnings_;
  std::set<std::string_view> seen_;
};

/// Two other kinds of problem have the same keys.
inline void refuse_lookalikes(const Element& root) {
  const auto is_triple = [](const std::optional<Element>& value) {
    return value && value->is_list() && value->items().size() == 3;
  };
  if (const auto dimensions = root.at("map").find("dimensions"); is_triple(dimensions)) {
    dimensions->fail("expected [width, height]; mamp does not read grids in three dimensions");
  }
  const std::vector<Element> agents = root.at("agents").items();
  if (agents.empty() || !is_triple(agents[0].find("start")) || !is_triple(agents[0].find("goal"))) {
    return;
  }
  agents[0].at("start").fail(
      "expected [x, y]; with a yaw this is a CL-CBS problem, which mamp does not read");
}

inline GridState read_whole_pair(const Element& value, std::string_view shape) {
  static_cast<void>(value.numbers(2, 2, shape));
  const std::vector<Element> parts = value.items();
  for (const Element& part : parts) {
    if (part.number() == std::floor(part.number())) continue;
    part.fail(why_not_number(part.text(), "a whole number of cells"));
  }
  return {parts[0].integer(), parts[1].integer()};
}

inline Map read_libmrp_map(const Element& keys, io::Warnings& warnings) {
  const Element dimensions = keys.at("dimensions");
  const GridState size = read_whole_pair(dimensions, "[width, height]");
  Occupancy grid = blame(dimensions, [&] { return Occupancy(size.x, size.y); });
  const std::optional<Element> obstacles = keys.find("obstacles");
  bool warned = false;
  for (const Element& obstacle : obstacles ? obstacles->items() : std::vector<Element>()) {
    const GridState at = read_whole_pair(obstacle, "[x, y]");
    if (grid.contains(at.x, at.y)) {
      grid.block(at.x, at.y);
    } else if (!std::exchange(warned, true)) {
      warnings.push_back(obstacle.warning(
          fmt::format("obstacles off the {} x {} map, such as ({}, {}), are ignored", size.x,
                      size.y, at.x, at.y)));
    }
  }
  return cell_map(std::move(grid));
}

inline Endpoint read_libmrp_endpoint(const Element& value) {
  const GridState at = read_whole_pair(value, "[x, y]");
  return {{static_cast<double>(at.x), static_cast<double>(at.y)}, false, value.line()};
}

inline ProblemDraft read_libmrp_problem(const Element& root, const io::ProblemOptions& options,
                                        const Decoders& decoders) {
  ProblemDraft draft{root.file(), {decoders}};
  ExtraKeys extra(draft.warnings);
  extra.pass(root, {"map", "agents", "delay_safe"});
  extra.pass(root.at("map"), {"dimensions", "obstacles"});
  refuse_lookalikes(root);
  draft.map = read_libmrp_map(root.at("map"), draft.warnings);
  const std::vector<Element> agents = root.at("agents").items();
  const std::size_t wanted = agents_wanted(agents.size(), options, source_of(root.at("agents")));
  AgentNames names;
  for (const Element& agent : agents) {
    if (const auto goals = agent.find("potentialGoals"); goals && !agent.find("goal")) {
      goals->fail("task assignment is not supported; give each agent one 'goal'");
    }
    extra.pass(agent, {"name", "start", "goal", "stops", "release", "vanish"});
    if (draft.agents.size() == wanted) continue;
    AgentDraft read{names.next(agent)};
    read.start = read_libmrp_endpoint(agent.at("start"));
    read.goal = read_libmrp_endpoint(agent.at("goal"));
    read_round(agent, read, read_libmrp_endpoint);
    draft.agents.push_back(std::move(read));
  }
  draft.delay_safe = read_flag(root, "delay_safe");
  draft.kinds.push_back(default_kind(options, draft.files));
  return draft;
}

}  // namespace mamp::detail
