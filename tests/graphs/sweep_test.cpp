// Sweeps against plain geometry: the footprint is put where the trajectory says, and measured.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <set>
#include <utility>
#include <vector>

#include "graphs/plain_geometry.hpp"
#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "support/catch.hpp"

namespace {
namespace sweeping {

using namespace mamp;
using namespace mamp::test::plain;

/// One curve: a spin, a generated one, or a few poses far apart with sloppy ends.
PrimitiveSet random_primitive(Dice& dice) {
  if (dice.whole(0, 2) == 0) {
    PrimitiveSet set = generate_primitives({Drive::omni, 1, dice.real(0, 4), 8});
    set.curves = {set.curves[static_cast<std::size_t>(dice.whole(0, 63))]};
    return set;
  }
  const bool spin = dice.whole(0, 3) == 0;
  PrimitiveSet set{1, {dice.real(0, 1), dice.real(1.5, 6)}};
  Curve curve{0, spin ? 0 : dice.whole(-5, 5), spin ? 0 : dice.whole(-5, 5), 1};
  curve.poses = {{0, 0, set.headings[0]}};
  for (int i = spin ? 0 : dice.whole(0, 3); i > 0; --i) {
    curve.poses.push_back({dice.real(-4, 4), dice.real(-4, 4), dice.real(-pi, pi)});
  }
  curve.poses.push_back({curve.dx + dice.real(-0.3, 0.3), curve.dy + dice.real(-0.3, 0.3),
                         set.headings[1] + dice.real(-0.1, 0.1)});
  set.curves = {curve};
  return set;
}

/// A robot's first primitive, driven from cell (0, 0).
struct Drove {
  explicit Drove(const Robot& robot, Tick ticks_per_second = 1'000'000)
      : lattice(cell_map(Occupancy(1, 1)), robot, {ticks_per_second}) {
    const auto& primitive = lattice.primitives().front();
    duration = primitive.duration;
    route =
        trajectory(lattice, {primitive.from, {{{primitive.from, primitive.to, 0}, 0, duration}}});
    for (const auto& [offset, begin, end] : primitive.sweeps) {
      swept[{offset.x, offset.y}] = {begin, end};
    }
  }

  [[nodiscard]] Pose at(double tick) const {
    return route.pose_at(tick / static_cast<double>(lattice.ticks_per_second()));
  }

  [[nodiscard]] bool holds(Square cell, double tick) const {
    const auto found = swept.find(cell);
    return found != swept.end() && static_cast<double>(found->second.begin) <= tick &&
           tick <= static_cast<double>(found->second.end);
  }

  /// The cells and instants at which `covers(pose, cell)` although the cell is not held.
  template <class Covers>
  [[nodiscard]] int misses(double reach, int instants, Covers covers) const {
    int count = 0;
    for (int i = 0; i <= instants; ++i) {
      const double tick = static_cast<double>(duration) * i / instants;
      const Pose pose = at(tick);
      for (int y = static_cast<int>(pose.y - reach) - 1; y <= pose.y + reach + 1; ++y) {
        for (int x = static_cast<int>(pose.x - reach) - 1; x <= pose.x + reach + 1; ++x) {
          const bool in_reach = distance_to(Point{pose.x, pose.y}, {x, y}) <= reach;
          if (in_reach && !holds({x, y}, tick) && covers(pose, Square{x, y})) ++count;
        }
      }
    }
    return count;
  }

  /// The greatest `gap(pose, cell)` as a cell's sweep begins or ends.
  template <class Gap>
  [[nodiscard]] double loosest(Gap gap) const {
    double most = 0;
    for (const auto& [cell, during] : swept) {
      most = std::max({most, gap(at(static_cast<double>(during.begin)), cell),
                       gap(at(static_cast<double>(during.end)), cell)});
    }
    return most;
  }

  PlanarLattice lattice;
  Tick duration = 0;
  Trajectory route;
  std::map<Square, Interval> swept;
};

PrimitiveSet one_step() { return {1, {0}, {{0, 1, 0, 0, 1, {{0, 0, 0}, {1, 0, 0}}}}}; }

std::set<Square> standing(const Robot& robot) {
  const PlanarLattice lattice(cell_map(Occupancy(1, 1)), robot);
  std::set<Square> cells;
  for (const Offset offset : lattice.modes().front().cells) cells.insert({offset.x, offset.y});
  return cells;
}

TEST_CASE("a random polygon on a random primitive stays within its sweep, which is tight") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Polygon polygon = random_polygon(dice);
    const Robot robot{random_primitive(dice), Footprint::polygon(polygon)};
    const double reach = robot.footprint.radius();
    const Drove drove(robot);
    CHECK(drove.misses(reach, 150, [&](Pose pose, Square cell) {
      return area_in(placed(polygon, pose), cell) > 1e-10;
    }) == 0);
    CHECK(drove.loosest([&](Pose pose, Square cell) {
      return distance_to(placed(polygon, pose), cell);
    }) <= 0.002 * std::max(reach, 1.0));
    // Where an error would hide: the instants just outside each sweep.
    for (const auto& [cell, during] : drove.swept) {
      for (const Tick tick : {during.begin - 1, during.end + 1}) {
        if (tick < 0 || tick > drove.duration) continue;
        REQUIRE(area_in(placed(polygon, drove.at(static_cast<double>(tick))), cell) < 1e-12);
      }
    }
  }
}

TEST_CASE("a disc's sweep is exact") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const double radius = dice.real(0.05, 3);
    const double padding = dice.real(0, 0.5);
    const Drove drove({random_primitive(dice), Footprint::disc(radius), padding});
    const auto gap = [&](Pose pose, Square cell) {
      return distance_to(Point{pose.x, pose.y}, cell) - radius - padding;
    };
    CHECK(drove.misses(radius + padding, 300,
                       [&](Pose pose, Square cell) { return gap(pose, cell) < -1e-8; }) == 0);
    CHECK(drove.loosest(gap) < 2e-6);
  }
}

TEST_CASE("padding keeps that clearance, and covers a polygon padded as Nav2 pads it") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Polygon polygon = random_polygon(dice);
    const double padding = dice.real(0.01, 1.5);
    Polygon pushed = polygon;
    for (Point& p : pushed) {
      p = {p.x + std::copysign(padding, p.x), p.y + std::copysign(padding, p.y)};
    }
    const Robot robot{random_primitive(dice), Footprint::polygon(polygon), padding};
    const double reach = robot.footprint.radius() + padding * std::numbers::sqrt2;
    const Drove drove(robot);
    const auto gap = [&](Pose pose, Square cell) {
      return distance_to(placed(polygon, pose), cell);
    };
    CHECK(drove.misses(reach, 60, [&](Pose pose, Square cell) {
      return gap(pose, cell) < padding - 1e-8 || area_in(placed(pushed, pose), cell) > 1e-10;
    }) == 0);
    CHECK(drove.loosest(gap) <= padding * std::numbers::sqrt2 + 0.002 * std::max(reach, 1.0));
  }
}

TEST_CASE("sweeps are rounded outwards to ticks") {
  using Swept = std::map<Square, Interval>;
  const Robot disc{one_step(), Footprint::disc(0.4)};
  CHECK(Drove(disc, 1000).swept == Swept{{{0, 0}, {0, 900}}, {{1, 0}, {100, 1000}}});
  CHECK(Drove(disc, 15).swept == Swept{{{0, 0}, {0, 14}}, {{1, 0}, {1, 15}}});
  CHECK(Drove(disc, 1).swept == Swept{{{0, 0}, {0, 1}}, {{1, 0}, {0, 1}}});
  CHECK(Drove({one_step(), Footprint::rectangle(0.5, 1)}, 1000).swept ==
        Swept{{{0, 0}, {0, 750}}, {{1, 0}, {250, 1000}}});
}

TEST_CASE("a footprint that only touches the walls drives along a corridor") {
  const auto [footprint, padding] = GENERATE(
      std::pair{Footprint::disc(0.5), 0.0}, std::pair{Footprint::disc(0.4), 0.1},
      std::pair{Footprint::rectangle(1, 1), 0.0}, std::pair{Footprint::rectangle(0.8, 0.8), 0.1});
  Robot robot = pr2();
  robot.footprint = footprint;
  robot.padding = padding;
  for (Curve& curve : robot.primitives.curves) {  // as a file would have them
    for (Pose& pose : curve.poses) pose.angle = std::round(pose.angle * 1e4) / 1e4;
  }
  for (double& angle : robot.primitives.headings) angle = std::round(angle * 1e5) / 1e5;
  const PlanarLattice along_x(cell_map(Occupancy(9, 1)), robot);
  const PlanarLattice along_y(cell_map(Occupancy(1, 9)), robot);
  const auto reaches = [](const PlanarLattice& lattice, PlanarState from, PlanarState to) {
    const auto motions = lattice.motions(from);
    return std::any_of(motions.begin(), motions.end(), [&](const auto& m) { return m.to == to; });
  };
  CHECK(reaches(along_x, {0, 0, 0}, {8, 0, 0}));
  CHECK(reaches(along_x, {8, 0, 8}, {0, 0, 8}));
  CHECK(reaches(along_y, {0, 0, 4}, {0, 8, 4}));
  CHECK(reaches(along_y, {0, 8, 12}, {0, 0, 12}));
  CHECK(reaches(along_x, {4, 0, 0}, {4, 0, 1}) == footprint.is_disc());
  robot.padding += 1e-6;
  CHECK(PlanarLattice(cell_map(Occupancy(9, 1)), robot).states_at(4, 0).empty());
}

TEST_CASE("a robot with its nose against a wall can back away in a curve") {
  const PrimitiveSet back{1, {0, 0.5}, {{0, -4, -1, 1, 1, {{0, 0, 0}, {-4, -1, 0.5}}}}};
  const Drove drove({back, Footprint::rectangle(3, 1)});
  CHECK(drove.swept.contains({1, 0}));
  for (const auto& entry : drove.swept) CHECK(entry.first.first <= 1);
}

TEST_CASE("a standing robot holds the cells that it overlaps, and not those of its hollow") {
  const Polygon fork{{-0.5, -1.5}, {2.5, -1.5}, {2.5, -0.5}, {0.5, -0.5},
                     {0.5, 0.5},   {2.5, 0.5},  {2.5, 1.5},  {-0.5, 1.5}};
  CHECK(standing({one_step(), Footprint::polygon(fork)}) ==
        std::set<Square>{{0, -1}, {1, -1}, {2, -1}, {0, 0}, {0, 1}, {1, 1}, {2, 1}});
  CHECK(standing({one_step(), Footprint::disc(0.7)}).size() == 5);
  CHECK(standing({one_step(), Footprint::disc(0.71)}).size() == 9);
  CHECK(standing({one_step(), Footprint::rectangle(21, 11)}).size() == 21 * 11);
}

TEST_CASE("an off-centre footprint cannot turn through a post that both of its ends clear") {
  const PrimitiveSet spin{1, {0, pi / 2}, {{0, 0, 0, 1, 1, {{0, 0, 0}, {0, 0, pi / 2}}}}};
  const Robot robot{spin, Footprint::polygon({{-0.4, -0.4}, {3.4, -0.4}, {3.4, 0.4}, {-0.4, 0.4}})};
  const auto can_turn = [&](int x, int y) {
    Occupancy floor(11, 11);
    floor.block(5 + x, 5 + y);
    const PlanarLattice lattice(cell_map(floor), robot);
    REQUIRE(lattice.states_at(5, 5).size() == 2);
    return !lattice.motions({5, 5, 0}).empty();
  };
  CHECK_FALSE(can_turn(2, 2));
  CHECK_FALSE(can_turn(3, 2));
  CHECK(can_turn(3, 3));
  CHECK(can_turn(-2, -2));
}

TEST_CASE("a region blocks just the cells that it overlaps") {
  const Map map = cell_map(Occupancy(7, 6));
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Polygon polygon = random_polygon(dice);
    const Pose pose{dice.real(-2, 8), dice.real(-2, 8), dice.real(-pi, pi)};
    const double radius = dice.real(0.1, 4);
    std::vector<Cell> under_polygon;
    std::vector<Cell> under_disc;
    for (int cell = 0; cell < 7 * 6; ++cell) {
      const Square square{cell % 7, cell / 7};
      if (area_in(placed(polygon, pose), square) > 1e-14) under_polygon.push_back(cell);
      if (distance_to(Point{pose.x, pose.y}, square) < radius) under_disc.push_back(cell);
    }
    CHECK(cells_under(map, Footprint::polygon(polygon), pose) == under_polygon);
    CHECK(cells_under(map, Footprint::disc(radius), pose) == under_disc);
  }
  CHECK(cells_under(map, Footprint::rectangle(1, 1), {2, 1}) == std::vector<Cell>{9});
  CHECK(cells_under(map, Footprint::disc(0.5), {2, 1}) == std::vector<Cell>{9});
  CHECK(cells_under(map, Footprint::disc(1e300)).size() == 7 * 6);
  CHECK(cells_under(map, Footprint::rectangle(1e100, 1e100)).size() == 7 * 6);
  CHECK(cells_under(map, Footprint::disc(1), {1e100, 0}).empty());
  CHECK_THROWS_AS(cells_under(map, Footprint::disc(1), {std::nan(""), 0}), Error);
}

TEST_CASE("a polygon must be simple and have an area") {
  const auto make = [](const Polygon& corners) { return Footprint::polygon(corners); };
  CHECK(make({{0, 0}, {1, 0}, {1, 0}, {2, 0}, {0, 1}, {0, 0}}).corners().size() == 4);
  CHECK_THROWS_WITH(make({{0, 0}, {1, 1}, {1, 0}, {0, 1}}), ContainsSubstring("crosses"));
  CHECK_THROWS_WITH(make({{0, 0}, {2, 0}, {2, 2}, {1, 0}, {0, 2}}), ContainsSubstring("touches"));
  CHECK_THROWS_WITH(make({{0, 0}, {0.1, 0.1}, {0.3, 0.3}}), ContainsSubstring("no area"));
  CHECK_THROWS_WITH(make({{0, 0}, {1, 0}}), ContainsSubstring("2 distinct corners"));
  CHECK_THROWS_AS(make({{0, 0}, {1, 0}, {0, std::nan("")}}), Error);
  CHECK_THROWS_AS(Footprint::disc(0), Error);
}

}  // namespace sweeping
}  // namespace
