// A problem from a file, ready to solve.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"

namespace mamp::io {

/// A problem, a plan and a result on any of the graphs that files can describe, but roadmaps.
using AnyProblem = Problem<Grid4, PlanarLattice, ExplicitGraph>;
using AnyResult = Result<Grid4, PlanarLattice, ExplicitGraph>;
using AnyPlan = decltype(AnyResult::plans)::value_type;

struct ProblemOptions {
  std::optional<std::size_t> agents{};  ///< only the first so many
  /// For agents that name none: grid4, unicycle, pr2 or the path of a robot file. Empty is grid4.
  std::string robot{};
  std::optional<double> time_margin{};  ///< seconds; replaces the file's
  bool delay_safe = false;              ///< whatever the file says
};

template <class... Graphs>
struct Loaded {
  Problem<Graphs...> problem{};
  std::optional<Map> map{};   ///< explicit graphs have none; roadmaps without one get a blank one
  Tick ticks_per_second = 1;  ///< 1 for grid4 and explicit graphs
  Warnings warnings{};
  std::vector<std::filesystem::path> files{};  ///< all that were read
  std::vector<Zone> zones{};                   ///< the agents' graphs obey them already
};

using LoadedProblem = Loaded<Grid4, PlanarLattice, ExplicitGraph>;

}  // namespace mamp::io

namespace mamp::detail {

/// The graphs whose robots have a footprint and a trajectory of their own.
template <class Graph>
concept Planar = Among<Graph, PlanarLattice, RoadmapGraph>;

template <>
struct FirstMembers<io::ProblemOptions> {
  static constexpr std::tuple value{&io::ProblemOptions::agents, &io::ProblemOptions::robot,
                                    &io::ProblemOptions::time_margin};
};

}  // namespace mamp::detail
