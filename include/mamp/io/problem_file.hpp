// Loads a problem from any of the files that can hold one. docs/files.md has the formats.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/problems/graph_problem.hpp"
#include "mamp/io/problems/libmrp_problem.hpp"
#include "mamp/io/problems/map_problem.hpp"
#include "mamp/io/problems/problem_builder.hpp"
#include "mamp/io/problems/sbpl_problem.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/read_document.hpp"

namespace mamp {
namespace detail {

/// The files that `document` names are relative to `path`.
inline ProblemDraft read_document_problem(const Document& document,
                                          const std::filesystem::path& path,
                                          const io::ProblemOptions& options) {
  const Element root = document.root();
  if (!root.find("agents") || !(root.find("map") || root.find("graphs") || root.find("robots"))) {
    refuse_known_document(root, "a problem");
  }
  const std::optional<Element> map = root.find("map");
  if (const auto graphs = root.find("graphs")) {
    if (map) graphs->fail("a problem has a 'map' or 'graphs', not both");
    return read_graph_problem(root, options);
  }
  if (map && map->is_mapping()) return read_libmrp_problem(root, options);
  return read_map_problem(root, path, options);
}

inline ProblemDraft finish_draft(ProblemDraft draft, const std::filesystem::path& path,
                                 const io::ProblemOptions& options) {
  draft.loaded.files.push_back(path);
  if (options.time_margin) draft.time_margin = {*options.time_margin, {"", "time margin"}};
  if (options.delay_safe) draft.loaded.problem.set_delay_safe();
  for (const RobotKind& kind : draft.kinds) {
    io::Warnings& all = draft.loaded.warnings;
    for (const std::string& warning : kind.warnings) {
      if (std::find(all.begin(), all.end(), warning) == all.end()) all.push_back(warning);
    }
  }
  settle_fleet(draft);
  return draft;
}

inline ProblemDraft draft_problem(const std::filesystem::path& path,
                                  const io::ProblemOptions& options,
                                  Misplaced misplaced = Misplaced::refuse) {
  if (has_extension(path, ".map") || has_extension(path, ".scen")) {
    throw Error(file_name(path), "",
                "a MovingAI problem is a map and a scenario together: --map M.map --scen S.scen");
  }
  if (has_extension(path, ".mprim")) {
    throw Error(file_name(path), "",
                "these are SBPL primitives, not a problem; name them as a robot's 'primitives'");
  }
  if (has_extension(path, ".cfg")) {
    return finish_draft(read_sbpl_problem(path, options, misplaced), path, options);
  }
  return finish_draft(read_document_problem(read_document(path), path, options), path, options);
}

inline ProblemDraft draft_scenario(const std::filesystem::path& map,
                                   const std::filesystem::path& scenario,
                                   const io::ProblemOptions& options,
                                   Misplaced misplaced = Misplaced::refuse) {
  ProblemDraft draft{file_name(scenario)};
  draft.loaded.map = io::read_movingai_map(map, draft.loaded.warnings);
  draft.loaded.files.push_back(map);
  std::vector<io::ScenarioRow> rows = parse_movingai_scenario(
      read_text(scenario), draft.file, draft.loaded.map->occupancy, misplaced);
  rows.resize(agents_wanted(rows.size(), options, {draft.file}));
  for (const io::ScenarioRow& row : rows) {
    const auto at = [&](double x, double y) { return Endpoint{{x, y}, false, row.line}; };
    draft.agents.push_back({default_agent_name(draft.agents.size()), at(row.start_x, row.start_y),
                            at(row.goal_x, row.goal_y)});
  }
  draft.kinds.push_back(default_kind(options, draft.loaded.files));
  return finish_draft(std::move(draft), scenario, options);
}

template <class Graph>
const char* graph_name() {
  if constexpr (std::same_as<Graph, RoadmapGraph>) return "RoadmapGraph";
  if constexpr (std::same_as<Graph, PlanarLattice>) return "PlanarLattice";
  return std::same_as<Graph, Grid4> ? "Grid4" : "ExplicitGraph";
}

/// Refuses an agent whose graph is of another type.
template <class... Graphs>
io::Loaded<Graphs...> narrowed(FullyLoaded all, const std::string& file) {
  io::Loaded<Graphs...> loaded{{},
                               std::move(all.map),
                               all.ticks_per_second,
                               std::move(all.warnings),
                               std::move(all.files),
                               std::move(all.zones)};
  for (const auto& any : all.problem.agents()) {
    visit_one(any, [&]<class Graph>(const Agent<Graph>& agent) {
      if constexpr (Among<Graph, Graphs...>) {
        loaded.problem.add_agent(agent.graph, agent.start, agent.goals, agent.name, agent.round);
      } else {
        throw Error(
            file, "agent " + in_quotes(agent.name),
            fmt::format(
                "needs a {0}, which this program does not load; list it, as in load_problem<{0}>",
                graph_name<Graph>()));
      }
    });
  }
  for (const auto& [cell, begin, end] : all.problem.blocked()) {
    loaded.problem.block(cell, {begin, end});
  }
  loaded.problem.set_time_margin(all.problem.time_margin());
  loaded.problem.set_delay_safe(all.problem.delay_safe());
  return loaded;
}

}  // namespace detail

namespace io {

/// Reads a problem file in YAML or JSON, a libMultiRobotPlanning file or an SBPL .cfg. List the
/// types of graph that your program handles: Grid4, PlanarLattice, ExplicitGraph or RoadmapGraph.
template <class Graph, class... Graphs>
Loaded<Graph, Graphs...> load_problem(const std::filesystem::path& path,
                                      const ProblemOptions& options = {}) {
  return detail::narrowed<Graph, Graphs...>(
      detail::build_problem(detail::draft_problem(path, options)), detail::file_name(path));
}

/// The same, for the first three.
inline LoadedProblem load_problem(const std::filesystem::path& path,
                                  const ProblemOptions& options = {}) {
  return load_problem<Grid4, PlanarLattice, ExplicitGraph>(path, options);
}

/// Reads a MovingAI map and scenario.
template <class Graph, class... Graphs>
Loaded<Graph, Graphs...> load_scenario(const std::filesystem::path& map,
                                       const std::filesystem::path& scenario,
                                       const ProblemOptions& options = {}) {
  return detail::narrowed<Graph, Graphs...>(
      detail::build_problem(detail::draft_scenario(map, scenario, options)),
      detail::file_name(scenario));
}

inline LoadedProblem load_scenario(const std::filesystem::path& map,
                                   const std::filesystem::path& scenario,
                                   const ProblemOptions& options = {}) {
  return load_scenario<Grid4, PlanarLattice, ExplicitGraph>(map, scenario, options);
}

}  // namespace io
}  // namespace mamp
