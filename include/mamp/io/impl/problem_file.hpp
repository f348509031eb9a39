// From any file to a draft, and from a draft to agents and blocked cells.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/io/problem_file.hpp"
#include "mamp/io/problems/graph_problem.hpp"
#include "mamp/io/problems/grid_builder.hpp"
#include "mamp/io/problems/libmrp_problem.hpp"
#include "mamp/io/problems/map_problem.hpp"
#include "mamp/io/problems/planar_builders.hpp"
#include "mamp/io/problems/sbpl_problem.hpp"
#include "mamp/io/problems/ticks.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/read_document.hpp"

namespace mamp::detail {

/// The files that `document` names are relative to `path`.
inline ProblemDraft read_document_problem(Document document, const std::filesystem::path& path,
                                          const io::ProblemOptions& options,
                                          const Decoders& decoders) {
  const Element root = document.root();
  if (!root.find("agents") || !(root.find("map") || root.find("graphs") || root.find("robots"))) {
    refuse_known_document(root, "a problem");
  }
  const std::optional<Element> map = root.find("map");
  if (const auto graphs = root.find("graphs")) {
    if (map) graphs->fail("a problem has a 'map' or 'graphs', not both");
    return read_graph_problem(std::move(document), options);
  }
  if (map && map->is_mapping()) return read_libmrp_problem(root, options, decoders);
  return read_map_problem(root, path, options, decoders);
}

/// Settles what the draft's robots decide together: that they can share cells, and the tick.
inline void settle_fleet(ProblemDraft& draft) {
  const auto is_grid = [&](const AgentDraft& agent) { return !draft.kinds[agent.kind].robot; };
  const auto grid = std::find_if(draft.agents.begin(), draft.agents.end(), is_grid);
  const auto lattice = std::find_if_not(draft.agents.begin(), draft.agents.end(), is_grid);
  if (lattice == draft.agents.end()) return;
  if (grid != draft.agents.end()) {
    throw Error(draft.file, draft.place_of(*grid, grid->start),
                fmt::format("grid4, the default robot, has no size or speed, and cannot share a "
                            "map with the robot {}; give this agent a robot",
                            in_quotes(draft.kinds[lattice->kind].name)));
  }
  draft.ticks_per_second = draft.lattice.ticks_per_second;
}

inline ProblemDraft finish_draft(ProblemDraft draft, const std::filesystem::path& path,
                                 const io::ProblemOptions& options) {
  draft.files.paths.push_back(path);
  if (options.time_margin) draft.time_margin = {*options.time_margin, {"", "time margin"}};
  if (options.delay_safe) draft.delay_safe = true;
  for (const RobotKind& kind : draft.kinds) {
    io::Warnings& all = draft.warnings;
    for (const std::string& warning : kind.warnings) {
      if (std::find(all.begin(), all.end(), warning) == all.end()) all.push_back(warning);
    }
  }
  settle_fleet(draft);
  return draft;
}

MAMP_DECL ProblemDraft draft_problem(const std::filesystem::path& path,
                                     const io::ProblemOptions& options, const Decoders& decoders,
                                     Misplaced misplaced) {
  if (has_extension(path, ".map") || has_extension(path, ".scen")) {
    throw Error(file_name(path), "",
                "a MovingAI problem is a map and a scenario together: --map M.map --scen S.scen");
  }
  if (has_extension(path, ".mprim")) {
    throw Error(file_name(path), "",
                "these are SBPL primitives, not a problem; name them as a robot's 'primitives'");
  }
  if (has_extension(path, ".cfg")) {
    return finish_draft(read_sbpl_problem(path, options, decoders, misplaced), path, options);
  }
  return finish_draft(
      read_document_problem(read_document(path, decoders.yaml), path, options, decoders), path,
      options);
}

MAMP_DECL ProblemDraft draft_scenario(const std::filesystem::path& map,
                                      const std::filesystem::path& scenario,
                                      const io::ProblemOptions& options, const Decoders& decoders,
                                      Misplaced misplaced) {
  ProblemDraft draft{file_name(scenario), {decoders}};
  draft.map = io::read_movingai_map(map, draft.warnings);
  draft.files.paths.push_back(map);
  std::vector<io::ScenarioRow> rows =
      parse_movingai_scenario(read_text(scenario), draft.file, draft.map->occupancy, misplaced);
  rows.resize(agents_wanted(rows.size(), options, {draft.file}));
  for (const io::ScenarioRow& row : rows) {
    const auto at = [&](double x, double y) { return Endpoint{{x, y}, false, row.line}; };
    draft.agents.push_back({default_agent_name(draft.agents.size()), at(row.start_x, row.start_y),
                            at(row.goal_x, row.goal_y)});
  }
  draft.kinds.push_back(default_kind(options, draft.files));
  return finish_draft(std::move(draft), scenario, options);
}

inline constexpr std::size_t max_closed_cells = std::size_t{1} << 24;

inline void add_closures(ProblemDraft& draft, AgentBuilder& builder, const BlockCell& block) {
  const Tick rate = draft.ticks_per_second;
  std::size_t total = 0;
  for (const Closure& closure : draft.closures) {
    blame(closure.source, [&] {
      const Interval during{to_ticks(closure.from, rate, Rounding::down),
                            closure.until ? to_ticks(*closure.until, rate, Rounding::up) : forever};
      const std::vector<Cell> cells = builder.cells_under(closure.area);
      total += cells.size();
      if (total > max_closed_cells) {
        throw Error("",
                    fmt::format("the regions cover more than {} cells in all", max_closed_cells));
      }
      if (cells.empty()) draft.warn(closure.source.place, "the area is off the map");
      for (const Cell cell : cells) block(cell, during);
    });
  }
}

MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<Grid4> add) {
  builders.grid = std::make_unique<GridBuilder>(draft, std::move(add));
}

MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<PlanarLattice> add) {
  builders.lattices = std::make_unique<LatticeBuilder>(draft, std::move(add));
}

MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<ExplicitGraph> add) {
  builders.graphs = std::make_unique<ExplicitBuilder>(draft, std::move(add));
}

MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<RoadmapGraph> add) {
  builders.lanes = std::make_unique<LaneBuilder>(draft, std::move(add));
}

inline AgentBuilder& builder_for(const ProblemDraft& draft, const AgentDraft& agent,
                                 const AgentBuilders& builders) {
  const auto require = [&](const std::unique_ptr<AgentBuilder>& builder, const char* type) {
    if (builder) return builder.get();
    throw Error(
        draft.file, "agent " + in_quotes(agent.name),
        fmt::format(
            "needs a {0}, which this program does not load; list it, as in load_problem<{0}>",
            type));
  };
  const RobotKind& kind = draft.kinds[agent.kind];
  if (draft.graphs) return *require(builders.graphs, "ExplicitGraph");
  if (!kind.robot) return *require(builders.grid, "Grid4");
  if (kind.roadmap) return *require(builders.lanes, "RoadmapGraph");
  return *require(builders.lattices, "PlanarLattice");
}

MAMP_DECL Tick build_agents(ProblemDraft& draft, const AgentBuilders& builders,
                            const BlockCell& block) {
  std::vector<AgentBuilder*> by_kind(draft.kinds.size());
  for (const AgentDraft& agent : draft.agents)
    by_kind[agent.kind] = &builder_for(draft, agent, builders);
  for (std::size_t kind = 0; kind < by_kind.size(); ++kind) by_kind[kind]->build_graph(kind);
  for (std::size_t i = 0; i < draft.agents.size(); ++i) by_kind[draft.agents[i].kind]->add_agent(i);
  add_closures(draft, *by_kind.front(), block);
  for (const auto& [cell, begin, end] : draft.blocked) block(cell, {begin, end});
  return to_ticks(draft.time_margin, draft);
}

}  // namespace mamp::detail
