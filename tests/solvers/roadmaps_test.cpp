// Small random roadmaps against the exhaustive search. Cells and ticks are coarse, for its sake.
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mamp/graphs/roadmap_graph.hpp"
#include "solvers/judge.hpp"
#include "support/catch.hpp"
#include "support/quick_build.hpp"

namespace {
namespace small_roadmaps {

using namespace mamp;
using mamp::test::one_in;

constexpr std::uint64_t seeds = test::is_quick_build ? 60 : 3;

/// A ring through some of six spots, whose lanes may cross, with up to three more lanes.
Roadmap random_roadmap(detail::Random& random) {
  std::vector<Point> spots{{1, 1}, {3, 1}, {5, 1}, {1, 3}, {3, 3.5}, {5, 3}};
  random.shuffle(spots.begin(), spots.end());
  const std::size_t nodes = 3 + random.below<std::size_t>(3);
  Roadmap roadmap;
  for (std::size_t node = 0; node < nodes; ++node) {
    roadmap.nodes.push_back({.at = spots[node]});
    roadmap.lanes.push_back({node, (node + 1) % nodes, one_in(4, random) ? 0.6 : 1});
  }
  for (int more = random.below(4); more > 0; --more) {
    const std::size_t from = random.below(nodes);
    roadmap.lanes.push_back({from, (from + 1 + random.below(nodes - 1)) % nodes});
  }
  return roadmap;
}

Problem<RoadmapGraph> random_problem(std::uint64_t seed) {
  detail::Random random(seed);
  const Roadmap roadmap = random_roadmap(random);
  const auto any_node = [&] { return random.below(roadmap.nodes.size()); };
  const std::size_t goal = any_node();
  Problem<RoadmapGraph> problem;
  for (std::size_t agent = 0; agent < 2; ++agent) {
    const Robot robot{
        .footprint = one_in(2, random) ? Footprint::disc(0.4) : Footprint::rectangle(1, 0.4),
        .speed = 1,
        .turn_rate = 1,
        .reverse = one_in(3, random)};
    const RoadmapGraph graph(cell_map(Occupancy(7, 6)), roadmap, robot,
                             {.ticks_per_second = 2, .reservation_cell = 1});
    Round<RoadmapState> round;
    if (one_in(4, random)) round.stops.emplace_back(graph.states_at(any_node()), 2);
    const RoadmapState start = graph.state_at(agent, random.below(6));
    const std::size_t own_goal = (goal + roadmap.nodes.size() - agent) % roadmap.nodes.size();
    problem.add_agent(RoadmapGraph(graph), start, graph.states_at(own_goal), "", round);
  }
  if (one_in(3, random)) problem.block(7 + random.below<Cell>(21), {2, 12});
  problem.set_delay_safe(one_in(4, random));
  return problem;
}

TEST_CASE("small random roadmaps agree with the exhaustive search") {
  std::uint64_t solvable = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Problem<RoadmapGraph> problem = random_problem(seed);
    const auto optimum = test::ExhaustiveSearch(test::unfold(problem)).optimum();
    if (optimum) ++solvable;
    for (const test::Trial& trial : {test::Trial{}, test::Trial{.w = 1.3, .threads = 2},
                                     test::Trial{test::published(), 1.3}}) {
      CAPTURE(seed, describe(trial));
      const std::string fault = test::judge(problem, optimum, trial).fault;
      if (!fault.empty()) FAIL(fault);
    }
  }
  CHECK(solvable > seeds / 2);
}

}  // namespace small_roadmaps
}  // namespace
