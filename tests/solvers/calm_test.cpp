// What the default solver prefers within the bound.
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {
namespace calmness {

using namespace mamp;

/// From place 0 to place 3: over cobbles at 1, or over a smooth floor at 2.
struct TwoWays {
  using State = int;
  struct Motion {
    State from, to;
  };

  Tick smooth = 0;  // ticks for each half
  Tick cobbles = 5;
  State cobbled = 1;

  static std::vector<Cell> cells(State place) { return {place}; }
  static std::vector<Motion> motions(State place) {
    if (place == 0) return {{0, 1}, {0, 2}};
    return std::vector<Motion>(place == 3 ? 0 : 1, {place, 3});
  }
  [[nodiscard]] Tick duration(const Motion& m) const {
    return m.from == 2 || m.to == 2 ? smooth : 10;
  }
  [[nodiscard]] std::vector<Sweep> sweeps(const Motion& m) const {
    return {{m.to, 0, duration(m)}};
  }
  [[nodiscard]] Tick discomfort(const Motion& m) const { return m.from == cobbled ? cobbles : 0; }
};

template <class Graph>
Plan<Graph> lone_plan(const Graph& graph, typename Graph::State start, const auto& goal,
                      const Settings& settings) {
  Problem<Graph> problem;
  problem.add_agent(graph, start, goal);
  const Result<Graph> result = solve(problem, settings);
  REQUIRE(result.status == Status::solved);
  REQUIRE_FALSE(validate(problem, result.plans));
  return result.plans[0];
}

PlanarLattice open_floor(bool reverse) {
  return {{{220, 60}, 0.1},
          {.primitives = generate_primitives({}),
           .footprint = Footprint::disc(0.1),
           .speed = 0.5,
           .reverse = reverse}};
}

TEST_CASE("a graph's discomfort is avoided where the bound allows, and breaks ties at w = 1") {
  const auto via = [](Tick smooth, const Settings& settings) {
    return lone_plan(TwoWays{smooth}, 0, 3, settings).steps.at(0).motion.to;
  };
  CHECK(via(12, {}) == 2);
  CHECK(via(13, {}) == 1);
  CHECK(via(12, {.suboptimality = 1.1}) == 1);
  CHECK(via(12, {.suboptimality = 1}) == 1);
  CHECK(via(10, {.suboptimality = 1}) == 2);
  CHECK(lone_plan(TwoWays{10, 5, 2}, 0, 3, {.suboptimality = 1}).steps.at(0).motion.to == 1);
  CHECK(via(12, {.improve = true}) == 1);
  CHECK(via(12, {.calm = false}) == 1);
  CHECK_THROWS_WITH(lone_plan(TwoWays{10, -1}, 0, 3, {}),
                    ContainsSubstring("from state 1 to state 3: has a discomfort of -1"));
}

TEST_CASE("a robot between two headings does not weave") {
  const PlanarLattice lattice = open_floor(false);
  const auto bends = [](const Plan<PlanarLattice>& plan) {
    return std::count_if(plan.steps.begin(), plan.steps.end(), [](const auto& step) {
      return step.motion.from.heading != step.motion.to.heading;
    });
  };
  const auto calm = lone_plan(lattice, {10, 10, 0}, PlanarState{190, 55, 0},
                              {.suboptimality = GENERATE(1.04, 1.5)});
  const auto quick = lone_plan(lattice, {10, 10, 0}, PlanarState{190, 55, 0}, {.calm = false});
  CHECK(bends(quick) > 20);
  CHECK(bends(calm) <= 8);
  CHECK(calm.arrival() <= quick.arrival() * 103 / 100);
}

TEST_CASE("a robot goes as calmly round a long closure as round a wall") {
  const PlanarLattice lattice = open_floor(false);
  const auto cost = [&](Tick opens) {
    Problem<PlanarLattice> problem;
    problem.add_agent(lattice, {10, 10, 0}, {190, 15, 0});
    for (const Cell cell : lattice.cells_under(Footprint::rectangle(0.4, 9), {10, 0})) {
      problem.block(cell, {0, opens});
    }
    const auto result = solve(problem);
    REQUIRE(result.status == Status::solved);
    return static_cast<double>(result.cost);
  };
  CHECK(cost(100'000) == Approx(cost(forever)).epsilon(0.01));
}

TEST_CASE("a robot turns round for a long way, and backs up for a short one") {
  const PlanarLattice lattice = open_floor(true);
  const auto backwards = [&](int cells) {
    const auto plan = lone_plan(lattice, {10, 20, 8}, lattice.states_at(10 + cells, 20), {});
    return std::count_if(plan.steps.begin(), plan.steps.end(),
                         [](const auto& step) { return step.motion.primitive >= 80; });
  };
  CHECK(backwards(200) < 10);
  CHECK(backwards(10) == 10);
}

TEST_CASE("an agent that must let others pass its goal waits, and then moves once") {
  const Grid4 grid = grid4({5, 8});
  Problem<Grid4> problem;
  problem.add_agent(grid, {1, 4}, {2, 4});
  for (int i = 0; i < 3; ++i) problem.add_agent(grid, {2, i}, {2, 5 + i});
  const auto result = solve(problem, {.suboptimality = GENERATE(1.0, 1.5)});
  REQUIRE(result.status == Status::solved);
  CHECK(result.plans[0].steps.size() == 1);
}

}  // namespace calmness
}  // namespace
