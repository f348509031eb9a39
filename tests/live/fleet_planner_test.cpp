// What a FleetPlanner promises, case by case.
#include <algorithm>
#include <chrono>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "live/floors.hpp"
#include "live/shop_floor.hpp"
#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

using namespace std::chrono_literals;
using mamp::Grid4;
using mamp::GridState;
using mamp::test::floor_of;
using GridFloor = mamp::test::ShopFloor<Grid4>;

const std::vector<std::string> hall(5, ".........");
const std::vector<std::string> two_doors{"....#....", ".........", "....#....", "....#....",
                                         "........."};

mamp::Cell cell_of(const Grid4& grid, GridState state) { return grid.cells(state).front(); }

/// A one-way track whose `motions` throws while it is `faulty`.
struct FaultyTrack {
  using State = int;
  struct Motion {
    int to;
  };

  [[nodiscard]] std::vector<Motion> motions(int at) const {
    if (faulty) throw std::runtime_error("the track is faulty");
    return {{(at + 1) % 8}};
  }
  static std::vector<mamp::Cell> cells(int at) { return {at}; }
  static mamp::Tick duration(Motion /*motion*/) { return 1; }
  static std::vector<mamp::Sweep> sweeps(Motion motion) {
    return {{(motion.to + 7) % 8, 0, 1}, {motion.to, 0, 1}};
  }

  bool faulty = false;
};

}  // namespace

TEST_CASE("a release during which the graph throws loses no action") {
  FaultyTrack track;
  mamp::FleetPlanner<FaultyTrack> fleet;
  const auto robot = fleet.add_robot(track, 0);
  fleet.add_stop(robot, {5});
  fleet.replan(0, 1h);
  track.faulty = true;
  CHECK_THROWS_AS(fleet.release(robot, 0), std::runtime_error);
  track.faulty = false;
  std::vector<int> way;
  for (const auto& action : fleet.release(robot, 0))
    way.push_back(action.motion.value_or(FaultyTrack::Motion{}).to);
  way.resize(2);
  CHECK(way == std::vector{1, 2});
}

TEST_CASE("a robot serves its stops in order, and goes home") {
  const Grid4 grid = mamp::grid4(floor_of(hall));
  GridFloor floor(grid);
  auto& robot = floor.add({0, 0});
  floor.give(robot, {GridState{8, 0}, 3});
  floor.give(robot, {{{8, 4}, {8, 2}}, 0});
  REQUIRE(floor.settle(8 + 3 + 2 + 10 + 2));
  CHECK(robot.served == 2);
  CHECK(robot.motions == 8 + 2 + 10);
}

TEST_CASE("a robot near a free station does not wait for one that is far off") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(60, 3));
  GridFloor floor(grid);
  auto& distant = floor.add({59, 1});
  floor.give(distant, {GridState{1, 1}, 5});
  floor.run(2);
  auto& nearby = floor.add({6, 0});
  floor.give(nearby, {GridState{1, 1}, 5});
  floor.run(6 + 5 + 1);
  CHECK(nearby.served == 1);
  REQUIRE(floor.settle(200));
  CHECK(distant.served == 1);
}

TEST_CASE("an idle robot makes way in a single lane, and goes back") {
  const Grid4 grid =
      mamp::grid4(floor_of({"..............................", "#.############################"}));
  GridFloor floor(grid);
  auto& idle = floor.add({27, 0});
  auto& busy = floor.add({0, 0});
  floor.give(busy, GridState{29, 0});
  REQUIRE(floor.settle(1000));
  CHECK(busy.served == 1);
  CHECK(idle.at == GridState{27, 0});
  CHECK(idle.motions >= 2 * 27);
}

TEST_CASE(
    "a stop behind a closed door is reported, holds up no other, and is served once it opens") {
  const Grid4 grid = mamp::grid4(floor_of(two_doors));
  GridFloor floor(grid);
  auto& shut_out = floor.add({0, 0});
  auto& other = floor.add({0, 4});
  const mamp::ClosureId doors = floor.close({cell_of(grid, {4, 1}), cell_of(grid, {4, 4})});
  floor.give(shut_out, GridState{8, 0});
  floor.give(other, GridState{0, 0});
  floor.run(30);
  REQUIRE(floor.last_replan.holdups.size() == 1);
  CHECK(floor.last_replan.holdups[0].robot == shut_out.id.number);
  CHECK(floor.last_replan.holdups[0].reason == "robot0 has no way to its next stop");
  CHECK(other.served == 1);
  floor.open(doors);
  REQUIRE(floor.settle(60));
  CHECK(shut_out.served == 1);
  CHECK(floor.last_replan.holdups.empty());
}

TEST_CASE("a stop that another robot cannot make way to is reported, and can be cancelled") {
  const Grid4 grid = mamp::grid4(floor_of({".....", "#####", "....."}));
  GridFloor floor(grid);
  auto& blocked = floor.add({0, 0});
  floor.add({4, 0});
  auto& other = floor.add({0, 2});
  floor.give(blocked, GridState{4, 0});
  for (int jobs = 0; jobs < 20; ++jobs) floor.give(other, GridState{jobs % 2 == 0 ? 4 : 0, 2});
  floor.run(20 * 4 + 5);
  CHECK(other.served == 20);
  REQUIRE(floor.last_replan.holdups.size() == 1);
  CHECK_THAT(floor.last_replan.holdups[0].reason,
             ContainsSubstring("cannot get past the other robots"));
  floor.cancel(blocked);
  CHECK(floor.settle(20));
}

TEST_CASE("two robots with one home do not fight over it") {
  const Grid4 grid = mamp::grid4(floor_of(hall));
  GridFloor floor(grid);
  auto& first = floor.add({0, 0});
  auto& second = floor.add({8, 4});
  floor.fleet.set_home(second.id, GridState{0, 0});
  floor.run(500);
  CHECK(first.motions == 0);
  CHECK(second.motions == 11);
  REQUIRE(floor.last_replan.holdups.size() == 1);
  CHECK(floor.last_replan.holdups[0].reason == "robot1 has the same home as another robot");
}

TEST_CASE("the others go round a robot that has broken down in a door") {
  const Grid4 grid = mamp::grid4(floor_of(two_doors));
  GridFloor floor(grid, {.lead = 1});
  auto& broken = floor.add({3, 1});
  auto& behind = floor.add({0, 1});
  floor.give(broken, GridState{8, 0});
  floor.give(behind, GridState{8, 1});
  floor.run(1);
  floor.set_broken(broken, true);
  floor.run(25);
  CHECK(behind.served == 1);
  CHECK(broken.served == 0);
  floor.set_broken(broken, false);
  REQUIRE(floor.settle(100));
  CHECK(broken.served == 1);
}

TEST_CASE("a robot drives out of a region that closes on it, and returns when it opens") {
  const Grid4 grid = mamp::grid4(floor_of(hall));
  GridFloor floor(grid);
  auto& robot = floor.add({0, 0});
  std::vector<mamp::Cell> corner;
  corner.reserve(9);
  for (int i = 0; i < 9; ++i) corner.push_back(cell_of(grid, {i % 3, i / 3}));
  const mamp::Tick begin = GENERATE(0, 12);
  floor.close(corner, {begin, 100});
  floor.run(begin == 0 ? 4 : begin);
  CHECK(robot.at.x + robot.at.y >= 3);
  CHECK((robot.at.x >= 3 || robot.at.y >= 3));
  floor.run(100 - floor.now);
  CHECK((robot.at.x >= 3 || robot.at.y >= 3));
  CHECK(floor.settle(10));
}

TEST_CASE("a robot leaves a closed region through no other, and is reported if it is shut in") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(10, 1));
  GridFloor floor(grid);
  auto& robot = floor.add({0, 0});
  floor.close({cell_of(grid, {0, 0})});
  const bool by_robot = GENERATE(false, true);
  const mamp::ClosureId ahead = floor.close({cell_of(grid, {by_robot ? 9 : 1, 0})});
  if (by_robot) floor.set_broken(floor.add({1, 0}), true);
  floor.run(50);
  CHECK(robot.motions == 0);
  REQUIRE(floor.last_replan.holdups.size() == 1);
  CHECK(floor.last_replan.holdups[0].cause == mamp::Holdup::Cause::shut_in);
  floor.open(ahead);
  if (by_robot) floor.set_broken(floor.robots.at(1), false);
  floor.run(10);
  CHECK(robot.at.x == 1);
}

TEST_CASE("to be told the same again and again keeps no robot from being rescued") {
  const std::string lane(24, '.');
  const Grid4 grid =
      mamp::grid4(floor_of({lane, ".." + std::string(22, '#'), std::string(24, '#'), lane}));
  GridFloor floor(grid);
  auto& outer = floor.add({22, 0});
  auto& inner = floor.add({23, 0});
  auto& busy = floor.add({0, 3});
  for (; floor.now < 500; floor.step()) {
    if (busy.jobs.size() < 2) floor.give(busy, GridState{floor.now % 2 == 0 ? 9 : 0, 3});
    floor.fleet.set_home(outer.id, {23, 0});
    floor.fleet.set_home(inner.id, {22, 0});
    for (const auto* robot : {&outer, &inner}) {
      floor.fleet.set_broken(robot->id, false);
      floor.fleet.cancel_stops(robot->id);
    }
  }
  CHECK(outer.at == GridState{23, 0});
}

TEST_CASE("one stop can be cancelled, and the later ones stay") {
  const Grid4 grid = mamp::grid4(floor_of({"..#."}));
  GridFloor floor(grid);
  auto& robot = floor.add({0, 0});
  floor.give(robot, GridState{3, 0});
  floor.give(robot, GridState{1, 0});
  floor.run(5);
  floor.fleet.cancel_stops(robot.id, 1);
  robot.jobs.pop_front();
  REQUIRE(floor.settle(5));
  CHECK(robot.served == 1);
}

TEST_CASE("the last plan stays in force while replans are cancelled, or have no time") {
  const Grid4 grid = mamp::grid4(floor_of(hall));
  GridFloor floor(grid);
  for (int y = 0; y < 5; ++y) floor.give(floor.add({0, y}), GridState{8, 4 - y});
  floor.run(1);
  mamp::StopSource source;
  source.request_stop();
  const bool cancelled = GENERATE(true, false);
  if (cancelled) floor.token = source.get_token();
  if (!cancelled) floor.replan_time = 0s;
  floor.run(60);
  CHECK(floor.last_replan.status == (cancelled ? mamp::Status::cancelled : mamp::Status::timeout));
  CHECK(floor.served == 5);
}

TEST_CASE("work that a deadline cuts short is taken up again") {
  const mamp::PlanarLattice lattice = mamp::test::rover_on({"...#####", "........", "...#####"});
  mamp::test::ShopFloor floor(lattice);
  floor.replan_time = 5ms;
  const auto at = [&](double x) { return lattice.snap({x, 1.5, 0}); };
  floor.fleet.set_home(floor.add(at(7.5)).id, at(5.5));
  floor.fleet.set_home(floor.add(at(5.5)).id, at(7.5));
  CHECK(floor.settle(mamp::max_tick));
}

TEST_CASE("a release is the beginning of the preview, and names the robot that cuts it short") {
  const Grid4 grid = mamp::grid4(mamp::Occupancy(9, 1));
  mamp::FleetPlanner<Grid4> fleet({.lead = 100});
  const auto ahead = fleet.add_robot(grid, {3, 0}, "ahead", 5);
  const auto behind = fleet.add_robot(grid, {0, 0});
  fleet.set_home(ahead, GridState{8, 0});
  fleet.set_home(behind, GridState{7, 0});
  REQUIRE(fleet.replan(0, 600s).status == mamp::Status::feasible);
  CHECK(fleet.preview(behind).size() == 7);
  CHECK(fleet.release(ahead, 4).empty());
  CHECK(fleet.release(behind, 4).size() == 2);
  CHECK(fleet.status(behind).waits_for == ahead.number);
  CHECK(fleet.preview(behind).size() == 5);
  CHECK(fleet.release(ahead, 5).size() == 5);
  CHECK(fleet.release(behind, 50).empty());
  fleet.report(ahead, 2, 51);
  fleet.report(ahead, 1, 50);
  CHECK(fleet.release(behind, 51).size() == 2);
}

TEST_CASE("robots that keep to the clock follow each other closely, and never collide") {
  const Grid4 grid = mamp::grid4(floor_of(two_doors));
  const auto seed = GENERATE(range(0U, 8U));
  mamp::detail::Random random(seed);
  mamp::FleetPlanner<Grid4> fleet({.lead = 1 + seed % 3, .delay_safe = false, .seed = seed});
  std::vector<mamp::RobotId<Grid4>> robots;
  std::vector<mamp::Plan<Grid4>> driven;
  robots.reserve(12);
  for (int i = 0; i < 12; ++i) {
    robots.push_back(
        fleet.add_robot(grid, driven.emplace_back(mamp::Plan<Grid4>{{i % 4, i / 4}}).start));
  }
  std::vector<std::vector<mamp::Tick>> ends(robots.size());
  std::vector<int> stops(robots.size());
  for (mamp::Tick now = 0; now < 300; ++now) {
    for (const auto robot : robots) {
      const auto& own = ends[robot.number];
      fleet.report(
          robot,
          static_cast<std::size_t>(std::upper_bound(own.begin(), own.end(), now) - own.begin()),
          now);
      if (fleet.status(robot).stops > 0) continue;
      fleet.add_stop(robot,
                     GridState{++stops[robot.number] % 2 * 6 + random.below(3), random.below(5)});
    }
    if (now % 50 == 20) fleet.close({cell_of(grid, {4, 4})}, {now + 4, now + 10});
    if (random.below(4) > 0) fleet.replan(now, 600s);
    if (random.below(20) == 0) continue;
    for (const auto robot : robots) {
      for (const auto& [motion, begin, end] : fleet.release(robot, now)) {
        REQUIRE(begin >= now);
        ends[robot.number].push_back(end);
        if (motion) driven[robot.number].steps.push_back({*motion, begin, end});
      }
    }
  }
  mamp::Problem<Grid4> problem;
  for (const auto& plan : driven) {
    problem.add_agent(grid, plan.start, plan.steps.at(plan.steps.size() - 1).motion.to);
  }
  if (const auto violation = mamp::validate(problem, driven)) FAIL_CHECK(violation->message);
  CHECK(*std::min_element(stops.begin(), stops.end()) > 3);
  problem.set_time_margin(1);  // which robots with a cell between them would keep
  CHECK(mamp::validate(problem, driven));
}

TEST_CASE("a fleet refuses what cannot be right, and goes on") {
  const Grid4 grid = mamp::grid4(floor_of(two_doors));
  mamp::FleetPlanner<Grid4, mamp::ExplicitGraph> fleet;
  const auto robot = fleet.add_robot(grid, {0, 0}, "ada");
  CHECK_THROWS_WITH(fleet.add_robot(grid, {4, 0}),
                    ContainsSubstring("robot1: the start is off the map, in an obstacle"));
  CHECK_THROWS_WITH(fleet.add_robot(grid, {0, 0}), ContainsSubstring("in the way of ada"));
  CHECK_THROWS_WITH(fleet.add_stop(robot, GridState{9, 0}),
                    ContainsSubstring("ada: the stop is off the map"));
  CHECK_THROWS_WITH(fleet.add_stop(robot, {GridState{1, 0}, -1}), ContainsSubstring("dwell"));
  CHECK_THROWS_WITH(fleet.report(robot, 1, 0), ContainsSubstring("only 0 are released"));
  CHECK_THROWS_WITH(fleet.replan(-1, 1s), ContainsSubstring("now"));
  CHECK_THROWS_WITH(fleet.open({7}), ContainsSubstring("closure 7"));
  CHECK_THROWS_WITH(fleet.status(mamp::RobotId<mamp::ExplicitGraph>{0}),
                    ContainsSubstring("another type"));
  CHECK_THROWS_WITH(mamp::FleetPlanner<Grid4>({.horizon = -1}), ContainsSubstring("horizon"));
  fleet.add_stop(robot, GridState{3, 0});
  fleet.replan(0, 600s);
  CHECK(fleet.release(robot, 0).size() == 4);
  CHECK_FALSE(fleet.has_room(grid, {2, 0}));
  fleet.remove_robot(robot);
  CHECK(fleet.has_room(grid, {2, 0}));
  CHECK_THROWS_WITH(fleet.release(robot, 0), ContainsSubstring("robot 0: is not in the fleet"));
}
