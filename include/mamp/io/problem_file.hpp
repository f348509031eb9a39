// Loads a problem from any of the files that can hold one. docs/files.md has the formats.
#pragma once

#include <filesystem>
#include <memory>
#include <type_traits>
#include <utility>

#include "mamp/graphs/region.hpp"
#include "mamp/io/libraries/all.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/nav2_masks.hpp"
#include "mamp/io/problems/agent_builder.hpp"
#include "mamp/io/problems/misplaced.hpp"
#include "mamp/io/problems/problem_draft.hpp"
#include "mamp/io/robot_file.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/sbpl_environment.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

MAMP_DECL ProblemDraft draft_problem(const std::filesystem::path& path,
                                     const io::ProblemOptions& options, const Decoders& decoders,
                                     Misplaced misplaced = Misplaced::refuse);

MAMP_DECL ProblemDraft draft_scenario(const std::filesystem::path& map,
                                      const std::filesystem::path& scenario,
                                      const io::ProblemOptions& options, const Decoders& decoders,
                                      Misplaced misplaced = Misplaced::refuse);

/// Null for a type of graph that the program does not load.
struct AgentBuilders {
  std::unique_ptr<AgentBuilder> grid;
  std::unique_ptr<AgentBuilder> lattices;
  std::unique_ptr<AgentBuilder> graphs;
  std::unique_ptr<AgentBuilder> lanes;
};

MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<Grid4> add);
MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<PlanarLattice> add);
MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<ExplicitGraph> add);
MAMP_DECL void enlist(AgentBuilders& builders, ProblemDraft& draft, AddAgent<RoadmapGraph> add);

/// Refuses an agent whose type of graph has no builder. Returns the time margin.
MAMP_DECL Tick build_agents(ProblemDraft& draft, const AgentBuilders& builders,
                            const BlockCell& block);

template <class... Graphs>
io::Loaded<Graphs...> build_problem(ProblemDraft draft) {
  Problem<Graphs...> problem;
  AgentBuilders builders;
  const auto load = [&]<class Graph>(std::type_identity<Graph>) {
    // A program may list a type of its own, for agents that it adds itself.
    if constexpr (Among<Graph, Grid4, PlanarLattice, ExplicitGraph, RoadmapGraph>) {
      enlist(builders, draft, AddAgent<Graph>([&](const Agent<Graph>& agent) {
               problem.add_agent(agent.graph, agent.start, agent.goals, agent.name, agent.round);
             }));
    }
  };
  (load(std::type_identity<Graphs>{}), ...);
  const auto block = [&](Cell cell, Interval during) { problem.block(cell, during); };
  problem.set_time_margin(build_agents(draft, builders, block));
  problem.set_delay_safe(draft.delay_safe);
  return {std::move(problem),        std::move(draft.map),         draft.ticks_per_second,
          std::move(draft.warnings), std::move(draft.files.paths), std::move(draft.zones)};
}

}  // namespace mamp::detail

namespace mamp::io {

/// Reads a problem file in YAML or JSON, a libMultiRobotPlanning file or an SBPL .cfg. List the
/// types of graph that your program handles: Grid4, PlanarLattice, ExplicitGraph or RoadmapGraph.
template <class Graph, class... Graphs>
Loaded<Graph, Graphs...> load_problem(const std::filesystem::path& path,
                                      const ProblemOptions& options = {}) {
  return detail::build_problem<Graph, Graphs...>(
      detail::draft_problem(path, options, detail::all_decoders()));
}

/// The same, for the first three. A template only so that a source which does not call it does not
/// compile it.
template <int = 0>
LoadedProblem load_problem(const std::filesystem::path& path, const ProblemOptions& options = {}) {
  return load_problem<Grid4, PlanarLattice, ExplicitGraph>(path, options);
}

/// Reads a MovingAI map and scenario.
template <class Graph, class... Graphs>
Loaded<Graph, Graphs...> load_scenario(const std::filesystem::path& map,
                                       const std::filesystem::path& scenario,
                                       const ProblemOptions& options = {}) {
  return detail::build_problem<Graph, Graphs...>(
      detail::draft_scenario(map, scenario, options, detail::all_decoders()));
}

template <int = 0>
LoadedProblem load_scenario(const std::filesystem::path& map, const std::filesystem::path& scenario,
                            const ProblemOptions& options = {}) {
  return load_scenario<Grid4, PlanarLattice, ExplicitGraph>(map, scenario, options);
}

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/problem_file.hpp"
#endif
