#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/search/focal_queue.hpp"
#include "mamp/search/single_agent.hpp"
#include "mamp/verify/validate.hpp"
#include "solvers/exhaustive_search.hpp"
#include "solvers/random_graphs.hpp"
#include "support/catch.hpp"

namespace {

struct Rolling {
  int x = 0;
  int y = 0;
  int z = 0;
  int gear = 0;
  bool operator==(const Rolling&) const = default;
};

using Voxels = mamp::Lattice<Rolling>;

/// A derived class is searched through its functions alone, like any user's graph.
struct PlainVoxels : Voxels {
  explicit PlainVoxels(const Voxels& lattice) : Voxels(lattice) {}
};

/// Wider than one 64-bit row, with more primitives than one mask, and cells off the robot's centre.
Voxels random_voxels(mamp::detail::Random& random) {
  mamp::Occupancy map(70, 5, 2);
  for (int i = 0; i < 25; ++i) map.block(random.below(70), random.below(5), random.below(2));
  std::vector<mamp::Primitive<Rolling>> primitives;
  for (int i = 0; i < 44; ++i) {
    const mamp::Offset step{random.below(9) - 4, random.below(3) - 1, random.below(3) - 1};
    const mamp::Tick duration = 2 + random.below<mamp::Tick>(900);
    const mamp::Offset middle{step.x / 2, step.y, 0};
    primitives.push_back({{.gear = i % 2},
                          {step.x, step.y, step.z, random.below(2)},
                          duration,
                          {{{}, 0, duration / 2}, {middle, 1, duration}, {step, 1, duration}}});
  }
  const int coarseness = 1 + random.below(3);
  return {map,
          {{{.gear = 0}}, {{.gear = 1}, {{1, 0, 0}, {2, 0, 0}}, false}},
          primitives,
          mamp::SharedCells{140, 10, 2, coarseness}};
}

}  // namespace

TEST_CASE("a robot that cannot stop waits before it sets off") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3}) graph.add_state({cell}, cell == 0 || cell == 3);
  for (std::size_t state = 0; state < 3; ++state) {
    graph.add_motion(state, state + 1, 10, {{static_cast<mamp::Cell>(state + 1), 0, 10}});
  }
  mamp::ReservationTable table;
  table.reserve(0, {{3, 0, 95}});
  const auto result = mamp::scipp(graph, 0, 3, table);
  REQUIRE(result.status == mamp::Status::solved);
  CHECK(result.plan.value_or(mamp::Plan<mamp::ExplicitGraph>{}).steps.at(0).depart == 75);
  CHECK(result.cost == 105);
}

TEST_CASE("a robot that can only circle ends its search when the goal is walled off") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1}) graph.add_state({cell}, false);
  graph.add_motion(0, 0, 3, {{0, 0, 3}});
  graph.add_motion(0, 1, 3, {{9, 0, 3}});
  mamp::ReservationTable table;
  table.block(9, {0, mamp::forever});
  CHECK(mamp::scipp(graph, 0, 1, table).status == mamp::Status::infeasible);
}

TEST_CASE("soft reservations are avoided exactly when the bound allows") {
  const mamp::Grid4 grid = mamp::grid4({5, 2});
  mamp::ReservationTable table;
  table.reserve(0, {{2, 0, mamp::forever}});
  const auto tight = mamp::scipp(grid, {0, 0}, {4, 0}, table, {1.25, true});
  CHECK(tight.cost == 4);
  CHECK(tight.collision_ticks == 1);
  const auto loose = mamp::scipp(grid, {0, 0}, {4, 0}, table, {1.5, true});
  CHECK(loose.cost == 6);
  CHECK(loose.lower_bound == 4);
  CHECK(loose.collision_ticks == 0);
}

TEST_CASE("among any soft reservations, SCIPP's bound holds against an exhaustive search") {
  mamp::detail::Random random(3);
  int solvable = 0;
  for (int round = 0; round < 3000; ++round) {
    CAPTURE(round);
    mamp::test::Tiny problem;
    const mamp::ExplicitGraph graph = mamp::test::random_ring(random, 8);
    const auto goal = random.below<std::size_t>(8);
    problem.add_agent(graph, 0, goal);
    mamp::ReservationTable table;
    for (std::size_t i = 0; i < 16; ++i) {
      const auto cell = random.below<mamp::Cell>(8);
      const auto begin = random.below<mamp::Tick>(16);
      const mamp::Tick end = begin + 1 + random.below<mamp::Tick>(5);
      if (i < 10) {
        table.reserve(i, {{cell, begin, end}});
      } else {
        table.block(cell, {begin, end});
        problem.block(cell, {begin, end});
      }
    }
    const double w = round % 2 == 0 ? 1 : 1.5;
    const auto result = mamp::scipp(graph, 0, goal, table, {w, true});
    const std::optional<mamp::Tick> optimum = mamp::test::ExhaustiveSearch(problem).optimum();
    REQUIRE(result.plan.has_value() == optimum.has_value());
    if (!result.plan || !optimum) continue;
    REQUIRE(!mamp::validate(problem, {*result.plan}));
    ++solvable;
    REQUIRE(result.cost == result.plan->arrival());
    REQUIRE(result.lower_bound <= *optimum);
    REQUIRE(static_cast<double>(result.cost) <= w * static_cast<double>(result.lower_bound));
  }
  CHECK(solvable > 1000);
}

TEST_CASE("a lattice's masks and lazy heuristic give the same optimum as its plain functions") {
  mamp::detail::Random random(11);
  int solved = 0;
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    const Voxels lattice = random_voxels(random);
    const auto starts = lattice.states_at(random.below(70), random.below(5), 0);
    const auto goals = lattice.states_at(random.below(70), random.below(5), 1);
    if (starts.empty() || goals.empty()) continue;
    mamp::ReservationTable table;
    table.block(lattice.cells(goals[0])[0], {2000, 2000 + random.below<mamp::Tick>(4000)});
    for (int i = 0; i < 400; ++i) {
      const auto begin = random.below<mamp::Tick>(3000);
      table.block(random.below<mamp::Cell>(2800), {begin, begin + 500});
    }
    const auto quick = mamp::scipp(lattice, starts[0], goals, table);
    const auto plain = mamp::scipp(PlainVoxels(lattice), starts[0], goals, table);
    REQUIRE(quick.status == plain.status);
    REQUIRE(quick.cost == plain.cost);
    solved += quick ? 1 : 0;
  }
  CHECK(solved > 20);
}

TEST_CASE("a lattice stays optimal when its times outgrow the compact heuristic table") {
  constexpr mamp::Tick pace = 1'000'000'000;
  const mamp::Grid4 lattice({12, 1}, {{}}, {{{}, {1, 0}, pace, {{{1, 0}, 0, pace}}}});
  CHECK(mamp::scipp(lattice, {0, 0}, {11, 0}, {}).cost == 11 * pace);
  CHECK(mamp::scipp(lattice, {11, 0}, {10, 0}, {}).status == mamp::Status::infeasible);
}

TEST_CASE("an estimate does not change when another search widens the heuristic") {
  const mamp::Grid4 grid = mamp::grid4({32, 32});
  const mamp::Settings settings;
  mamp::detail::Budget budget(settings);
  const mamp::detail::Closures none(budget);
  mamp::detail::IndexedLattice<mamp::Grid4> numbering(grid, budget);
  const auto indexed = numbering.index(none, budget);
  const mamp::detail::StateId goal = numbering.id({20, 14});
  const auto heuristic = indexed->reversed().heuristic({numbering.id({10, 10}), {&goal, 1}});
  const auto widened = [&](std::size_t level) {
    heuristic->widen(level);
    std::vector<std::pair<mamp::Tick, bool>> estimates;
    for (mamp::detail::StateId state = 0; state < 32 * 32; ++state) {
      const auto [ticks, final] = heuristic->estimate(state, 0);
      estimates.emplace_back(ticks, final);
    }
    return estimates;
  };
  const auto first = widened(0);
  CHECK(widened(1) == first);
}

TEST_CASE("a cost limit is never rounded up") {
  CHECK(mamp::detail::cost_limit(1.5, 5) == 7);
  CHECK(mamp::detail::cost_limit(1.5, 4) == 6);
  CHECK(mamp::detail::cost_limit(1.2, 5) == 5);  // the double nearest 1.2 is below it
  CHECK(mamp::detail::cost_limit(1e300, 5) == mamp::forever);
}
