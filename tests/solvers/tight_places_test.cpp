// Knots, making way and crowds. Memory limits stand in for time limits: they are the same anywhere.
#include <chrono>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

using mamp::Grid4;
using mamp::GridState;
using mamp::Status;
using mamp::Tick;

/// Row y is the y-th string.
mamp::Occupancy drawn(const std::vector<std::string>& rows) {
  mamp::Occupancy map(static_cast<int>(rows[0].size()), static_cast<int>(rows.size()));
  for (std::size_t y = 0; y < rows.size(); ++y) {
    for (std::size_t x = 0; x < rows[y].size(); ++x) {
      if (rows[y][x] == '#') map.block(static_cast<int>(x), static_cast<int>(y));
    }
  }
  return map;
}

/// Adds agents with random starts and goals in the rows from `first_row` on.
void add_crowd(mamp::Problem<Grid4>& problem, const Grid4& grid, int first_row,
               std::size_t agents) {
  std::vector<GridState> starts;
  for (int y = first_row; y < grid.occupancy().height(); ++y) {
    for (int x = 0; x < grid.occupancy().width(); ++x) {
      if (grid.contains({x, y})) starts.push_back({x, y});
    }
  }
  std::vector<GridState> goals = starts;
  mamp::detail::Random random(1);
  random.shuffle(starts.begin(), starts.end());
  random.shuffle(goals.begin(), goals.end());
  for (std::size_t i = 0; i < agents; ++i) problem.add_agent(grid, starts.at(i), goals.at(i));
}

/// A hall with a dead end along its row 1, which is walled off if `shut`.
Grid4 hall_with_dead_end(bool shut) {
  mamp::Occupancy map(24, 24);
  for (int x = 0; x < 8; ++x) {
    map.block(x, 0);
    map.block(x, 2);
  }
  if (shut) map.block(7, 1);
  return mamp::grid4(map);
}

template <class Graph>
mamp::Result<Graph> checked_plan(const mamp::Problem<Graph>& problem,
                                 const mamp::Settings& settings,
                                 const mamp::detail::Techniques& techniques = {}) {
  auto result = mamp::detail::Run(problem, settings, techniques).solve({});
  REQUIRE(result);
  REQUIRE(mamp::validate(problem, result.plans).value_or(mamp::Violation{}).message.empty());
  return result;
}

template <class Graph>
mamp::Result<Graph> first_plan(const mamp::Problem<Graph>& problem, unsigned threads = 0) {
  return checked_plan(problem, {.time_limit = std::chrono::hours(1),
                                .threads = threads,
                                .memory_limit = 100'000'000,
                                .proof_time = {}});
}

/// A robot that passes a junction at speed: it can rest only at the ends, and in a siding.
mamp::ExplicitGraph line_with_siding(Tick siding, bool may_stop_at_junction) {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3}) {
    graph.add_state({cell}, cell != 1 || may_stop_at_junction);
  }
  for (const auto& [end, duration] :
       {std::pair<std::size_t, Tick>{0, 1013}, {2, 997}, {3, siding}}) {
    const auto lane = static_cast<mamp::Cell>(10 + end);
    const auto cell = static_cast<mamp::Cell>(end);
    graph.add_motion(end, 1, duration,
                     {{cell, 0, 701}, {lane, 0, duration}, {1, duration - 697, duration}});
    graph.add_motion(1, end, duration,
                     {{1, 0, 701}, {lane, 0, duration}, {cell, duration - 697, duration}});
  }
  return graph;
}

}  // namespace

TEST_CASE("two agents that swap by a far bay are proven optimal") {
  const Grid4 grid = mamp::grid4(drawn({"..........",  //
                                        "########.#"}));
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 0}, {1, 0});
  problem.add_agent(grid, {1, 0}, {0, 0});
  // Both drive to the junction, and one step beyond it each, and back.
  const auto result = checked_plan(problem, {.suboptimality = 1, .memory_limit = 10'000'000});
  CHECK(result.status == Status::solved);
  CHECK(result.cost == 17 + 17);
}

TEST_CASE("a meta-agent inside a fleet gives its share of the bound") {
  const Grid4 grid = hall_with_dead_end(false);
  mamp::Problem<Grid4> knot;
  mamp::Problem<Grid4> rest;
  knot.add_agent(grid, {0, 1}, {1, 1});
  knot.add_agent(grid, {1, 1}, {0, 1});
  mamp::Problem<Grid4> all = knot;
  add_crowd(rest, grid, 4, 10);
  add_crowd(all, grid, 4, 10);
  const mamp::Settings optimal{.suboptimality = 1, .memory_limit = 50'000'000};
  const auto result = checked_plan(all, optimal);
  CHECK(result.status == Status::solved);
  CHECK(result.cost == checked_plan(knot, optimal).cost + checked_plan(rest, optimal).cost);
}

TEST_CASE("a meta-agent inside a large fleet gets its plan, or the proof that it has none") {
  const bool shut = GENERATE(false, true);
  const Grid4 grid = hall_with_dead_end(shut);
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 1}, {2, 1}, "a");
  problem.add_agent(grid, {2, 1}, {0, 1}, "b");
  add_crowd(problem, grid, 3, 80);
  if (shut) {
    const auto result = mamp::solve(problem, {.memory_limit = 50'000'000});
    CHECK(result.status == Status::infeasible);
    CHECK(result.reason == "a and b cannot get past each other to their goals");
  } else {
    CHECK(first_plan(problem).status == Status::solved);
  }
}

TEST_CASE("a meta-agent is bounded without stepping through every tick") {
  const mamp::ExplicitGraph graph = line_with_siding(10'007, GENERATE(true, false));
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 2);
  problem.add_agent(graph, 2, 0);
  const auto result = checked_plan(problem, {.suboptimality = 1.1, .memory_limit = 20'000'000});
  CHECK(result.status == Status::solved);
  CHECK(result.lower_bound > 2 * 10'007);
}

TEST_CASE("a deadlock is proven whatever the durations and the margin") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3, 4}) graph.add_state({cell});
  const std::vector<Tick> durations{30'011, 1, 1000, 101};
  for (std::size_t i = 0; i < durations.size(); ++i) {
    const auto cell = static_cast<mamp::Cell>(i);
    const std::vector<mamp::Sweep> both{{cell, 0, durations[i]}, {cell + 1, 0, durations[i]}};
    graph.add_motion(i, i + 1, durations[i], both);
    graph.add_motion(i + 1, i, durations[i], both);
  }
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 4);
  problem.add_agent(graph, 4, 0);
  problem.set_time_margin(GENERATE(0, 30));
  CHECK(mamp::solve(problem, {.memory_limit = 100'000'000}).status == Status::infeasible);
}

TEST_CASE("push and swap waits only where it may, and keeps the margin and the closures") {
  const mamp::ExplicitGraph graph = line_with_siding(3001, false);
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 2);
  problem.add_agent(graph, 2, 0);
  problem.set_time_margin(250);
  problem.block(3, {4000, 9000});
  problem.block(1, {12'000, 13'000});
  const auto result =
      checked_plan(problem, {.memory_limit = 1'000'000, .proof_time = {}},
                   {.lns = false, .meta_agents = false, .ecbs = false, .polish = false});
  CHECK(result.statistics.low_level_searches == 0);
}

TEST_CASE("nobody makes way into a trap beyond the other's goal") {
  const Grid4 grid = mamp::grid4(drawn({"############...",  //
                                        "...............",  //
                                        "############..."}));
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {14, 0}, {2, 1});
  problem.add_agent(grid, {3, 1}, {3, 1});
  problem.add_agent(grid, {4, 1}, {4, 1});
  const auto result =
      checked_plan(problem, {.memory_limit = 1'000'000, .proof_time = {}},
                   {.lns = false, .meta_agents = false, .ecbs = false, .polish = false});
  CHECK(result.statistics.low_level_searches == 0);
}

TEST_CASE("robots on a fine lattice back out of a dead end to change their order") {
  // An aisle of 3.5 m by 0.8 m, and a room of 4 m by 4 m.
  mamp::Map map{.occupancy = mamp::Occupancy(75, 40), .resolution = 0.1};
  for (int y = 0; y < 40; ++y) {
    for (int x = 0; x < 35 && (y < 16 || y >= 24); ++x) map.occupancy.block(x, y);
  }
  const mamp::PlanarLattice carts(
      map, {.primitives = mamp::generate_primitives({}),
            .footprint =
                mamp::Footprint::polygon({{0.4, 0.25}, {-0.2, 0.25}, {-0.2, -0.25}, {0.4, -0.25}}),
            .reverse = true});
  mamp::Problem<mamp::PlanarLattice> problem;
  for (const double x : {0.55, 1.55, 2.55}) {
    problem.add_agent(carts, carts.snap({x, 1.95, 0}), carts.snap({3.1 - x, 1.95, 0}));
  }
  const auto result = first_plan(problem, 1);
  CHECK(result.status == Status::feasible);
  CHECK(result.reason == "the proof time ran out");
  CHECK(first_plan(problem, 2).cost == result.cost);
}

TEST_CASE("a crowd in narrow aisles gets a plan, whose cost is then lowered") {
  mamp::Occupancy map(19, 13);
  for (int y = 1; y < 13; y += 2) {
    for (int x = 0; x < 19; ++x) {
      if (x % 6 != 0) map.block(x, y);
    }
  }
  const Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;
  add_crowd(problem, grid, 0, 100);
  const auto first = first_plan(problem, 1);
  CHECK(first_plan(problem, 2).cost == first.cost);

  mamp::StopSource stop;
  const auto better = mamp::solve(
      problem,
      {.time_limit = std::chrono::hours(1), .memory_limit = 100'000'000, .stop = stop.get_token()},
      [&](const auto& plan) {
        if (plan.cost < first.cost) stop.request_stop();
      });
  REQUIRE(better);
  CHECK(better.cost < first.cost);
  CHECK(!mamp::validate(problem, better.plans));
}
