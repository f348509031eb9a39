#include "mamp/graphs/planar_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "support/catch.hpp"

namespace {
namespace planar {

using namespace mamp;
constexpr double pi = std::numbers::pi;
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

Map open_floor() { return cell_map(Occupancy(20, 20)); }

/// On four headings, with a resolution of 1.
Robot robot_with(const Curve& curve) {
  return {{1, {0, pi / 2, pi, 3 * pi / 2}, {curve}}, Footprint::disc(0.4)};
}

Robot stepper() { return robot_with({0, 1, 0, 0, 3, {{0, 0, 0}, {1, 0, 0}}}); }

Robot rover(double resolution) {
  return {generate_primitives({Drive::diff, resolution, 0.2, 8}), Footprint::disc(0.12)};
}

/// From (10, 10), after waiting until `depart`.
Trajectory drive(const PlanarLattice& lattice, std::size_t number = 0, Tick depart = 0) {
  const auto& [from, to, duration, sweeps] = lattice.primitives()[number];
  const PlanarLattice::Motion motion{
      {10, 10, from.heading}, {10 + to.x, 10 + to.y, to.heading}, number};
  return trajectory(lattice, {motion.from, {{motion, depart, depart + duration}}});
}

double total_turn(const Trajectory& route) {
  double total = 0;
  for (std::size_t i = 1; i < route.waypoints.size(); ++i) {
    total += detail::turn(route.waypoints[i - 1].pose.angle, route.waypoints[i].pose.angle);
  }
  return total;
}

bool alike(Pose a, Pose b) {
  return std::hypot(a.x - b.x, a.y - b.y, detail::turn(a.angle, b.angle)) < 1e-9;
}

Tick duration_of(const Robot& robot, const Map& map = open_floor()) {
  return PlanarLattice(map, robot).primitives().front().duration;
}

TEST_CASE("a primitive lasts as long as its length or its turn takes, rounded up") {
  Robot robot = robot_with({0, 1, 1, 1, 3, {{0, 0, 0}, {1, 0, 0.5}, {1, 1, pi / 2}}});
  CHECK(duration_of(robot) == 2000);
  robot.speed = 3;
  CHECK(duration_of(robot) == 1571);
  robot.turn_rate = 10;
  CHECK(duration_of(robot) == 667);
  robot.cost_multipliers = true;
  CHECK(duration_of(robot) == 3 * 667);
}

TEST_CASE("rounding noise adds no tick, and a map in cells ignores the primitives' resolution") {
  const Robot robot{{0.1, {0}, {{0, 3, 0, 0, 1, {{0, 0, 0}, {0.3, 0, 0}}}}}, Footprint::disc(0.04)};
  CHECK(duration_of(robot, {Occupancy(9, 9), 0.1}) == 300);
  CHECK(duration_of(robot) == 3000);
  CHECK(duration_of(robot_with({0, 0, 0, 0, 1, {{}, {}}})) == 1);
}

TEST_CASE("a robot keeps a constant speed between exact end poses") {
  const PlanarLattice lattice(
      open_floor(),
      robot_with({0, 3, 1, 1, 1, {{}, {1, 0, 0}, {1, 0, 0}, {3, 0, 1}, {3, 1, pi / 2 - 0.12}}}));
  const Trajectory route = drive(lattice, 0, 500);
  REQUIRE(route.waypoints.size() == 5);
  CHECK(route.waypoints[0] == Waypoint{0, {10, 10, 0}});
  CHECK(route.waypoints[1] == Waypoint{0.5, {10, 10, 0}});
  CHECK(alike(route.pose_at(1.5), {11, 10, 0.03}));
  CHECK(alike(route.pose_at(3.5), {13, 10, 1.09}));
  CHECK(route.waypoints[4] == Waypoint{4.5, {13, 11, pi / 2}});
}

TEST_CASE("a robot never spins the long way round, but may drive a loop") {
  Curve spin{3, 0, 0, 0};
  Curve slide{3, 3, 0, 0};
  Curve loop{0, -2, 2, 3};
  for (int i = 0; i <= 12; ++i) {
    const double angle = i * pi / 8;
    spin.poses.push_back({0, 0, 3 * pi / 2 - angle});
    slide.poses.push_back({i / 4.0, 0, 3 * pi / 2 - angle});
    loop.poses.push_back({2 * std::sin(angle), 2 - 2 * std::cos(angle), angle});
  }
  const auto turned = [](const Curve& curve) {
    return total_turn(drive({open_floor(), robot_with(curve)}));
  };
  CHECK(turned(spin) == Approx(pi / 2));
  CHECK(turned(slide) == Approx(pi / 2));
  CHECK(turned(loop) == Approx(3 * pi / 2));
  CHECK(turned({0, 0, 0, 2, 1, {{}, {0, 0, -pi / 2}, {0, 0, pi}}}) == Approx(-pi));
  CHECK(turned({0, 0, 0, 2, 1, {{}, {0, 0, pi / 2}, {0, 0, pi}}}) == Approx(pi));
}

TEST_CASE("reversed primitives follow the robot's own, facing the other way") {
  Robot robot = unicycle();
  robot.reverse = true;
  const PlanarLattice lattice(open_floor(), robot);
  REQUIRE(lattice.primitives().size() == 160);
  for (std::size_t i = 0; i < 80; ++i) {
    const Trajectory ahead = drive(lattice, i);
    const Trajectory back = drive(lattice, 80 + i);
    CHECK(back.duration() == ahead.duration());
    for (const auto& [seconds, pose] : ahead.sample(2)) {
      CHECK(alike(back.pose_at(seconds), {pose.x, pose.y, pose.angle + pi}));
    }
  }
  robot.primitives = generate_primitives({.headings = 5});
  CHECK_THROWS_WITH(PlanarLattice(open_floor(), robot), ContainsSubstring("needs an opposite"));
}

TEST_CASE("a faulty primitive is named, with its fault") {
  const auto make = [](const Curve& curve) {
    return PlanarLattice(open_floor(), robot_with(curve));
  };
  CHECK_THROWS_WITH(make({0, 2, 0, 0, 1, {{}, {3, 0, 0}}}),
                    "primitive 0 (from heading 0 to end pose 2 0 0): its last pose (3, 0) is at "
                    "cell (3, 0), but should be at cell (2, 0), which is (2, 0) at resolution 1");
  CHECK_THROWS_WITH(make({0, 1, 0, 0, 1, {{}, {1, 0, 1.5}}}), ContainsSubstring("is heading 1"));
  CHECK_THROWS_WITH(make({0, 2, 0, 0, 1, {{1, 0, 0}, {2, 0, 0}}}), ContainsSubstring("first pose"));
  CHECK_THROWS_WITH(make({0, 1, 0, 4, 1, {{}, {1, 0, 0}}}), ContainsSubstring("uses heading 4"));
  CHECK_THROWS_WITH(make({0, 1, 0, 0, 0, {{}, {1, 0, 0}}}), ContainsSubstring("multiplier"));
  CHECK_THROWS_WITH(make({0, 1, 0, 0, 1, {{}, {1, 0, not_a_number}}}), ContainsSubstring("finite"));
  CHECK_THROWS_WITH(make({0, 0, 0, 0, 1, {}}), ContainsSubstring("has 0 poses"));
}

TEST_CASE("absurd robots and options are refused") {
  const auto with = [](auto Robot::*member, auto value) {
    Robot robot = pr2();
    robot.*member = value;
    return PlanarLattice(open_floor(), robot);
  };
  for (const double bad : {0.0, -1.0, not_a_number, std::numeric_limits<double>::infinity()}) {
    CHECK_THROWS_WITH(with(&Robot::speed, bad), ContainsSubstring("speed"));
    CHECK_THROWS_WITH(with(&Robot::turn_rate, bad), ContainsSubstring("turn_rate"));
    CHECK_THROWS_WITH(PlanarLattice({Occupancy(2, 2), bad}, pr2()),
                      ContainsSubstring("resolution"));
  }
  CHECK_THROWS_WITH(with(&Robot::speed, 1e-300), ContainsSubstring("would last"));
  CHECK_THROWS_WITH(with(&Robot::padding, -0.1), ContainsSubstring("padding"));
  CHECK_THROWS_WITH(with(&Robot::padding, 1e300), ContainsSubstring("check its units"));
  CHECK_THROWS_WITH(with(&Robot::footprint, Footprint{}), ContainsSubstring("needs a radius"));
  CHECK_THROWS_WITH(with(&Robot::footprint, Footprint::disc(1e-9)), ContainsSubstring("units"));
  CHECK_THROWS_WITH(with(&Robot::footprint, Footprint::disc(400)), ContainsSubstring("coarser"));
  CHECK_THROWS_WITH(PlanarLattice(open_floor(), pr2(), {0}), ContainsSubstring("ticks_per_second"));
  CHECK_THROWS_AS(PlanarLattice(open_floor(), pr2(), {1000, not_a_number}), Error);
  CHECK_THROWS_WITH(PlanarLattice({Occupancy(9, 9), 1e6}, pr2()), ContainsSubstring("the limit"));
}

TEST_CASE("poses snap to the nearest state, or say why not") {
  Map map = open_floor();
  map.occupancy.block(5, 6);
  Robot robot = stepper();
  robot.footprint = Footprint::rectangle(2.8, 0.8);
  const PlanarLattice lattice(map, robot);
  CHECK(lattice.snap({2.4, 2.6, -1.4}) == PlanarState{2, 3, 3});
  CHECK(lattice.snap({2, 3, 100 * pi - 0.1}) == PlanarState{2, 3, 0});
  CHECK(lattice.snap_any_heading({4, 6}) == std::vector<PlanarState>{{4, 6, 1}, {4, 6, 3}});
  CHECK_THROWS_WITH(lattice.snap({5, 6, 0}), "(5, 6, 0) is in an obstacle");
  CHECK_THROWS_WITH(lattice.snap_any_heading({5, 6}), "(5, 6) is in an obstacle");
  CHECK_THROWS_WITH(lattice.snap({4, 6, 0}),
                    "(4, 6, 0) puts the robot's footprint in an obstacle at (5, 6)");
  CHECK_THROWS_WITH(lattice.snap({0, 3, 0}), ContainsSubstring("off the map at (-1, 3)"));
  CHECK_THROWS_WITH(lattice.snap({-0.6, 3, 0}), ContainsSubstring("(-0.6, 3, 0) is off the map"));
  CHECK_THROWS_AS(lattice.snap({1e300, 3, 0}), Error);
  CHECK_THROWS_AS(lattice.snap({2, 3, not_a_number}), Error);
  CHECK_THROWS_AS(lattice.snap_any_heading({not_a_number, 3}), Error);
}

TEST_CASE("a clear pose that snaps into a wall takes the nearest state that fits") {
  // The wall begins at x = 5.75, which closes the lattice's column from 5 to 6.
  Map map{Occupancy(40, 40), 0.25};
  for (int y = 0; y < 40; ++y) map.occupancy.block(23, y);
  Robot robot = stepper();
  const PlanarLattice lattice(map, robot);
  CHECK_THROWS_WITH(lattice.snap({5.3, 2.4, 3}),
                    "(5.3, 2.4, 3) snaps to (5.5, 2.5, 3.1416), which is in an obstacle");
  CHECK(lattice.nearest_fit(map, {5.3, 2.4, 3}) == PlanarState{4, 2, 2});
  CHECK(lattice.nearest_fit_any_heading(map, {5.3, 2.4}) == lattice.states_at(4, 2));
  CHECK(lattice.nearest_fit(map, {1.2, 2.4, 0}) == lattice.snap({1.2, 2.4, 0}));
  CHECK_THROWS_WITH(lattice.nearest_fit(map, {5.4, 2.4, 3}), ContainsSubstring("in an obstacle"));
  CHECK_THROWS_AS(lattice.nearest_fit_any_heading(map, {5.4, 2.4}), Error);
  CHECK_THROWS_AS(lattice.nearest_fit(map, {1e300, 2, 0}), Error);
  CHECK_THROWS_AS(lattice.nearest_fit(map, {2, 2, not_a_number}), Error);

  robot.padding = 0.1;
  CHECK_THROWS_AS(PlanarLattice(map, robot).nearest_fit(map, {5.3, 2.4, 3}), Error);

  robot.padding = 0;
  robot.footprint = Footprint::disc(0.05);
  // The state beyond the wall, at x = 6.5, is nearer.
  CHECK(PlanarLattice(map, robot).nearest_fit(map, {5.65, 2.5, 0}) == PlanarState{4, 2, 0});
}

TEST_CASE("a long robot that snaps into a wall keeps to its heading") {
  Map map = open_floor();
  for (int x = 0; x < 20; ++x) map.occupancy.block(x, 6);
  Robot robot = stepper();
  robot.footprint = Footprint::rectangle(1.4, 0.8);
  const PlanarLattice lattice(map, robot);
  CHECK(lattice.contains({3, 5, 0}));
  CHECK(lattice.nearest_fit(map, {3, 4.7, pi / 2}) == PlanarState{3, 4, 1});
}

TEST_CASE("a map's origin moves and turns poses, trajectories, regions and cell names") {
  const Map map{Occupancy(20, 20), 1, {100, 50, pi / 2}};
  const PlanarLattice lattice(map, stepper());
  CHECK(alike(lattice.pose({3, 1, 0}), {98.5, 53.5, pi / 2}));
  CHECK(lattice.snap({98.4, 53.7, 3}) == PlanarState{3, 1, 1});
  CHECK(alike(drive(lattice).pose_at(0.25), {89.5, 60.75, pi / 2}));
  CHECK(lattice.cells_under(Footprint::disc(0.3), {98.5, 53.5}) == lattice.cells({3, 1, 0}));
  CHECK(lattice.cell_name(lattice.cells({3, 1, 0}).front()) == "(98.5, 53.5)");
  CHECK_THROWS_AS(lattice.snap({101, 51, 0}), Error);
}

TEST_CASE("resampling blocks just the cells that overlap an obstacle or the space beyond the map") {
  // In centimetres, where the overlaps are exact.
  const int from = GENERATE(3, 5, 10);
  const int to = GENERATE(2, 5, 7, 10, 15);
  const bool single_precision = GENERATE(false, true);
  Map map{Occupancy(41, 30), single_precision ? static_cast<float>(from * 0.01) : from * 0.01};
  const auto obstacle = [](int x, int y) { return (x * 7 + y * y * 3) % 23 == 0; };
  for (int cell = 0; cell < 41 * 30; ++cell) {
    if (obstacle(cell % 41, cell / 41)) map.occupancy.block(cell % 41, cell / 41);
  }
  Occupancy expected((41 * from + to - 1) / to, (30 * from + to - 1) / to);
  for (int y = 0; y < expected.height() * to; ++y) {
    for (int x = 0; x < expected.width() * to; ++x) {
      if (map.occupancy.blocked(x / from, y / from)) expected.block(x / to, y / to);
    }
  }
  CAPTURE(from, to, single_precision);
  CHECK(PlanarLattice(map, rover(to * 0.01)).occupancy() == expected);
}

TEST_CASE("lattices of different resolutions reserve the cells under them on one grid") {
  const Map map{Occupancy(41, 37), 0.05, {-1, 2, 0.3}};
  const std::vector<Robot> robots{rover(0.1), rover(0.04), rover(0.05), rover(0.15)};
  CHECK(reservation_cell_for(map, robots) == 0.04);
  const LatticeOptions options{.reservation_cell = GENERATE(0.04, 0.1, 0.25)};
  const PlanarLattice first(map, robots.front(), options);
  for (const Robot& robot : robots) {
    const PlanarLattice lattice(map, robot, options);
    CHECK(lattice.cell_space() == first.cell_space());
    for (const PlanarState state : {PlanarState{5, 6, 0}, PlanarState{8, 7, 3}}) {
      const std::vector<Cell> held = lattice.cells(state);
      const std::vector<Cell> under = first.cells_under(robot.footprint, lattice.pose(state));
      CHECK(std::includes(held.begin(), held.end(), under.begin(), under.end()));
      const Footprint grown = Footprint::disc(0.12 + lattice.step() * std::numbers::sqrt2);
      const std::vector<Cell> around = first.cells_under(grown, lattice.pose(state));
      CHECK(std::includes(around.begin(), around.end(), held.begin(), held.end()));
    }
  }
}

TEST_CASE("an awkward ratio of resolutions is refused with sizes that work") {
  const Map map{Occupancy(20, 20), 0.05};
  CHECK_THROWS_WITH(PlanarLattice(map, rover(0.05), {.reservation_cell = 0.037}),
                    ContainsSubstring("sizes that work include 0.025, 0.05, 0.075 and 0.1"));
  CHECK_THROWS_WITH(reservation_cell_for(map, {rover(0.05), rover(0.037)}),
                    ContainsSubstring("use resolutions such as 0.037, 0.0555 and 0.074"));
  const Robot small{{0.037, {0}, {{0, 1, 0, 0, 1, {{}, {0.037, 0, 0}}}}}, Footprint::disc(0.01)};
  CHECK_NOTHROW(PlanarLattice(map, small, {.reservation_cell = 0.025}));
  CHECK(reservation_cell_for(open_floor(), {rover(0.05), rover(0.037)}) == 1);
}

TEST_CASE("a trajectory gives the pose at any time, turning the short way") {
  const Trajectory route{{{0, {0, 0, 3}}, {0.1, {0, 0, 3}}, {0.3, {2, 4, -3}}}};
  CHECK(route.pose_at(-1) == Pose{0, 0, 3});
  CHECK(alike(route.pose_at(0.2), {1, 2, pi}));
  CHECK(route.pose_at(9) == Pose{2, 4, -3});
  CHECK(route.sample(0.1).size() == 4);
  CHECK(route.sample(0.25).back() == Waypoint{0.5, {2, 4, -3}});
  CHECK(Trajectory{{{0, {1, 2, 3}}}}.sample(1).size() == 1);
  CHECK_THROWS_AS(route.sample(0), Error);
  CHECK_THROWS_AS(route.sample(1e-300), Error);
  CHECK_THROWS_AS(route.pose_at(not_a_number), Error);
  CHECK_THROWS_AS(Trajectory{}.sample(1), Error);
}

TEST_CASE("a grid plan's trajectory has both ends of each wait") {
  const Plan<Grid4> plan{{3, 4}, {{{{3, 4}, {4, 4}, 0}, 0, 1}, {{{4, 4}, {4, 5}, 1}, 3, 4}}};
  CHECK(trajectory(open_floor(), plan).waypoints ==
        std::vector<Waypoint>{{0, {3, 4}}, {1, {4, 4}}, {3, {4, 4}}, {4, {4, 5}}});
}

}  // namespace planar
}  // namespace
