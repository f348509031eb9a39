#include "mamp/verify/validate.hpp"

#include <string>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "support/catch.hpp"

TEST_CASE("the validator names the first thing wrong with a set of plans") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3}) graph.add_state({cell}, cell != 1);
  const auto in = graph.add_motion(0, 1, 2, {{0, 0, 2}, {1, 0, 2}});
  const auto on = graph.add_motion(1, 2, 2, {{1, 0, 2}, {2, 0, 2}});
  const auto out = graph.add_motion(2, 3, 2, {{2, 0, 2}, {3, 0, 2}});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 2, "a");
  problem.add_agent(graph, 2, 3, "b");
  std::vector<mamp::Plan<mamp::ExplicitGraph>> plans{{0, {{in, 0, 2}, {on, 2, 4}}},
                                                     {2, {{out, 0, 2}}}};
  const auto fault = [&] {
    return mamp::validate(problem, plans).value_or(mamp::Violation{"none"});
  };
  std::string expected = "none";

  SECTION("nothing, when one enters as the other leaves") {}
  SECTION("a collision") {
    plans[1].steps[0] = {out, 1, 3};
    expected = "a and b collide in cell 2 at tick 2";
    CHECK(fault().agents == std::vector<std::size_t>{0, 1});
    CHECK(fault().cell == 2);
  }
  SECTION("a collision when running late") {
    problem.set_time_margin(1);
    expected = "a and b collide in cell 2 at tick 2";
  }
  SECTION("parking in a cell that closes later") {
    problem.block(3, {50, 60});
    expected = "b is in cell 3 at tick 50, while it is blocked";
  }
  SECTION("a forbidden wait") {
    plans[0].steps[1] = {on, 3, 5};
    expected = "a waits where it may not at tick 2";
  }
  SECTION("a step that is too quick") {
    plans[0].steps[1].arrive = 3;
    expected = "a does not give step 1 its 2 ticks at tick 2";
  }
  SECTION("steps that overlap") {
    plans[0].steps[1] = {on, 1, 3};
    expected = "a begins step 1 too early at tick 1";
  }
  SECTION("a jump") {
    plans[0].steps.erase(plans[0].steps.begin());
    expected = "a cannot take the motion of step 0 from where it is at tick 2";
  }
  SECTION("a wrong start") {
    plans[1].start = 3;
    expected = "b is not at its start at tick 0";
  }
  SECTION("a missed goal") {
    plans[1].steps.clear();
    expected = "b ends away from its goal at tick 0";
  }
  SECTION("a missing plan") {
    plans.pop_back();
    expected = "there are 1 plans for 2 agents";
  }
  CHECK(fault().message == expected);
}

namespace {

/// The plan that departs at tick 0 for a neighbouring square.
mamp::Plan<mamp::Grid4> one_step(const mamp::Grid4& grid, mamp::GridState from,
                                 mamp::GridState to) {
  mamp::Plan<mamp::Grid4> plan{from};
  for (const auto& motion : grid.motions(from)) {
    if (motion.to == to) plan.steps.push_back({motion, 0, 1});
  }
  return plan;
}

}  // namespace

TEST_CASE("two grid agents on one start collide, even if both leave it at once") {
  const mamp::Grid4 grid = mamp::grid4(mamp::Occupancy(3, 1));
  mamp::Problem<mamp::Grid4> problem;
  problem.add_agent(grid, {1, 0}, {0, 0}, "a");
  problem.add_agent(grid, {1, 0}, {2, 0}, "b");
  const auto fault =
      mamp::validate(problem, {one_step(grid, {1, 0}, {0, 0}), one_step(grid, {1, 0}, {2, 0})});
  REQUIRE(fault);
  CHECK(fault->message == "a and b collide in cell (1, 0) at tick 0");
  CHECK(fault->agents == std::vector<std::size_t>{0, 1});
}

TEST_CASE("a grid agent may step onto the start that another leaves at once") {
  const mamp::Grid4 grid = mamp::grid4(mamp::Occupancy(3, 1));
  mamp::Problem<mamp::Grid4> problem;
  problem.add_agent(grid, {0, 0}, {1, 0});
  problem.add_agent(grid, {1, 0}, {2, 0});
  CHECK_FALSE(
      mamp::validate(problem, {one_step(grid, {0, 0}, {1, 0}), one_step(grid, {1, 0}, {2, 0})}));
}

TEST_CASE(
    "starts that share one cell collide across types of graph, whatever their motions sweep") {
  const mamp::Occupancy map(3, 1);
  const mamp::Grid4 grid = mamp::grid4(map);
  mamp::ExplicitGraph graph;
  graph.add_state({map.cell(1, 0), 100});
  graph.add_state({101});
  const auto leave = graph.add_motion(0, 1, 2, {{101, 0, 2}});
  using Plan = mamp::Plan<mamp::ExplicitGraph>;
  for (const Plan& plan : {Plan{0, {{leave, 0, 2}}}, Plan{0, {{leave, 5, 7}}}}) {
    mamp::Problem<mamp::Grid4, mamp::ExplicitGraph> problem;
    problem.add_agent(grid, {1, 0}, {0, 0}, "a");
    problem.add_agent(graph, 0, 1, "b");
    const auto fault = mamp::validate(problem, {one_step(grid, {1, 0}, {0, 0}), plan});
    REQUIRE(fault);
    CHECK(fault->cell == map.cell(1, 0));
    CHECK(fault->time == 0);
  }
}
