// Roadmaps: their sweeps against plain geometry, and how robots get along their lanes.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "graphs/plain_geometry.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "support/catch.hpp"
#include "support/quick_build.hpp"

namespace {
namespace on_lanes {

using namespace mamp;
using namespace mamp::test::plain;

constexpr int side = 30;
constexpr std::size_t seeds = test::is_quick_build ? 24 : 4;

/// A ring with one more lane across it. Some lanes are slow.
Roadmap random_ring(Dice& dice) {
  Roadmap ring{.lanes = {{2, 0}}};
  for (std::size_t node = 0; node < 4; ++node) {
    ring.nodes.push_back({.at = {dice.real(8, 21), dice.real(8, 21)}});
    ring.lanes.push_back({node, (node + 1) % 4, dice.real(0.3, 3)});
  }
  return ring;
}

/// The padded footprint is on held cells alone, and at each end of a hold it is close to that cell.
void check_sweeps(const RoadmapGraph& graph, const RoadmapGraph::Motion& motion,
                  const Polygon& polygon, double padding) {
  const Tick duration = graph.duration(motion);
  const Trajectory route = trajectory(graph, {motion.from, {{motion, 0, duration}}});
  const auto body_at = [&](Tick tick) {
    return placed(polygon, route.pose_at(static_cast<double>(tick) / 1e6));
  };
  std::map<Square, Interval> held;
  double loosest = 0;
  for (const auto& [cell, begin, end] : graph.sweeps(motion)) {
    const Square square{static_cast<int>(cell % side), static_cast<int>(cell / side)};
    held[square] = {begin, end};
    loosest =
        std::max({loosest, distance_to(body_at(begin), square), distance_to(body_at(end), square)});
  }
  CHECK(loosest <= padding * std::sqrt(2.0) + 0.03);
  int misses = 0;
  const double reach = graph.footprint().radius() + padding;
  for (Tick i = 0; i <= 12; ++i) {
    const Tick tick = duration * i / 12;
    const Pose pose = route.pose_at(static_cast<double>(tick) / 1e6);
    const Polygon body = body_at(tick);
    for (int cell = 0; cell < side * side; ++cell) {
      const Square square{cell % side, cell / side};
      const auto hold = held.find(square);
      if (hold != held.end() && hold->second.begin <= tick && tick <= hold->second.end) continue;
      if (distance_to(Point{pose.x, pose.y}, square) > reach) continue;
      if (area_in(body, square) > 1e-9 || distance_to(body, square) < padding - 1e-7) ++misses;
    }
  }
  CHECK(misses == 0);
}

TEST_CASE("a random polygon on a random roadmap stays within its sweeps, which are tight") {
  std::size_t along_lanes = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Polygon polygon = random_polygon(dice);
    Robot robot{.footprint = Footprint::polygon(polygon), .speed = 2, .turn_rate = 1};
    robot.padding = seed % 3 == 0 ? dice.real(0, 0.5) : 0;
    robot.reverse = seed % 2 == 0;
    if (seed % 4 < 2) robot.acceleration = dice.real(0.3, 2);
    const RoadmapGraph graph(cell_map(Occupancy(side, side)), random_ring(dice), robot,
                             {.ticks_per_second = 1'000'000, .reservation_cell = 1});
    RoadmapState state = graph.state_at(0, 0);
    for (int step = 0; step < 240; ++step) {
      if (graph.motions(state).empty()) state = RoadmapGraph::halted(state);  // too fast at a bend
      // Turning both ways at random, it would seldom come to a lane.
      std::vector<RoadmapGraph::Motion> motions = graph.motions(state);
      std::erase_if(motions, [&](const auto& any) {
        const double turn = detail::turn(graph.pose(state).angle, graph.pose(any.to).angle);
        return !graph.lane(any) && (turn > 0) == (step < 120);
      });
      if (motions.empty()) break;
      const auto motion =
          motions[static_cast<std::size_t>(dice.whole(0, static_cast<int>(motions.size()) - 1))];
      if (graph.lane(motion)) ++along_lanes;
      if (step % (graph.lane(motion) ? 5 : 20) == 0) {
        check_sweeps(graph, motion, polygon, robot.padding);
      }
      state = motion.to;
    }
  }
  CHECK(along_lanes > 10 * seeds);
}

TEST_CASE("a lane that the robot does not fit along is dropped") {
  Occupancy floor(12, 9);
  floor.block(6, 3);
  const Roadmap site{{{"a", {2, 2}}, {"b", {9, 2}}, {"c", {9, 6}}}, {{0, 1}, {1, 2}}};
  const auto dropped = [&](double radius) {
    const Robot robot{.footprint = Footprint::disc(radius), .speed = 1, .turn_rate = 1};
    return RoadmapGraph(cell_map(floor), site, robot).dropped_lanes();
  };
  CHECK(dropped(0.49).empty());
  CHECK(dropped(0.51) == std::vector<std::size_t>{0});
}

TEST_CASE("a node gives its nearest heading, which is within 0.2 of any angle") {
  Dice dice(1);
  const Robot robot{.footprint = Footprint::disc(0.3), .speed = 1, .turn_rate = 1};
  const RoadmapGraph graph(cell_map(Occupancy(side, side)), random_ring(dice), robot);
  for (std::size_t i = 0; i < 400; ++i) {
    const double angle = dice.real(-14, 14);
    const auto off = [&](const RoadmapState& state) {
      return std::abs(std::remainder(graph.pose(state).angle - angle, detail::full_turn));
    };
    double least = 0.2;
    for (const RoadmapState& state : graph.states_at(i % 4)) least = std::min(least, off(state));
    CHECK(off(graph.state_at(i % 4, angle)) == least);
    CHECK(detail::wrapped(angle) == std::remainder(angle, detail::full_turn));
  }
}

TEST_CASE("robots can queue on a lane at every place where they can wait") {
  Dice dice(2);
  const Robot robot{.footprint = Footprint::rectangle(0.8, 0.5), .speed = 1, .turn_rate = 1};
  for (int i = 0; i < 20; ++i) {
    const Point end{dice.real(12, 25), dice.real(2, 25)};
    const RoadmapGraph graph(cell_map(Occupancy(side, side)),
                             {{{"a", {2, 2}}, {"b", end}}, {{0, 1}}}, robot);
    RoadmapState at = graph.state_at(0, std::atan2(end.y - 2, end.x - 2));
    std::vector<Cell> held = graph.cells(at);
    std::size_t pieces = 0;
    for (; graph.node(at) != 1; ++pieces) {
      at = graph.motions(at).back().to;
      for (const Cell cell : graph.cells(at)) held.push_back(cell);
    }
    std::sort(held.begin(), held.end());
    CHECK(std::adjacent_find(held.begin(), held.end()) == held.end());
    CHECK(pieces >= 9);
  }
}

TEST_CASE("a roadmap that cannot be right is refused") {
  const Robot robot{.footprint = Footprint::disc(0.3), .speed = 1, .turn_rate = 1};
  const auto make = [&](const Roadmap& site) {
    return RoadmapGraph(cell_map(Occupancy(9, 9)), site, robot);
  };
  const std::vector<Roadmap::Node> nodes{{"a", {2, 2}}, {"b", {5, 2}}, {"c", {5, 2}}};
  CHECK_THROWS_WITH(make({}), ContainsSubstring("has no nodes"));
  CHECK_THROWS_WITH(make({nodes, {{0, 3}}}), ContainsSubstring("lane 0: there is no node 3"));
  CHECK_THROWS_WITH(make({nodes, {{1, 2}}}), ContainsSubstring("b to node c has no length"));
  CHECK_THROWS_WITH(make({nodes, {{0, 1, 0}}}), ContainsSubstring("max_speed"));
  CHECK_THROWS_WITH(make({{{"a", {std::nan(""), 0}}}}), ContainsSubstring("node 0"));
  CHECK_THROWS_WITH(make({nodes}).snap({8, 8, 0}), ContainsSubstring("far from any node"));
}

}  // namespace on_lanes
}  // namespace
