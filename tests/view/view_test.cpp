// Scenes, and the pictures that are made of them.
#include "mamp/view/view.hpp"

#include <cmath>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/stations.hpp"
#include "support/catch.hpp"
#include "view/scenes.hpp"

TEST_CASE("y runs up the picture of a metric map, and down that of a map in cells") {
  mamp::Scene scene = mamp::test::one_robot("a");
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring("M1 -1 6 -3"));
  scene.map = mamp::cell_map({8, 4});
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring("M1.5 1.5 6.5 3.5"));
}

TEST_CASE("an animated robot keeps the plan's times, and rests before the loop begins again") {
  mamp::Scene scene = mamp::test::one_robot("a");
  scene.agents[0].trajectory = {{{0, {1, 1, 0}}, {2, {1, 1, 0}}, {7, {6, 3, 1}}}};
  const std::string moving = mamp::to_animated_svg(scene, 2);
  const std::string times = R"(keyTimes="0;0.00000;0.20000;0.70000;1" )";
  CHECK_THAT(moving,
             ContainsSubstring(times + R"(values="1 -1;1 -1;1 -1;6 -3;6 -3" dur="5.000s")"));
  CHECK_THAT(moving, ContainsSubstring(times + R"(values="0;0;0;-57.3;-57.3")"));
  CHECK_THAT(moving, !ContainsSubstring("visibility"));
  CHECK_THAT(mamp::to_svg(scene), !ContainsSubstring("<animate"));
}

TEST_CASE("an animation shows a closure only while it is closed, and a robot until it is gone") {
  mamp::Scene scene = mamp::test::one_robot("a");
  scene.agents[0].gone = 8.5;
  scene.closures = {{{{0, 0}, {1, 0}, {1, 1}}, 1, 3}, {{{0, 0}, {1, 0}, {1, 1}}, 4}};
  const std::string moving = mamp::to_animated_svg(scene);
  for (const std::string times : {"0;0.10000;0.30000", "0;0.40000;1", "0;0.00000;0.85000"}) {
    CHECK_THAT(moving, ContainsSubstring(times + R"(" values="hidden;visible;hidden")"));
  }
}

TEST_CASE("an animation needs a speed above 0") {
  const double speed = GENERATE(0.0, -1.0, 1e300, std::nan(""));
  CHECK_THROWS_WITH(mamp::to_animated_svg(mamp::test::one_robot("a"), speed),
                    ContainsSubstring("speed"));
}

TEST_CASE("markup in a name is escaped") {
  const mamp::Scene scene = mamp::test::one_robot(R"(</script><!--"\&{0})");
  CHECK_THAT(mamp::to_html(scene), ContainsSubstring(R"("\u003c/script>\u003c!--\"\\&{0}")"));
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring(R"(>&lt;/script&gt;&lt;!--"\&amp;{0}<)"));
}

TEST_CASE("broken text and control characters are replaced, and the rest of a name stays") {
  CHECK(mamp::detail::printable("Gabelstapler ü 搬送") == "Gabelstapler ü 搬送");
  CHECK(mamp::detail::printable("K\xF6ln\x01\xE2") == "K\uFFFDln\uFFFD\uFFFD");
}

TEST_CASE("a scene that cannot be drawn is refused by name") {
  mamp::Scene scene = mamp::test::one_robot("tug");
  SECTION("a pose that is no number") {
    scene.agents[0].goal.x = std::numeric_limits<double>::quiet_NaN();
  }
  SECTION("times that fall") { scene.agents[0].trajectory.waypoints[1].seconds = -1; }
  SECTION("no footprint") { scene.agents[0].footprint = {}; }
  SECTION("a stop that is nowhere") { scene.agents[0].stops = {{.at = {std::nan(""), 0}}}; }
  SECTION("a wait for nobody") { scene.agents[0].waits_for = {{1, 0, 1}}; }
  SECTION("vanishing at no time") { scene.agents[0].gone = std::nan(""); }
  CHECK_THROWS_WITH(mamp::to_html(scene), ContainsSubstring("tug: "));
  CHECK_THROWS_WITH(mamp::to_svg(scene), ContainsSubstring("tug: "));
}

TEST_CASE("the scene of a lattice result has its footprints, poses and seconds") {
  const mamp::Map map = mamp::cell_map({24, 12});
  const mamp::Robot robot = mamp::pr2();
  const mamp::PlanarLattice lattice(map, robot);
  mamp::Problem<mamp::PlanarLattice> problem;
  const auto start = lattice.snap({6, 6, 0});
  const auto motion = lattice.motions(start).front();
  problem.add_agent(lattice, start, lattice.states_at(motion.to.x, motion.to.y), "a",
                    {.stops = {{start, 500}}});

  const mamp::Scene unsolved = mamp::make_scene(map, problem);
  CHECK(unsolved.status.empty());
  CHECK_FALSE(unsolved.cost);
  CHECK(unsolved.agents.at(0).trajectory.waypoints.empty());

  mamp::Result<mamp::PlanarLattice> result;
  result.status = mamp::Status::solved;
  result.cost = 2500;
  result.lower_bound = 2000;
  result.plans.push_back({start, {{motion, 500, 2500}}, {{0, 500}}, 2500});
  const mamp::Scene scene = mamp::make_scene(map, problem, result);
  CHECK(scene.status == "solved");
  CHECK(scene.cost == 2.5);
  CHECK(scene.lower_bound == 2.0);
  CHECK(scene.agents.at(0).footprint == robot.footprint);
  CHECK(scene.agents.at(0).any_goal_heading);
  CHECK(scene.agents.at(0).trajectory.pose_at(2.5) == lattice.pose(motion.to));
  CHECK(scene.agents.at(0).stops.at(0).leave == 0.5);
  CHECK(scene.agents.at(0).gone == 2.5);

  result.plans.push_back(result.plans.front());
  CHECK_THROWS_WITH(mamp::make_scene(map, problem, result), ContainsSubstring("2 plans for 1"));
}

TEST_CASE("a grid robot stands on its cell's centre and has no heading") {
  const mamp::Map map{{4, 4}, 0.5, {10, 20, 0}};
  mamp::Problem<mamp::Grid4, mamp::PlanarLattice> problem;
  problem.add_agent(mamp::grid4(map.occupancy), {0, 0}, {3, 1});
  const mamp::Scene::Agent agent = mamp::make_scene(map, problem).agents.at(0);
  CHECK(agent.goal == mamp::Pose{11.75, 20.75, 0});
  CHECK_FALSE(agent.has_heading);
}

TEST_CASE("a scene has the lattice's zones, and the problem's blocked cells as rectangles") {
  const mamp::Map map = mamp::cell_map({30, 30});
  mamp::Map mask{{2, 2}, 1, {12, 22, 0}};
  mask.occupancy.block(1, 0);
  const mamp::PlanarLattice lattice(map, mamp::pr2(), {}, {{.area = mask, .speed_share = 0.5}});
  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(lattice, {1, 1}, {2, 1});
  for (const mamp::Cell cell : lattice.cells_under(mamp::Footprint::rectangle(3, 5), {10, 10})) {
    problem.block(cell, {1500, 4000});
  }
  problem.block(0, {0, mamp::forever});
  problem.avoid(lattice, {{5, 5}});
  const mamp::Scene scene = mamp::make_scene(map, problem);
  REQUIRE(scene.closures.size() == 2);
  CHECK(std::isinf(scene.closures[0].until));
  CHECK(scene.closures[1].from == 1.5);
  CHECK(scene.closures[1].until == 4);
  CHECK(scene.closures[1].corners ==
        std::vector<mamp::Point>{{8.5, 7.5}, {11.5, 7.5}, {11.5, 12.5}, {8.5, 12.5}});
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring("matrix(1,0,0,1,12.5,22.5)"));
  CHECK_THAT(mamp::to_html(scene), ContainsSubstring(R"("label":"50 %","at":[14,23,0])"));
}

TEST_CASE("a stop is at its first state, and with a plan at the one that is served") {
  const mamp::Map map = mamp::cell_map({4, 2});
  const mamp::Grid4 grid = mamp::grid4(map.occupancy);
  mamp::Problem<mamp::Grid4, mamp::PlanarLattice> problem;
  const std::vector<mamp::GridState> either{{3, 1}, {1, 0}};
  problem.add_agent(grid, {0, 0}, {1, 0}, "a", {.stops = {{either, 2}}, .vanish = true});

  const mamp::Scene::Agent alone = mamp::make_scene(map, problem).agents.at(0);
  CHECK(alone.stops.at(0).at == mamp::Point{3, 1});
  CHECK(std::isinf(alone.stops.at(0).arrive));
  CHECK(std::isinf(alone.gone));

  mamp::Result<mamp::Grid4, mamp::PlanarLattice> result;
  result.plans.emplace_back(
      mamp::Plan<mamp::Grid4>{{0, 0}, {{{{0, 0}, {1, 0}}, 0, 1}}, {{1, 3}}, 3});
  const mamp::Scene::Agent planned = mamp::make_scene(map, problem, result).agents.at(0);
  CHECK(planned.stops.at(0).at == mamp::Point{1, 0});
  CHECK(planned.stops.at(0).arrive == 1);
  CHECK(planned.stops.at(0).leave == 3);
  CHECK(planned.gone == 3);
}

TEST_CASE("an agent waits for another only while it stands and the awaited step has not ended") {
  const std::vector<mamp::detail::StepEnds> ends{{}, {10, 30, 40, 90}};
  const auto waits = [&](std::vector<mamp::StepId> awaited) {
    const mamp::io::StoredAgent plan{.steps = {{0, 0, 20}, {0, 50, 60, 0, std::move(awaited)}}};
    mamp::Scene::Agent agent;
    mamp::detail::add_times(agent, plan, ends, 10);
    std::vector<std::pair<double, double>> times;
    for (const mamp::Scene::Wait& wait : agent.waits_for) {
      CHECK(wait.agent == 1);
      times.emplace_back(wait.from, wait.until);
    }
    return times;
  };
  using Times = std::vector<std::pair<double, double>>;
  CHECK(waits({{1, 0}}).empty());
  CHECK(waits({{1, 2}, {1, 1}}) == Times{{2, 4}});
  CHECK(waits({{1, 3}}) == Times{{2, 5}});  // an invalid plan leaves too early
  CHECK(waits({{1, 4}, {2, 0}}).empty());
}

TEST_CASE("the still has one mark for a shared stop, and says who waits for whom") {
  mamp::Scene scene = mamp::test::one_robot("a<");
  scene.agents.push_back(mamp::test::one_robot("b").agents[0]);
  scene.agents[0].stops = {{{2, 2}}, {{4, 2}}, {{4, 2}}};
  scene.agents[1].stops = {{{2, 2}}, {.at = {9, 2}, .fault = "is off the map"}};
  scene.agents[1].waits_for = {{0, 0, 1.5}};
  CHECK(mamp::detail::stations({scene.map, 2}, scene).size() == 3);
  const std::string still = mamp::to_svg(scene);
  CHECK_THAT(still, ContainsSubstring("<title>a&lt;: stop 1\nb: stop 1</title>"));
  CHECK_THAT(still, ContainsSubstring(">2, 3</text>"));
  CHECK_THAT(still, ContainsSubstring(">b: stop 2 is off the map</text>"));
  CHECK_THAT(still, ContainsSubstring("<title>b waits for a&lt; from 0 s to 1.5 s</title>"));
}
