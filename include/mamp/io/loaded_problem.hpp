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
#include "mamp/graphs/zone.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"

namespace mamp::io {

/// A problem, a plan and a result on any of the graphs that files can describe.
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

struct LoadedProblem {
  AnyProblem problem{};
  std::optional<Map> map{};   ///< explicit graphs have none
  Tick ticks_per_second = 1;  ///< 1 for grid4 and explicit graphs
  Warnings warnings{};
  std::vector<std::filesystem::path> files{};  ///< all that were read
  std::vector<Zone> zones{};                   ///< the agents' graphs obey them already
};

}  // namespace mamp::io

template <>
struct mamp::detail::FirstMembers<mamp::io::ProblemOptions> {
  static constexpr std::tuple value{&io::ProblemOptions::agents, &io::ProblemOptions::robot,
                                    &io::ProblemOptions::time_margin};
};
