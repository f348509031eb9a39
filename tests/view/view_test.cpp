#include "mamp/view/view.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <random>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/lane_lines.hpp"
#include "mamp/view/parts/outline.hpp"
#include "mamp/view/parts/stations.hpp"
#include "mamp/view/parts/track.hpp"
#include "support/catch.hpp"

namespace {

using mamp::Scene;

/// The winding number of each cell, by adding up the vertical edges on its left.
std::vector<int> filled_cells(const std::string& path, const mamp::Occupancy& map) {
  std::vector<int> winding(static_cast<std::size_t>(map.cell(0, map.height())));
  std::istringstream in(path);
  int x = 0;
  int y = 0;
  for (char command = 0; in >> command;) {
    int length = 0;
    if (command == 'M') in >> x >> y;
    if (command == 'h' && in >> length) x += length;
    if (command != 'v' || !(in >> length)) continue;
    for (int row = std::min(y, y + length); row < std::max(y, y + length); ++row) {
      for (int column = x; column < map.width(); ++column) {
        winding.at(static_cast<std::size_t>(map.cell(column, row))) += length < 0 ? 1 : -1;
      }
    }
    y += length;
  }
  return winding;
}

Scene one_robot(const std::string& name) {
  return {.map = {{8, 4}},
          .agents = {{.name = name,
                      .start = {1, 1, 0},
                      .goal = {6, 3, 0},
                      .trajectory = {{{0, {1, 1, 0}}, {5, {6, 3, 0}}}}}}};
}

/// One way from (1, 1) to (7, 1), and both ways between there and (7, 5).
mamp::Roadmap corner() {
  return {{{"a", {1, 1}}, {"b", {7, 1}}, {"c", {7, 5}}}, {{0, 1}, {1, 2}, {2, 1}}};
}

/// From the element with that id to the end of its group.
std::string part_of(const std::string& still, const std::string& id) {
  const std::size_t begin = still.find("id=\"" + id + '"');
  return begin == std::string::npos ? "" : still.substr(begin, still.find("</g>", begin) - begin);
}

}  // namespace

TEST_CASE("the outline fills each free cell once and no blocked cell") {
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    mamp::Occupancy map(1 + round % 9, 1 + round % 7);
    std::vector<int> expected;
    for (int y = 0; y < map.height(); ++y) {
      for (int x = 0; x < map.width(); ++x) {
        if (static_cast<int>(random() % 10) < round % 11) map.block(x, y);
        expected.push_back(map.blocked(x, y) ? 0 : 1);
      }
    }
    REQUIRE(filled_cells(mamp::detail::free_space_outline(map), map) == expected);
  }
}

TEST_CASE("a simplified track keeps within its tolerance at every time") {
  mamp::Trajectory exact;
  for (int i = 0; i <= 2000; ++i) {
    const double angle = std::min(i, 900) * 0.002 + std::max(i - 1100, 0) * 0.001;  // with a wait
    exact.waypoints.push_back({i * 0.01, {5 * std::cos(angle), 5 * std::sin(angle), angle}});
  }
  const mamp::Trajectory drawn{mamp::detail::simplified(exact.waypoints, 1, 0.01)};
  CHECK(drawn.waypoints.size() < 100);
  for (const auto& [seconds, pose] : exact.waypoints) {
    const mamp::Pose at = drawn.pose_at(seconds);
    REQUIRE(std::hypot(at.x - pose.x, at.y - pose.y) + std::abs(at.angle - pose.angle) <= 0.01);
  }
}

TEST_CASE("a track turns the short way across the wrap") {
  Scene scene = one_robot("a");
  scene.map.in_cells = true;
  scene.agents[0].trajectory = {{{0, {1, 1, 3}}, {1, {1, 1, -3}}}};
  const auto track = mamp::detail::track({scene.map, 3}, scene.agents[0], 0.01);
  CHECK(track.back().pose.angle == Approx(mamp::detail::full_turn - 3));
}

TEST_CASE("waits are joined, and a turn on the spot is none") {
  const mamp::Trajectory trajectory{
      {{0, {0, 0, 0}}, {1, {0, 0, 0}}, {2, {0, 0, 0}}, {3, {0, 0, 1}}, {3.5, {0, 0, 1}}}};
  const std::vector<std::pair<double, double>> expected{{0, 2}, {3, 3.5}};
  CHECK(mamp::detail::waits(trajectory) == expected);
}

TEST_CASE("y runs up the picture of a metric map, and down that of a map in cells") {
  Scene scene = one_robot("a");
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring("M1 -1 6 -3"));
  scene.map = mamp::cell_map({8, 4});
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring("M1.5 1.5 6.5 3.5"));
}

TEST_CASE("an animated robot keeps the plan's times, and rests before the loop begins again") {
  Scene scene = one_robot("a");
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
  Scene scene = one_robot("a");
  scene.agents[0].gone = 8.5;
  scene.closures = {{{{0, 0}, {1, 0}, {1, 1}}, 1, 3}, {{{0, 0}, {1, 0}, {1, 1}}, 4}};
  const std::string moving = mamp::to_animated_svg(scene);
  for (const std::string times : {"0;0.10000;0.30000", "0;0.40000;1", "0;0.00000;0.85000"}) {
    CHECK_THAT(moving, ContainsSubstring(times + R"(" values="hidden;visible;hidden")"));
  }
}

TEST_CASE("an animation needs a speed above 0") {
  const double speed = GENERATE(0.0, -1.0, 1e300, std::nan(""));
  CHECK_THROWS_WITH(mamp::to_animated_svg(one_robot("a"), speed), ContainsSubstring("speed"));
}

TEST_CASE("markup in a name is escaped") {
  const Scene scene = one_robot(R"(</script><!--"\&{0})");
  CHECK_THAT(mamp::to_html(scene), ContainsSubstring(R"("\u003c/script>\u003c!--\"\\&{0}")"));
  CHECK_THAT(mamp::to_svg(scene), ContainsSubstring(R"(>&lt;/script&gt;&lt;!--"\&amp;{0}<)"));
}

TEST_CASE("broken text and control characters are replaced, and the rest of a name stays") {
  CHECK(mamp::detail::printable("Gabelstapler ü 搬送") == "Gabelstapler ü 搬送");
  CHECK(mamp::detail::printable("K\xF6ln\x01\xE2") == "K\uFFFDln\uFFFD\uFFFD");
}

TEST_CASE("a scene that cannot be drawn is refused by name") {
  Scene scene = one_robot("tug");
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

  const Scene unsolved = mamp::make_scene(map, problem);
  CHECK(unsolved.status.empty());
  CHECK_FALSE(unsolved.cost);
  CHECK(unsolved.agents.at(0).trajectory.waypoints.empty());

  mamp::Result<mamp::PlanarLattice> result;
  result.status = mamp::Status::solved;
  result.cost = 2500;
  result.lower_bound = 2000;
  result.plans.push_back({start, {{motion, 500, 2500}}, {{0, 500}}, 2500});
  const Scene scene = mamp::make_scene(map, problem, result);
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
  const Scene::Agent agent = mamp::make_scene(map, problem).agents.at(0);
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
  const Scene scene = mamp::make_scene(map, problem);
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

  const Scene::Agent alone = mamp::make_scene(map, problem).agents.at(0);
  CHECK(alone.stops.at(0).at == mamp::Point{3, 1});
  CHECK(std::isinf(alone.stops.at(0).arrive));
  CHECK(std::isinf(alone.gone));

  mamp::Result<mamp::Grid4, mamp::PlanarLattice> result;
  result.plans.emplace_back(
      mamp::Plan<mamp::Grid4>{{0, 0}, {{{{0, 0}, {1, 0}}, 0, 1}}, {{1, 3}}, 3});
  const Scene::Agent planned = mamp::make_scene(map, problem, result).agents.at(0);
  CHECK(planned.stops.at(0).at == mamp::Point{1, 0});
  CHECK(planned.stops.at(0).arrive == 1);
  CHECK(planned.stops.at(0).leave == 3);
  CHECK(planned.gone == 3);
}

TEST_CASE("an agent waits for another only while it stands and the awaited step has not ended") {
  const std::vector<mamp::detail::StepEnds> ends{{}, {10, 30, 40, 90}};
  const auto waits = [&](std::vector<mamp::StepId> awaited) {
    const mamp::io::StoredAgent plan{.steps = {{0, 0, 20}, {0, 50, 60, 0, std::move(awaited)}}};
    Scene::Agent agent;
    mamp::detail::add_times(agent, plan, ends, 10);
    std::vector<std::pair<double, double>> times;
    for (const Scene::Wait& wait : agent.waits_for) {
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
  Scene scene = one_robot("a<");
  scene.agents.push_back(one_robot("b").agents[0]);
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

TEST_CASE("opposite lanes are one line, unless one is dropped or they are of different roadmaps") {
  Scene scene{.map = {{8, 6}}, .roadmaps = {{corner()}, {corner()}}};
  const auto lines = [&] {
    std::vector<std::string> all;
    const mamp::detail::LaneLines lanes({scene.map, 2}, scene);
    all.reserve(lanes.lines.size());
    for (const auto& line : lanes.lines) {
      all.push_back(
          fmt::format("{}{}{}{}", line.from, line.two_way ? '=' : '>', line.to, line.fault));
    }
    return fmt::format("{}", fmt::join(all, " "));
  };
  CHECK(lines() == "0>1 1=2");
  SECTION("a lane that is repeated, or comes back by a node on the same spot") {
    scene.roadmaps.pop_back();
    mamp::Roadmap& roadmap = scene.roadmaps[0].roadmap;
    roadmap.lanes.push_back({0, 1});
    CHECK(lines() == "0>1 1=2");
    roadmap.nodes.push_back({"a again", {1, 1}});
    roadmap.lanes.push_back({1, 3});
    CHECK(lines() == "0=1 1=2");
  }
  SECTION("dropped") {
    scene.roadmaps = {{corner(), {0, 2}, "tug"}, {corner(), {0}, "cart"}};
    CHECK(lines() == "0>1no room for tug, cart 1>2 2>1no room for tug");
  }
  SECTION("another roadmap") {
    scene.roadmaps[1].roadmap.lanes = {{1, 0}};
    CHECK(lines() == "0>1 1=2 4>3");
  }
}

TEST_CASE("in the still only one-way lanes have arrowheads, which point their way") {
  const Scene scene{.map = {{8, 6}}, .roadmaps = {{corner(), {1, 2}, "<tug"}}};
  const std::string still = mamp::to_svg(scene);
  CHECK_THAT(part_of(still, "one-way"), ContainsSubstring(R"(d="M1 -1 7 -1")"));
  CHECK_THAT(part_of(still, "two-way"), ContainsSubstring(R"(d="M7 -1 7 -5")"));
  CHECK_THAT(part_of(still, "dropped"), ContainsSubstring(R"(-5"><title>no room for &lt;tug<)"));
  CHECK_THAT(mamp::to_html(scene),
             ContainsSubstring(R"([[0,1,0],[1,2,1,"no room for \u003ctug"]])"));

  const std::string heads = part_of(still, "arrowheads");
  std::istringstream in(heads.substr(heads.find('M')));
  int count = 0;
  mamp::Point tip;
  mamp::Point left;
  mamp::Point right;
  for (char command = 0;
       in >> command >> tip.x >> tip.y >> left.x >> left.y >> right.x >> right.y >> command;
       ++count) {
    CHECK(tip.y == -1);
    CHECK(tip.x > std::max(left.x, right.x));
  }
  CHECK(count == 7);
  CHECK(part_of(mamp::to_svg(one_robot("a")), "lanes").empty());
}

TEST_CASE("crowded lanes are all drawn, without arrowheads") {
  Scene scene{.map = {{100, 100}}, .roadmaps = {{}}};
  mamp::Roadmap& roadmap = scene.roadmaps[0].roadmap;
  for (std::size_t i = 0; i < 1500; ++i) {
    const double y = static_cast<double>(i) / 15;
    roadmap.nodes.insert(roadmap.nodes.end(), {{"", {0, y}}, {"", {100, y}}});
    roadmap.lanes.push_back({2 * i, 2 * i + 1});
  }
  const std::string still = mamp::to_svg(scene);
  const std::string lanes = part_of(still, "one-way");
  CHECK(std::count(lanes.begin(), lanes.end(), 'M') == 1500);
  CHECK(std::count(lanes.begin(), lanes.end(), '/') == 2);
  CHECK(part_of(still, "arrowheads").empty());
}

TEST_CASE("lanes that cannot be drawn are refused") {
  Scene scene{.map = {{8, 6}}, .roadmaps = {{corner(), {3}}}};
  CHECK_THROWS_WITH(mamp::to_svg(scene), ContainsSubstring("no lane 3"));
  scene.roadmaps[0].roadmap.lanes.push_back({0, 9});
  CHECK_THROWS_WITH(mamp::to_html(scene), ContainsSubstring("no node 9"));
}

TEST_CASE("the scene of a roadmap has its lanes once, alone or beside a lattice") {
  mamp::Map map = mamp::cell_map({40, 30});
  map.occupancy.block(7, 3);
  const mamp::Robot robot{.footprint = mamp::Footprint::disc(0.4), .speed = 2, .turn_rate = 1};
  const mamp::LatticeOptions options{.ticks_per_second = 100, .reservation_cell = 0.5};
  const mamp::RoadmapGraph graph(map, corner(), robot, options);
  const mamp::RoadmapState start = graph.state_at(0, 0);

  mamp::Problem<mamp::RoadmapGraph> alone;
  alone.add_agent(graph, start, graph.states_at(1), "tug");
  alone.block(graph.cells_under(mamp::Footprint::disc(0.1), {2.2, 4.2}).at(0), {0, 250});
  const auto motions = graph.motions(start);
  const auto drive = *std::find_if(motions.begin(), motions.end(),
                                   [&](const auto& next) { return graph.lane(next).has_value(); });
  mamp::Result<mamp::RoadmapGraph> result;
  result.plans.push_back({start, {{drive, 100, 100 + graph.duration(drive)}}});
  const Scene scene = mamp::make_scene(map, alone, result);
  CHECK(scene.agents.at(0).goal.x == 7);
  CHECK(scene.agents.at(0).trajectory.pose_at(1.2).x == Approx(1.4));
  CHECK(scene.closures.at(0).until == 2.5);
  CHECK(scene.closures.at(0).corners.at(0) == mamp::Point{2, 4});

  const mamp::PlanarLattice lattice(map, mamp::pr2(), options);
  mamp::Problem<mamp::PlanarLattice, mamp::RoadmapGraph> mixed;
  mixed.add_agent(lattice, lattice.snap({20, 20, 0}), lattice.snap({30, 20, 0}));
  mixed.add_agent(graph, start, graph.states_at(1), "tug");
  mixed.add_agent(graph, graph.state_at(2, 0), graph.states_at(2), "cart");
  const std::vector<Scene::Lanes> roadmaps = mamp::make_scene(map, mixed).roadmaps;
  REQUIRE(roadmaps.size() == 1);
  CHECK(roadmaps[0].roadmap == corner());
  CHECK(roadmaps[0].dropped == std::vector<std::size_t>{1, 2});
  CHECK(roadmaps[0].robot == "tug");
}
