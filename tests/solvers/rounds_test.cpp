// Stops, releases, vanishing and delay safety, case by case.
#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/live/dispatcher.hpp"
#include "mamp/solvers/solve.hpp"
#include "solvers/random_problems.hpp"
#include "support/catch.hpp"

namespace {

using mamp::Grid4;
using mamp::GridState;
using mamp::Interval;
using mamp::test::AnyProblem;

auto best_of(const AnyProblem& problem) {
  auto result = mamp::solve(problem, {.suboptimality = 1});
  REQUIRE(result.status == mamp::Status::solved);
  REQUIRE_FALSE(mamp::validate(problem, result.plans));
  return result;
}

template <class Result>
auto& grid_plan(Result& result, std::size_t agent) {
  return std::get<mamp::Plan<Grid4>>(result.plans[agent]);
}

template <class Result>
std::string fault_in(const AnyProblem& problem, const Result& result) {
  return mamp::validate(problem, result.plans).value_or(mamp::Violation{}).message;
}

}  // namespace

TEST_CASE("two agents take turns at one stop, the nearer first") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(9, 3));
  AnyProblem problem;
  problem.add_agent(grid, {0, 1}, {0, 1}, "far", {.stops = {{GridState{6, 1}, 10}}});
  problem.add_agent(grid, {8, 1}, {8, 1}, "near", {.stops = {{GridState{6, 1}, 10}}});
  const auto result = best_of(problem);
  CHECK(grid_plan(result, 1).stops == std::vector<Interval>{{2, 12}});
  CHECK(grid_plan(result, 0).stops == std::vector<Interval>{{13, 23}});
  CHECK(result.cost == 14 + 29);
}

TEST_CASE("a dwell at the start runs during the release, and one at the goal costs nothing") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(4, 1));
  AnyProblem problem;
  problem.add_agent(grid, {0, 0}, {3, 0}, "",
                    {.stops = {{GridState{0, 0}, 5}, {GridState{3, 0}, 50}}, .release = 4});
  const auto result = best_of(problem);
  CHECK(result.cost == 8);
  CHECK(grid_plan(result, 0).stops == std::vector<Interval>{{0, 5}, {8, 58}});
}

TEST_CASE("agents that vanish share a goal, each once it has served its stop there") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(4, 1));
  AnyProblem problem;
  for (const int x : {0, 1}) {
    problem.add_agent(grid, {x, 0}, {3, 0}, "", {.stops = {{GridState{3, 0}, 5}}, .vanish = true});
  }
  const auto result = best_of(problem);
  CHECK(grid_plan(result, 1).gone == 7);
  CHECK(result.cost == 2 + 8);
}

TEST_CASE("two agents swap their order in a dead end to serve stops at its bottom") {
  mamp::Occupancy floor(40, 3);
  for (int x = 3; x < 40; ++x) {
    floor.block(x, 0);
    floor.block(x, 2);
  }
  const Grid4 grid = mamp::grid4(floor);
  AnyProblem problem;
  const mamp::Round<GridState> round{
      {{GridState{39, 1}, 2}, {GridState{0, 1}, 2}, {GridState{39, 1}, 2}}};
  for (const int x : {20, 25, 30, 35}) problem.add_agent(grid, {x, 1}, {x, 1}, "", round);
  const auto result = mamp::solve(problem, {.proof_time = std::chrono::seconds(0)});
  REQUIRE(result);
  CHECK(fault_in(problem, result).empty());
}

TEST_CASE("delay safety rules out a ring of robots that all move at once") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(2, 2));
  const std::vector<GridState> ring{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
  AnyProblem problem;
  for (std::size_t i = 0; i < 4; ++i) problem.add_agent(grid, ring[i], ring[i + 1]);
  const auto result = best_of(problem);
  CHECK(result.cost == 4);
  CHECK_THROWS_WITH(mamp::Dispatcher(problem, result.plans), ContainsSubstring("not delay-safe"));
  problem.set_delay_safe();
  CHECK_THAT(fault_in(problem, result), ContainsSubstring("without waiting for"));
  CHECK(mamp::solve(problem).status == mamp::Status::infeasible);
}

TEST_CASE("validate names a missed stop, an early start, and a wait that is missing or wrong") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(4, 1));
  AnyProblem problem;
  problem.set_delay_safe();
  problem.add_agent(grid, {0, 0}, {2, 0}, "ada");
  problem.add_agent(grid, {1, 0}, {3, 0}, "bob", {.stops = {{GridState{2, 0}, 2}}, .release = 1});
  auto result = best_of(problem);
  mamp::Dispatcher dispatcher(problem, result.plans);
  CHECK(dispatcher.waits_for(0) == mamp::StepId{1, 0});
  CHECK(dispatcher.dwell_after(1, 0) == 0);
  CHECK(dispatcher.dwell_after(1, 1) == 2);
  CHECK_THROWS_WITH(dispatcher.report(0, 1), ContainsSubstring("only 0 are released"));
  auto& ada = grid_plan(result, 0).steps;
  auto& bob = grid_plan(result, 1).steps;
  const auto [change, words] = GENERATE(
      table<int, const char*>({{0, "bob does not stand at its stop 0"},
                               {1, "before its release"},
                               {2, "ada takes cell (1, 0) at tick 2 without waiting for bob"},
                               {3, "which ends later"},
                               {4, "which does not exist"}}));
  if (change <= 1) {
    auto& step = bob[change == 0 ? 1 : 0];
    step = {step.motion, step.depart - 1, step.arrive - 1};
  }
  if (change == 2) ada[0].waits_for.clear();
  if (change >= 3) ada[0].waits_for = {{1, change == 3 ? 1U : 2U}};
  CHECK_THAT(fault_in(problem, result), ContainsSubstring(words));
}

TEST_CASE("a round that cannot be right is refused") {
  mamp::ExplicitGraph graph;
  const std::size_t rolling = graph.add_state({0}, false);
  const auto add = [&](const mamp::Round<std::size_t>& round) {
    AnyProblem().add_agent(graph, rolling, rolling, "ada", round);
  };
  CHECK_THROWS_WITH(add({.stops = {{rolling, 1}}}),
                    "ada: stop 0 has a dwell where waiting is forbidden");
  CHECK_THROWS_WITH(add({.stops = {rolling, rolling + 1}}),
                    ContainsSubstring("stop 1 is off the map"));
  CHECK_THROWS_WITH(add({.release = 1}), ContainsSubstring("forbids waiting"));
  CHECK_THROWS_WITH(add({.release = -1}), ContainsSubstring("the release must be from 0"));
}
