// Fleets on single lanes, where a robot that stands is a wall to all others.
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"
#include "support/quick_build.hpp"

namespace {
namespace crowded_lanes {

using namespace mamp;

/// A trunk of nodes 0 to `teeth - 1`, each with a dead end to node `teeth` more. All lanes are
/// long, and lead both ways.
RoadmapGraph comb(std::size_t teeth) {
  Roadmap site;
  for (const double y : {0, 4}) {
    for (std::size_t i = 0; i < teeth; ++i) {
      site.nodes.push_back({.at = {4 * static_cast<double>(i), y}});
    }
  }
  const auto join = [&](std::size_t a, std::size_t b) {
    site.lanes.insert(site.lanes.end(), {{a, b}, {b, a}});
  };
  for (std::size_t i = 0; i < teeth; ++i) {
    join(i, teeth + i);
    if (i > 0) join(i - 1, i);
  }
  const Robot robot{.footprint = Footprint::disc(0.3), .speed = 1, .turn_rate = 3};
  return {blank_map(site, 1), site, robot, {.reservation_cell = 0.4}};
}

Result<RoadmapGraph> first_plan(const Problem<RoadmapGraph>& problem,
                                const detail::Techniques& techniques) {
  const Settings settings{.threads = 1, .proof_time = std::chrono::seconds(0)};
  Result<RoadmapGraph> result = detail::Run<RoadmapGraph>(problem, settings, techniques).solve({});
  REQUIRE(result);
  CHECK(!validate(problem, result.plans));
  return result;
}

TEST_CASE(
    "push and swap gets robots with rounds past each other on lanes with half the nodes taken") {
  constexpr std::size_t teeth = 7;
  constexpr std::size_t robots = 7;
  const RoadmapGraph lanes = comb(teeth);
  for (std::uint64_t seed = 0; seed < (test::is_quick_build ? 50 : 3); ++seed) {
    CAPTURE(seed);
    detail::Random random(seed);
    std::vector<std::size_t> starts(2 * teeth);
    std::iota(starts.begin(), starts.end(), 0);
    std::vector<std::size_t> goals = starts;
    random.shuffle(starts.begin(), starts.end());
    random.shuffle(goals.begin(), goals.end());
    Problem<RoadmapGraph> problem;
    for (std::size_t i = 0; i < robots; ++i) {
      Round<RoadmapState> round{.release = 1000};
      if (seed % 2 == 1) round.stops.emplace_back(lanes.states_at(random.among(goals)), 500);
      problem.add_agent(lanes, lanes.state_at(starts[i], 0), lanes.states_at(goals[i]), "", round);
    }
    first_plan(problem, {.lns = false, .meta_agents = false, .ecbs = false, .polish = false});
  }
}

TEST_CASE("where short trips would park in the way, the first pass takes the long ones first") {
  constexpr std::size_t teeth = 9;
  const RoadmapGraph lanes = comb(teeth);
  Problem<RoadmapGraph> problem;
  for (std::size_t i = 0; i < 3; ++i) {
    problem.add_agent(lanes, lanes.state_at(teeth + i, 0), lanes.states_at(teeth + 6 + i));
    problem.add_agent(lanes, lanes.state_at(teeth + 3 + i, 0), lanes.states_at(3 + i));
  }
  CHECK(first_plan(problem, {.meta_agents = false, .ecbs = false, .rule_based = false})
            .statistics.repairs == 0);
}

}  // namespace crowded_lanes
}  // namespace
