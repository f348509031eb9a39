// The YAML problems of libMultiRobotPlanning: a grid given by its size and obstacles.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/problems/map_problem.hpp"
#include "mamp/io/problems/problem_draft.hpp"
#include "mamp/io/text/document.hpp"

namespace mamp::detail {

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
  keys.allow_keys({"dimensions", "obstacles"});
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

inline ProblemDraft read_libmrp_problem(const Element& root, const io::ProblemOptions& options) {
  root.allow_keys({"map", "agents"});
  ProblemDraft draft{root.file()};
  draft.loaded.map = read_libmrp_map(root.at("map"), draft.loaded.warnings);
  const std::vector<Element> agents = root.at("agents").items();
  const std::size_t wanted = agents_wanted(agents.size(), options, source_of(root.at("agents")));
  AgentNames names;
  for (const Element& agent : agents) {
    if (const auto goals = agent.find("potentialGoals")) {
      goals->fail("task assignment is not supported; give each agent one 'goal'");
    }
    agent.allow_keys({"name", "start", "goal"});
    if (draft.agents.size() == wanted) continue;
    AgentDraft read{names.next(agent)};
    read.start = read_libmrp_endpoint(agent.at("start"));
    read.goal = read_libmrp_endpoint(agent.at("goal"));
    draft.agents.push_back(std::move(read));
  }
  draft.kinds.push_back(default_kind(options, draft.loaded.files));
  return draft;
}

}  // namespace mamp::detail
