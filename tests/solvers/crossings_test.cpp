// Proofs at w = 1 where many equal paths cross or meet.
#include <cstdint>
#include <optional>

#include "mamp/graphs/grid4.hpp"
#include "solvers/judge.hpp"
#include "support/catch.hpp"

namespace {

/// The nodes that the optimal tree takes for a proof, or nothing if it runs out of memory first.
std::optional<std::uint64_t> nodes_to_prove(const mamp::test::Crossing& crossing, mamp::Tick pace,
                                            mamp::Tick optimum) {
  mamp::test::AnyProblem problem;
  for (const auto& [start, goal] : crossing.trips) {
    problem.add_agent(mamp::test::paced_grid(crossing.floor, pace), start, goal);
  }
  const mamp::Settings settings{.suboptimality = 1, .threads = 1, .memory_limit = 32U << 20U};
  const mamp::detail::Techniques tree = mamp::test::partial_methods().back().techniques;
  const auto result = mamp::detail::Run(problem, settings, tree).solve({});
  if (result.status != mamp::Status::solved) return {};
  CHECK(result.cost == optimum * pace);
  return result.statistics.high_level_expansions;
}

constexpr std::uint64_t few_nodes = 16;

}  // namespace

TEST_CASE("two agents that cross in a wide room are parted in a few nodes") {
  const mamp::Tick pace = GENERATE(1, 1000);
  const mamp::test::Crossing room{mamp::Occupancy(30, 30),
                                  {{{1, 0}, {28, 29}}, {{0, 1}, {29, 28}}}};
  CHECK(nodes_to_prove(room, pace, 2 * 56 + 1).value_or(few_nodes) < few_nodes);
}

TEST_CASE("two agents that meet in a long lane between wide rooms are parted in a few nodes") {
  constexpr int room = 6;
  constexpr int lane = 20;
  constexpr int last = 2 * room + lane - 1;
  mamp::test::Crossing rooms{mamp::Occupancy(last + 1, room),
                             {{{0, 5}, {last, 4}}, {{last, 5}, {0, 4}}}};
  for (int x = room; x < room + lane; ++x) {
    for (int y = 1; y < room; ++y) rooms.floor.block(x, y);
  }
  // One waits beside the lane's mouth until the other has come out of it.
  CHECK(nodes_to_prove(rooms, GENERATE(1, 1000), 2 * (last + 9) + lane + 2).value_or(few_nodes) <
        few_nodes);
}
