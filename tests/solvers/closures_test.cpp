// Closures in bounds and heuristics, and the promises on ticks and limits. Effort is counted in
// expansions, not timed.
#include "mamp/model/closures.hpp"

#include <cstddef>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/search/single_agent.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

using mamp::forever;
using mamp::Grid4;
using mamp::Status;
using mamp::Tick;

/// Two rooms, with doors at (20, 5) and (20, 35). The trip is 20 steps, or 80 by the far door.
struct TwoDoors {
  mamp::Occupancy map = [] {
    mamp::Occupancy rooms(41, 41);
    for (int y = 0; y < 41; ++y) {
      if (y != 5 && y != 35) rooms.block(20, y);
    }
    return rooms;
  }();
  Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;

  TwoDoors() { problem.add_agent(grid, {10, 5}, {30, 5}); }

  /// Flooding one room would take 800 expansions.
  void check_optimum_without_flood(Tick optimum) const {
    const auto result = mamp::solve(problem, {.suboptimality = 1});
    REQUIRE(result.status == Status::solved);
    CHECK(!mamp::validate(problem, result.plans));
    CHECK(result.cost == optimum);
    CHECK(result.statistics.low_level_expansions < 200);
  }
};

/// The whole numbers, each a cell.
struct EndlessLine {
  using State = mamp::Cell;
  struct Motion {
    State to;
  };

  static std::vector<mamp::Cell> cells(State state) { return {state}; }
  static std::vector<State> predecessors(State state) { return {state - 1, state + 1}; }
  static std::vector<Motion> motions(State state) { return {{state - 1}, {state + 1}}; }
  static Tick duration(const Motion& /*motion*/) { return 1; }
  static std::vector<mamp::Sweep> sweeps(const Motion& motion) { return {{motion.to, 0, 1}}; }
};

}  // namespace

TEST_CASE("closures round a start end the search in a graph without end") {
  mamp::Problem<EndlessLine> problem;
  problem.add_agent(EndlessLine{}, 0, 20);
  const Tick closes = GENERATE(0, 1);
  const Tick opens = GENERATE(Tick{3000}, forever);
  for (const mamp::Cell cell : {-3, 3}) problem.block(cell, {closes, opens});
  const auto result = mamp::solve(problem, {.suboptimality = 1, .memory_limit = 20'000'000});
  CHECK(result.status == (opens == forever ? Status::infeasible : Status::solved));
  CHECK(result.cost == (opens == forever ? 0 : 3018));
}

TEST_CASE("a closed door raises the bound at once, to the wait or to the way round") {
  TwoDoors site;
  const Tick closes = GENERATE(0, 3);
  const Tick opens = GENERATE(Tick{50}, Tick{1000}, forever);
  site.problem.block(site.map.cell(20, 5), {closes, opens});
  site.check_optimum_without_flood(opens == 50 ? 61 : 80);
}

TEST_CASE("a door that closes behind the agent costs nothing") {
  TwoDoors site;
  site.problem.block(site.map.cell(20, 5), {10, forever});
  site.check_optimum_without_flood(20);
}

TEST_CASE("a door that shuts before a winding way gets there is counted, at any w") {
  mamp::Occupancy map(600, 200);
  for (int y = 0; y < 200; ++y) {
    if (y < 199) map.block(560, y);
    if (y != 0) map.block(580, y);
  }
  const Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {550, 0}, {590, 0});
  const Tick opens = GENERATE(Tick{2000}, forever);
  problem.block(map.cell(580, 0), {300, opens});
  const auto result = mamp::solve(problem, {.memory_limit = 200'000'000});
  CHECK(result.status == (opens == forever ? Status::infeasible : Status::solved));
  if (result) CHECK(result.lower_bound == 2011);
}

TEST_CASE("a wait that is short, but too long for w, is counted") {
  mamp::Occupancy map(201, 41);
  for (int y = 1; y < 41; ++y) map.block(180, y);
  const Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 0}, {200, 0});
  problem.block(map.cell(180, 0), {0, 199});
  const auto result = mamp::solve(problem, {.suboptimality = 1.06});
  CHECK(result.lower_bound == 220);
  CHECK(result.statistics.low_level_searches == 1);
}

TEST_CASE("a solve that ends while it counts closures still reports a bound") {
  TwoDoors site;
  site.problem.block(site.map.cell(20, 5), {0, 50});
  mamp::Result<Grid4> result;
  for (std::size_t bytes = 10'000; result.lower_bound == 0; bytes += 2000) {
    result = mamp::solve(site.problem, {.suboptimality = 1, .memory_limit = bytes});
  }
  CHECK(result.status == Status::memory_limit);
  CHECK(result.lower_bound == 20);
}

TEST_CASE("a committed robot in a doorway counts as a closure") {
  TwoDoors site;
  mamp::Plan<Grid4> committed{{20, 5}};
  SECTION("that stays") {
    site.problem.avoid(site.grid, committed);
    site.check_optimum_without_flood(80);
  }
  SECTION("that leaves") {
    committed.steps = {{{{20, 5}, {21, 5}, 0}, 50, 51}, {{{21, 5}, {21, 6}, 1}, 51, 52}};
    site.problem.avoid(site.grid, committed);
    site.check_optimum_without_flood(61);
  }
}

TEST_CASE("a goal that is busy later raises the bound by the time to drive in") {
  TwoDoors site;
  for (int y = 3; y <= 7; ++y) {
    for (int x = 28; x <= 32; ++x) site.problem.block(site.map.cell(x, y), {500, 505});
  }
  site.check_optimum_without_flood(508);
}

TEST_CASE("doors closed for good are proven to leave no plan, without a search in time") {
  TwoDoors site;
  const Tick closes = GENERATE(0, 3);
  for (const int y : {5, 35}) site.problem.block(site.map.cell(20, y), {closes, forever});
  const auto result = mamp::solve(site.problem);
  CHECK(result.status == Status::infeasible);
  CHECK_THAT(result.reason, ContainsSubstring("blocked cell"));
  CHECK(result.statistics.low_level_searches == 0);
}

TEST_CASE("a grid agent may leave a cell that is closed from tick 0, as it holds only its target") {
  TwoDoors site;
  site.problem.block(site.map.cell(10, 5), {0, forever});
  site.check_optimum_without_flood(20);
}

TEST_CASE("windows in any order are joined, and those that last from 0 for ever are walls") {
  const mamp::Settings settings;
  mamp::detail::Budget budget(settings);
  mamp::detail::Closures closures(budget);
  for (const mamp::Sweep& window : std::vector<mamp::Sweep>{{9, 0, forever},
                                                            {7, 8, 9},
                                                            {-2, 5, forever},
                                                            {7, 1, 4},
                                                            {9, 3, 4},
                                                            {7, 4, 6},
                                                            {-2, 0, 5}}) {
    closures.add(window);
  }
  closures.seal();
  CHECK(std::vector(closures.walls().begin(), closures.walls().end()) ==
        std::vector<mamp::Cell>{-2, 9});
  CHECK(std::vector(closures.windows().begin(), closures.windows().end()) ==
        std::vector<mamp::Sweep>{{7, 1, 6}, {7, 8, 9}});
  CHECK(closures.met_until({7, 6, 8}) == 0);
  CHECK(closures.met_until({7, 0, 2}) == 6);
  CHECK(closures.met_until({9, 100, 101}) == forever);
}

TEST_CASE("thousands of windows on a cell leave their gaps open") {
  const mamp::Occupancy map(6, 1);
  const Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 0}, {5, 0});
  constexpr Tick windows = 3000;
  // One cell is open at odd ticks. So is the next, until it stays open.
  for (Tick i = windows; i-- > 0;) {
    for (const int x : {2, 3}) problem.block(map.cell(x, 0), {2 * i, 2 * i + 1});
  }
  const auto solver = GENERATE(mamp::Solver::automatic, mamp::Solver::ecbs_ct);
  const auto result = mamp::solve(problem, {.suboptimality = 1, .solver = solver});
  CHECK(!mamp::validate(problem, result.plans));
  CHECK(result.cost == 2 * windows + 3);
}

TEST_CASE("blocked cells count against the memory limit") {
  TwoDoors site;
  const Tick begin = GENERATE(0, 1);
  for (mamp::Cell cell = 10'000; cell < 110'000; ++cell) site.problem.block(cell, {begin, forever});
  const auto result = mamp::solve(site.problem, {.memory_limit = 1'000'000});
  CHECK(result.status == Status::memory_limit);
  CHECK(result.statistics.low_level_searches == 0);
}

TEST_CASE("a branch that leads nowhere, or past the last tick, is no error") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3}) graph.add_state({cell});
  graph.add_motion(0, 1, 1, {{1, 0, 1}});
  if (GENERATE(false, true)) graph.add_motion(1, 0, mamp::max_tick, {});
  graph.add_motion(2, 3, 2, {{0, 1, 2}});
  graph.add_motion(2, 3, 4, {});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 0);
  problem.add_agent(graph, 2, 3);
  const auto solver = GENERATE(mamp::Solver::automatic, mamp::Solver::ecbs_ct);
  const auto result = mamp::solve(problem, {.suboptimality = 1, .solver = solver});
  CHECK(result.status == Status::solved);
  CHECK(result.cost == 4);
}

TEST_CASE("a lattice takes the same effort at a billion ticks a second") {
  mamp::Occupancy floor(40, 30);
  for (int y = 0; y < 20; ++y) floor.block(20, y);
  const auto effort = [&](Tick ticks_per_second) {
    const mamp::PlanarLattice pr2(mamp::cell_map(floor), mamp::pr2(),
                                  {.ticks_per_second = ticks_per_second});
    mamp::Problem<mamp::PlanarLattice> problem;
    problem.add_agent(pr2, pr2.snap({2, 3, 0}), pr2.snap({37, 3, 0}));
    problem.add_agent(pr2, pr2.snap({37, 6, 0}), pr2.snap({2, 6, 0}));
    const auto result = mamp::solve(problem);
    CHECK(result.status == Status::solved);
    return result.statistics.low_level_expansions;
  };
  CHECK(effort(1'000'000'000) < 2 * effort(1000));
}

TEST_CASE("on a lattice, counting closures gives the optimum that plain SCIPP finds") {
  mamp::detail::Random random(5);
  mamp::Occupancy floor(24, 16);
  for (int y = 0; y < 16; ++y) {
    if (y % 6 != 1) floor.block(12, y);
  }
  const mamp::PlanarLattice pr2(mamp::cell_map(floor), mamp::pr2());
#ifdef __OPTIMIZE__
  constexpr int rounds = 60;
#else
  constexpr int rounds = 3;
#endif
  int solvable = 0;
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    const mamp::PlanarState start{1 + random.below(9), random.below(16), random.below(16)};
    const auto goals = pr2.states_at(14 + random.below(9), random.below(16));
    mamp::Problem<mamp::PlanarLattice> problem;
    problem.add_agent(pr2, start, goals);
    mamp::ReservationTable table;
    for (const int y : {1, 7, 13, goals[0].y}) {
      const Tick begin = random.below(2) * random.below<Tick>(15'000);
      const Tick end = random.below(6) == 0 ? forever : begin + random.below<Tick>(50'000);
      const mamp::Cell cell = floor.cell(y % 6 == 1 ? 12 : goals[0].x - random.below(2), y);
      problem.block(cell, {begin, end});
      table.block(cell, {begin, end});
    }
    const auto plain = mamp::scipp(pr2, start, goals, table);
    if (plain) ++solvable;
    for (const double w : {1.0, 1.2}) {
      const auto counted = mamp::solve(problem, {.suboptimality = w});
      REQUIRE(counted.status == plain.status);
      if (!plain) continue;
      REQUIRE(!mamp::validate(problem, counted.plans));
      REQUIRE(counted.lower_bound <= plain.cost);
      if (w == 1) REQUIRE(counted.cost == plain.cost);
    }
  }
  CHECK(solvable > rounds / 2);
}
