// Robots that brake, and zones: trajectories are followed in fine steps and held to every limit.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/driving/speed_profile.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "mamp/verify/validate_graph.hpp"
#include "support/catch.hpp"

namespace {
namespace driving {

using namespace mamp;
using namespace mamp::detail;

double within(Random& random, double low, double high) {
  return low + (high - low) * random.below(1001) / 1000;
}

Footprint box(double x0, double y0, double x1, double y1) {
  return Footprint::polygon({{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}});
}

bool is_in(const Zone& zone, Point at) {
  const std::vector<Point>& corners = std::get<Footprint>(zone.area).corners();
  return corners[0].x < at.x && at.x < corners[2].x && corners[0].y < at.y && at.y < corners[2].y;
}

Robot random_robot(Random& random) {
  const int kind = random.below(5);
  Robot robot = kind == 3 ? unicycle() : pr2();
  if (kind < 3) {
    robot.primitives = generate_primitives(
        {static_cast<Drive>(kind), 0.1, within(random, 0.1, 0.6), 8 << kind % 2});
  }
  const double size = robot.primitives.resolution * within(random, 0.5, 2);
  robot.footprint =
      random.below(2) == 0 ? Footprint::disc(size) : box(-size / 2, -size, 2 * size, size);
  robot.speed = robot.primitives.resolution * within(random, 3, 14);
  robot.turn_rate = within(random, 0.4, 2);
  robot.reverse = kind < 2 && random.below(2) == 0;
  robot.cost_multipliers = random.below(4) == 0;
  if (random.below(5) > 0) robot.acceleration = robot.speed / within(random, 0.2, 3);
  if (random.below(2) == 0) robot.reverse_speed = robot.speed * within(random, 0.2, 1);
  return robot;
}

std::vector<Zone> random_zones(Random& random, const Robot& robot, double side) {
  std::vector<Zone> zones(random.below(std::size_t{4}));
  for (Zone& zone : zones) {
    const double x = within(random, 0, 0.6 * side);
    const double y = within(random, 0, 0.6 * side);
    zone.area = box(x, y, x + 0.4 * side, y + within(random, 0.01, 0.4) * side);
    if (random.below(2) == 0) zone.direction = within(random, -3.2, 3.2);
    if (!zone.direction) zone.max_speed = robot.speed * within(random, 0.15, 1.1);
  }
  return zones;
}

/// It prefers speed, and steps back out of dead ends. It may end at speed.
Plan<PlanarLattice> random_plan(Random& random, const PlanarLattice& lattice, PlanarState start) {
  Plan<PlanarLattice> plan{start};
  for (int tries = 0; tries < 300 && plan.steps.size() < 50; ++tries) {
    const PlanarState at = plan.steps.empty() ? start : plan.steps.back().motion.to;
    const auto motions = lattice.motions(at);
    if (motions.empty()) {
      plan.steps.resize(plan.steps.size() -
                        std::min(plan.steps.size(), random.below(std::size_t{5})));
      continue;
    }
    const auto one = random.among(motions);
    const auto other = random.among(motions);
    const auto motion = lattice.speed(one.to) >= lattice.speed(other.to) ? one : other;
    const Tick depart = plan.arrival() + (lattice.can_wait(at) ? 40 * random.below(2) : 0);
    plan.steps.push_back({motion, depart, depart + lattice.duration(motion)});
  }
  return plan;
}

struct Leg {
  double seconds;
  Point travel;
  Pose middle;
  double turned;

  [[nodiscard]] double speed() const { return norm(travel) / seconds; }
};

std::vector<Leg> legs_of(const Trajectory& driven) {
  std::vector<Leg> legs;
  for (std::size_t i = 1; i < driven.waypoints.size(); ++i) {
    const auto& [before, from] = driven.waypoints[i - 1];
    const auto& [after, to] = driven.waypoints[i];
    legs.push_back({after - before, point_of(to) - point_of(from),
                    driven.pose_at((before + after) / 2), turn(from.angle, to.angle)});
  }
  return legs;
}

constexpr double lenient = 1 + 1e-6;

bool keeps_limits(const Leg& leg, const Robot& robot, const std::vector<Zone>& zones) {
  const bool backwards = dot(leg.travel, direction(leg.middle.angle)) < -0.7 * norm(leg.travel);
  double top = backwards ? robot.reverse_speed.value_or(robot.speed) : robot.speed;
  bool right_way = true;
  for (int i = -10; i <= 10; ++i) {
    for (const Zone& zone : zones) {
      if (!is_in(zone, point_of(leg.middle) + leg.travel * (i / 20.0))) continue;
      top = std::min(top, zone.max_speed);
      if (!zone.direction) continue;
      right_way &= dot(leg.travel, direction(*zone.direction)) >= -0.006 * norm(leg.travel);
    }
  }
  const bool turns_gently =
      !robot.acceleration || std::abs(leg.turned) <= robot.turn_rate * leg.seconds * lenient;
  return leg.seconds > 0 && leg.speed() <= top * lenient && right_way && turns_gently;
}

/// A leg's mean speed is within half of a waypoint gap's change of that at either end.
bool joins_gently(const Leg& before, const Leg& after, double acceleration) {
  const auto leeway = [&](const Leg& leg) { return acceleration * std::min(leg.seconds, 0.1) / 2; };
  const double slip = acceleration * 0.05;
  const double kink =
      std::atan2(std::abs(cross(before.travel, after.travel)), dot(before.travel, after.travel));
  if (kink > std::numbers::pi / 6 * lenient || before.speed() == 0 || after.speed() == 0) {
    return before.speed() <= leeway(before) * 1.1 && after.speed() <= leeway(after) * 1.1;
  }
  return std::abs(after.speed() - before.speed()) <= leeway(before) + leeway(after) + slip;
}

/// A plan file names a motion by its curve, its duration and its speed at the end.
bool has_distinct_gears(const PlanarLattice& lattice) {
  const auto& all = lattice.primitives();
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = i + 1; j < all.size() && lattice.curve(j) == lattice.curve(i); ++j) {
      const double gap = std::abs(lattice.speed(all[i].to) - lattice.speed(all[j].to));
      const bool twins = all[i].to == all[j].to
                             ? all[i].from == all[j].from && all[i].duration == all[j].duration
                             : gap < 1e-4 * lattice.speed(all[i].to);
      if (twins) return false;
    }
  }
  return true;
}

/// The first time at which the footprint is on a cell that the plan does not hold; -1 if never.
double first_trespass(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan) {
  const Trajectory driven = trajectory(lattice, plan);
  std::vector<Sweep> held = holds(lattice, plan);
  coalesce(held);
  for (Tick tick = 0; tick < plan.arrival(); tick += 1 + plan.arrival() / 400) {
    const double seconds = (static_cast<double>(tick) + 0.5) / 1000;
    for (const Cell cell : lattice.cells_under(lattice.footprint(), driven.pose_at(seconds))) {
      const auto hold = std::partition_point(held.begin(), held.end(), [&](const Sweep& sweep) {
        return sweep.cell < cell || (sweep.cell == cell && sweep.end <= tick);
      });
      if (hold == held.end() || hold->cell != cell || hold->begin > tick) return seconds;
    }
  }
  return -1;
}

Result<PlanarLattice> lone_trip(const PlanarLattice& lattice, Pose from, Pose to, double w = 1) {
  Problem<PlanarLattice> problem;
  problem.add_agent(lattice, lattice.snap(from), lattice.snap(to));
  auto result = solve(problem, {.suboptimality = w});
  if (result) REQUIRE_FALSE(validate(problem, result.plans));
  return result;
}

Robot amr(double speed, std::optional<double> acceleration) {
  return {.primitives = generate_primitives({.headings = 8}),
          .footprint = Footprint::disc(0.04),
          .speed = speed,
          .acceleration = acceleration};
}

TEST_CASE("random robots on random plans keep to their limits, their zones and their sweeps") {
  std::size_t at_speed = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Robot robot = random_robot(random);
    const double step = robot.primitives.resolution;
    const std::vector<Zone> zones = random_zones(random, robot, 70 * step);
    const PlanarLattice lattice({{70, 70}, step, {0, 0, 0.1 * random.below(2)}}, robot, {}, zones);
    CHECK(has_distinct_gears(lattice));
    for (int round = 0; round < 3; ++round) {
      const Plan<PlanarLattice> plan = random_plan(random, lattice, {35, 20 + 15 * round, round});
      std::vector<Leg> legs = legs_of(trajectory(lattice, plan));
      legs.insert(legs.begin(), {1, {}, {}, 0});
      for (std::size_t i = 1; i < legs.size(); ++i) {
        CAPTURE(round, i, legs[i - 1].speed(), legs[i].speed(), legs[i].seconds);
        if (!keeps_limits(legs[i], robot, zones)) FAIL("a limit is broken");
        if (robot.acceleration && !joins_gently(legs[i - 1], legs[i], *robot.acceleration)) {
          FAIL("the speed jumps");
        }
      }
      CHECK(first_trespass(lattice, plan) == -1);
      for (const auto& taken : plan.steps) at_speed += taken.motion.to.gear > 0 ? 1U : 0U;
    }
  }
  CHECK(at_speed > 2000);
}

TEST_CASE("a straight run takes at most 5 % longer than the ideal ramps and cruise") {
  const auto [speed, acceleration] =
      GENERATE(table<double, double>({{0.8, 0.5}, {0.5, 2}, {1.5, 0.3}, {2.5, 0.2}, {9.5, 40}}));
  const PlanarLattice lattice({{150, 18}, 0.1}, amr(speed, acceleration));
  const auto check = [&, speed = speed, acceleration = acceleration](Point way) {
    CAPTURE(speed, acceleration, way.x, way.y);
    const double angle = std::atan2(way.y, way.x);
    const double peak = std::min(speed, std::sqrt(acceleration * norm(way)));
    const double ideal = 1000 * (norm(way) / peak + peak / acceleration);
    const auto trip =
        lone_trip(lattice, {0.05, 0.05, angle}, {0.05 + way.x, 0.05 + way.y, angle}, 1.5);
    CHECK(static_cast<double>(trip.cost) >= ideal - 1e-6);
    CHECK(static_cast<double>(trip.cost) <= 1.05 * ideal);
  };
  for (const double metres : {2.0, 2.3, 3.1, 4.7, 14.9}) check({metres, 0});
  check({1.5, 1.5});
}

TEST_CASE("a robot whose only straight is long can still stop anywhere on a line") {
  Robot robot = amr(0.5, 0.5);
  robot.primitives = {0.05, {0}, {{0, 3, 0, 0, 1, {{0, 0, 0}, {0.15, 0, 0}}}}};
  const PlanarLattice lattice({{60, 5}, 0.05}, robot);
  const auto trip = lone_trip(lattice, {0.125, 0.125, 0}, {2.125, 0.125, 0});
  CHECK(static_cast<double>(trip.cost) == Approx(5000).epsilon(0.01));
}

TEST_CASE("a braking lattice passes the check of graphs, and its goals are at rest") {
  const PlanarLattice lattice({{12, 12}, 0.1}, amr(0.6, 0.5));
  CHECK(validate_graph(lattice, lattice.snap({0.55, 0.55, 0})).faults.empty());
  const std::vector<PlanarState> goals = lattice.snap_any_heading({0.55, 0.55});
  CHECK(goals.size() == 8);
  for (const PlanarState& goal : goals) CHECK(lattice.speed(goal) == 0);
  for (const auto& mode : lattice.modes()) CHECK(mode.can_wait == (lattice.speed(mode.state) == 0));
  auto [x, y, heading] = goals[3];
  CHECK(PlanarState{x, y, heading} == PlanarState{5, 5, 3});
}

TEST_CASE("a robot brakes for a closed door, and waits at rest") {
  const PlanarLattice lattice({{60, 1}, 0.1}, amr(0.8, 0.5));
  Problem<PlanarLattice> problem;
  problem.add_agent(lattice, {0, 0, 0}, {59, 0, 0});
  problem.block(30, {0, 20'000});
  const auto result = solve(problem, {.suboptimality = 1});
  REQUIRE(result.status == Status::solved);
  CHECK_FALSE(validate(problem, result.plans));
  // It takes a run-up, so as to reach the door at full speed as that opens.
  CHECK(static_cast<double>(result.cost) == Approx(20'000 + 2990 / 0.8 + 800).margin(20));
}

TEST_CASE("zones slow a robot down, send it round, or keep it out") {
  const Map lane{{60, 1}, 0.1};
  const Zone slow{.area = box(2, 0, 4, 1), .max_speed = 0.25};
  const auto cost = [&](const Robot& robot, const std::vector<Zone>& zones) {
    return lone_trip({lane, robot, {}, zones}, {0.05, 0.05, 0}, {5.95, 0.05, 0}).cost;
  };
  CHECK(cost(amr(1, {}), {}) == 5900);
  CHECK(cost(amr(1, {}), {slow}) == 3800 + 2100 * 4);
  CHECK(cost(amr(1, {}), {{.area = slow.area, .speed_share = 0.5}}) == 3800 + 2100 * 2);
  CHECK(cost(amr(1, {}), {{.area = slow.area, .direction = 1.5}}) == 5900);
  constexpr double ideal = 3900 + 2000 * 4 + 1000 + 2 * 1000 * 0.75 * 0.75 / 2;
  CHECK(static_cast<double>(cost(amr(1, 1), {slow})) == Approx(1.02 * ideal).epsilon(0.02));

  for (const Zone& zone :
       {Zone{.area = slow.area, .direction = 1.7}, {.area = slow.area, .keep_out = true}}) {
    const PlanarLattice lattice(lane, amr(1, 1), {}, {zone});
    CHECK(lone_trip(lattice, {0.05, 0.05, 0}, {5.95, 0.05, 0}).status == Status::infeasible);
  }
  const PlanarLattice fenced(lane, amr(1, {}), {}, {{.area = slow.area, .keep_out = true}});
  CHECK_THROWS_WITH(fenced.nearest_fit(lane, {2.05, 0.05, 0}),
                    ContainsSubstring("is in a keep-out zone"));
}

TEST_CASE("a mask may lie anywhere, and with many limits none is exceeded") {
  std::vector<Zone> zones;
  for (int i = 0; i < 20; ++i) {
    Map mask{{4, 30}, 0.07, {5, -0.1, half_turn / 2}};
    for (int x = 0; x < 4; ++x) mask.occupancy.block(x, i);
    zones.push_back({.area = mask, .max_speed = 0.1 + 0.04 * i});
  }
  const PlanarLattice lattice({{60, 1}, 0.1}, amr(1, {}), {}, zones);
  const auto trip = lone_trip(lattice, {0.05, 0.05, 0}, {5.95, 0.05, 0});
  for (const Leg& leg : legs_of(trajectory(lattice, trip.plans.at(0)))) {
    const double row = std::floor((5 - leg.middle.x) / 0.07);
    if (row >= 0 && row < 20) CHECK(leg.speed() <= (0.1 + 0.04 * row) * lenient);
    if (row < -2 || row > 22) CHECK(leg.speed() == Approx(1));
  }
}

TEST_CASE("grid4 obeys directions and keep-outs, and refuses a speed limit") {
  const Map map = cell_map({5, 3});
  const Grid4 grid = grid4(map, {{.area = box(1.5, -0.5, 2.5, 0.5), .direction = half_turn},
                                 {.area = box(1.5, 0.5, 2.5, 1.5), .keep_out = true}});
  const auto cost = [&](GridState from, GridState to) {
    Problem<Grid4> problem;
    problem.add_agent(grid, from, to);
    return solve(problem).cost;
  };
  CHECK(cost({4, 0}, {0, 0}) == 4);
  CHECK(cost({0, 0}, {4, 0}) == 8);
  CHECK_THROWS_WITH(grid4(map, {{.area = box(0, 0, 1, 1), .max_speed = 0.5}}),
                    ContainsSubstring("no speed"));
}

TEST_CASE("limits and zones that make no sense are refused") {
  const Map map{{10, 10}, 0.1};
  CHECK_THROWS_WITH(PlanarLattice(map, amr(1, -1)),
                    ContainsSubstring("acceleration: must be a positive"));
  CHECK_THROWS_WITH(PlanarLattice(map, amr(1, 1e-3)), ContainsSubstring("check its units"));
  CHECK_THROWS_WITH(PlanarLattice(map, amr(500, 10)),
                    ContainsSubstring("lattice cells to reach the speed"));
  CHECK_THROWS_WITH(PlanarLattice(map, amr(1, 1), {.ticks_per_second = 10}),
                    ContainsSubstring("1000 ticks"));
  Robot robot = amr(1, {});
  for (const Zone& zone : {Zone{},
                           {.area = box(0, 0, 1, 1), .max_speed = 0},
                           {.area = box(0, 0, 1, 1), .direction = std::nan("")}}) {
    CHECK_THROWS_WITH(PlanarLattice(map, robot, {}, {zone}), ContainsSubstring("zone 0: "));
  }
  robot.reverse_speed = 2;
  CHECK_THROWS_WITH(PlanarLattice(map, robot), ContainsSubstring("reverse_speed: must be at most"));
}

}  // namespace driving
}  // namespace
