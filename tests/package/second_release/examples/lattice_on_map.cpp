// A round robot and a car-like tug with an off-centre footprint swap sides through a doorway.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>
#include <numbers>

int main() try {
  using mamp::Drive;
  using mamp::Footprint;
  constexpr double pi = std::numbers::pi;

  // 8 m by 5 m at 10 cm, with a doorway of 1.2 m in a wall across the middle.
  mamp::Map map{.occupancy = mamp::Occupancy(80, 50), .resolution = 0.1};
  for (int y = 0; y < 50; ++y) {
    if (y < 19 || y > 30) map.occupancy.block(40, y);
  }

  const mamp::Robot round{
      .primitives = mamp::generate_primitives({.model = Drive::diff, .resolution = 0.1}),
      .footprint = Footprint::disc(0.25),
      .speed = 0.5};
  const mamp::Robot tug{
      .primitives = mamp::generate_primitives(
          {.model = Drive::ackermann, .resolution = 0.1, .turning_radius = 0.8}),
      .footprint = Footprint::polygon({{0.7, 0.25}, {-0.2, 0.25}, {-0.2, -0.25}, {0.7, -0.25}}),
      .padding = 0.05,
      .speed = 0.8,
      .reverse = true};

  const mamp::LatticeOptions options{.reservation_cell =
                                         mamp::reservation_cell_for(map, {round, tug})};
  const mamp::PlanarLattice rounds(map, round, options);
  const mamp::PlanarLattice tugs(map, tug, options);

  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(rounds, rounds.snap({2, 2.5, 0}), rounds.snap_any_heading({7, 4}), "round");
  problem.add_agent(tugs, tugs.snap({7, 2.5, pi}), tugs.snap({1, 1, -pi / 2}), "tug");
  problem.set_time_margin(500);  // safe even if a robot runs half a second late

  const auto result = mamp::solve(problem, {.suboptimality = 1.5});
  fmt::print("{}: cost {} ms\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    const auto& agent = problem.agents()[i];
    fmt::print("{}\n", agent.name);
    for (const auto& [seconds, pose] : mamp::trajectory(*agent.graph, result.plans[i]).sample(2)) {
      fmt::print("  {:2} s: {:.2f} {:.2f} {:5.2f}\n", seconds, pose.x, pose.y, pose.angle);
    }
  }
  return result && !mamp::validate(problem, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
