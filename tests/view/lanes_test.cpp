// Roadmaps in scenes and pictures.
#include "mamp/view/view.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <sstream>
#include <string>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/lane_lines.hpp"
#include "support/catch.hpp"
#include "view/scenes.hpp"

namespace {

/// One way from (1, 1) to (7, 1), and both ways between there and (7, 5).
mamp::Roadmap corner() {
  return {{{"a", {1, 1}}, {"b", {7, 1}}, {"c", {7, 5}}}, {{0, 1}, {1, 2}, {2, 1}}};
}

}  // namespace

TEST_CASE("opposite lanes are one line, unless one is dropped or they are of different roadmaps") {
  mamp::Scene scene{.map = {{8, 6}}, .roadmaps = {{corner()}, {corner()}}};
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
  const mamp::Scene scene{.map = {{8, 6}}, .roadmaps = {{corner(), {1, 2}, "<tug"}}};
  const std::string still = mamp::to_svg(scene);
  CHECK_THAT(mamp::test::part_of(still, "one-way"), ContainsSubstring(R"(d="M1 -1 7 -1")"));
  CHECK_THAT(mamp::test::part_of(still, "two-way"), ContainsSubstring(R"(d="M7 -1 7 -5")"));
  CHECK_THAT(mamp::test::part_of(still, "dropped"),
             ContainsSubstring(R"(-5"><title>no room for &lt;tug<)"));
  CHECK_THAT(mamp::to_html(scene),
             ContainsSubstring(R"([[0,1,0],[1,2,1,"no room for \u003ctug"]])"));

  const std::string heads = mamp::test::part_of(still, "arrowheads");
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
  CHECK(mamp::test::part_of(mamp::to_svg(mamp::test::one_robot("a")), "lanes").empty());
}

TEST_CASE("crowded lanes are all drawn, without arrowheads") {
  mamp::Scene scene{.map = {{100, 100}}, .roadmaps = {{}}};
  mamp::Roadmap& roadmap = scene.roadmaps[0].roadmap;
  for (std::size_t i = 0; i < 1500; ++i) {
    const double y = static_cast<double>(i) / 15;
    roadmap.nodes.insert(roadmap.nodes.end(), {{"", {0, y}}, {"", {100, y}}});
    roadmap.lanes.push_back({2 * i, 2 * i + 1});
  }
  const std::string still = mamp::to_svg(scene);
  const std::string lanes = mamp::test::part_of(still, "one-way");
  CHECK(std::count(lanes.begin(), lanes.end(), 'M') == 1500);
  CHECK(std::count(lanes.begin(), lanes.end(), '/') == 2);
  CHECK(mamp::test::part_of(still, "arrowheads").empty());
}

TEST_CASE("lanes that cannot be drawn are refused") {
  mamp::Scene scene{.map = {{8, 6}}, .roadmaps = {{corner(), {3}}}};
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
  const mamp::Scene scene = mamp::make_scene(map, alone, result);
  CHECK(scene.agents.at(0).goal.x == 7);
  CHECK(scene.agents.at(0).trajectory.pose_at(1.2).x == Approx(1.4));
  CHECK(scene.closures.at(0).until == 2.5);
  CHECK(scene.closures.at(0).corners.at(0) == mamp::Point{2, 4});

  const mamp::PlanarLattice lattice(map, mamp::pr2(), options);
  mamp::Problem<mamp::PlanarLattice, mamp::RoadmapGraph> mixed;
  mixed.add_agent(lattice, lattice.snap({20, 20, 0}), lattice.snap({30, 20, 0}));
  mixed.add_agent(graph, start, graph.states_at(1), "tug");
  mixed.add_agent(graph, graph.state_at(2, 0), graph.states_at(2), "cart");
  const std::vector<mamp::Scene::Lanes> roadmaps = mamp::make_scene(map, mixed).roadmaps;
  REQUIRE(roadmaps.size() == 1);
  CHECK(roadmaps[0].roadmap == corner());
  CHECK(roadmaps[0].dropped == std::vector<std::size_t>{1, 2});
  CHECK(roadmaps[0].robot == "tug");
}
