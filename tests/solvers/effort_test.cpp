// What a solve need not pay for, counted in bytes and searches, and what threads must not change.
#include <atomic>
#include <chrono>
#include <cstddef>
#include <thread>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/parallel.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

mamp::Occupancy with_pillars(int side) {
  mamp::Occupancy floor(side, side);
  for (int y = 4; y < side; y += 9) {
    for (int x = 4; x < side; x += 9) floor.block(x, y);
  }
  return floor;
}

template <class Plans>
std::vector<mamp::Tick> all_departures(const Plans& plans) {
  std::vector<mamp::Tick> times;
  for (const auto& plan : plans) {
    for (const auto& step : plan.steps) times.push_back(step.depart * 100 + step.motion.to.x);
  }
  return times;
}

}  // namespace

TEST_CASE("a short trip takes little memory on a large map, and less the second time") {
  const mamp::PlanarLattice pr2(mamp::cell_map(with_pillars(2000)), mamp::pr2());
  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(pr2, pr2.snap({100, 100, 0}), pr2.snap({120, 110, 0}));
  const double w = GENERATE(1.0, 1.5);
  const auto first = mamp::solve(problem, {.suboptimality = w});
  const auto second = mamp::solve(problem, {.suboptimality = w});
  REQUIRE(first.status == mamp::Status::solved);
  CHECK(first.statistics.peak_memory < 4'000'000);
  CHECK(second.statistics.peak_memory < first.statistics.peak_memory);
  CHECK(second.cost == first.cost);
}

TEST_CASE("rounding leaves most of what w allows to the plans, however long the trip") {
  mamp::Robot robot = mamp::pr2();
  robot.speed = 0.97;
  const mamp::PlanarLattice lattice(mamp::cell_map({4000, 3}), robot);
  const double w = GENERATE(1.05, 1.2);
  const int length = GENERATE(300, 1260, 3900);
  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(lattice, {1, 1}, {length, 1});
  const auto result = mamp::solve(problem, {.suboptimality = w});
  REQUIRE(result.status == mamp::Status::solved);
  CHECK(result.ratio() < 1 + (w - 1) / 3);
  CHECK(result.statistics.low_level_searches == 1);
}

TEST_CASE("solves on several threads may share a lattice that none has searched yet") {
  const mamp::PlanarLattice pr2(mamp::cell_map(with_pillars(100)), mamp::pr2());
  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(pr2, pr2.snap({1, 1, 0}), pr2.snap({91, 82, 0}));
  mamp::Result<mamp::PlanarLattice> other;
  std::thread beside([&] { other = mamp::solve(problem); });
  const auto own = mamp::solve(problem);
  beside.join();
  CHECK(own.status == mamp::Status::solved);
  CHECK(all_departures(own.plans) == all_departures(other.plans));
}

TEST_CASE("agents with the same goals each get their own bound from one flood") {
  const mamp::Grid4 grid = mamp::grid4({90, 40});
  std::vector<mamp::GridState> docks;
  docks.reserve(40);
  for (int y = 0; y < 40; ++y) docks.push_back({89, y});
  mamp::Problem<mamp::Grid4> problem;
  for (int i = 0; i < 8; ++i) problem.add_agent(grid, {10 * i, 5 * i}, docks);
  const auto result = mamp::solve(problem);
  CHECK(result.lower_bound == 8 * 89 - 10 * 28);
  CHECK(result.cost == result.lower_bound);
}

TEST_CASE("a crowd whose LNS works in batches gets the same plans on any number of threads") {
  mamp::Occupancy rooms(40, 13);
  for (int i = 0; i < 10 * 13; ++i) {
    if (i / 10 != 6 && i / 10 != 7) rooms.block(15 + i % 10, i / 10);
  }
  const mamp::PlanarLattice robot(mamp::cell_map(rooms), mamp::pr2());
  mamp::Problem<mamp::PlanarLattice> problem;
  for (int y = 1; y < 13; y += 2) {
    problem.add_agent(robot, {1, y}, {36, y});
    problem.add_agent(robot, {37, y}, {2, y});
  }
  const auto alone = mamp::solve(problem, {.suboptimality = 3, .threads = 1});
  REQUIRE(alone.status == mamp::Status::solved);
  CHECK(!mamp::validate(problem, alone.plans));
  CHECK(alone.statistics.low_level_expansions > 400 * problem.agents().size());
  const auto together = mamp::solve(problem, {.suboptimality = 3, .threads = 5});
  CHECK(all_departures(together.plans) == all_departures(alone.plans));
}

TEST_CASE("jobs that share out jobs of their own keep to the solve's threads") {
  const mamp::Settings settings{.threads = 3};
  mamp::detail::Budget budget(settings);
  std::atomic<int> working = 0;
  std::atomic<int> too_many = 0;
  std::atomic<int> done = 0;
  for (int round = 0; round < 5; ++round) {
    mamp::detail::parallel_for(2, 3, budget, [&](std::size_t /*outer*/) {
      mamp::detail::parallel_for(6, 3, budget, [&](std::size_t /*job*/) {
        too_many += ++working > 3 ? 1 : 0;
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        --working;
        ++done;
      });
    });
  }
  CHECK(done == 60);
  CHECK(too_many == 0);
  CHECK((budget.claim_thread() && budget.claim_thread() && !budget.claim_thread()));
}
