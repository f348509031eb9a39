// Delay-safe plans, driven through a Dispatcher at random paces.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include "mamp/live/dispatcher.hpp"
#include "mamp/solvers/solve.hpp"
#include "solvers/random_problems.hpp"
#include "support/catch.hpp"

namespace {

constexpr std::uint64_t paced_problems = 200;

/// What a robot covers at its start, in its first step, after it, in its second, and so on.
struct Ground {
  std::vector<std::set<mamp::Cell>> cells;
  std::vector<bool> can_wait;  // before each step

  template <class Graph>
  Ground(const mamp::Agent<Graph>& agent, const mamp::Plan<Graph>& plan) {
    const auto standing = [&](const auto& state) {
      const auto& own = agent.graph->cells(state);
      return std::set<mamp::Cell>(own.begin(), own.end());
    };
    auto at = plan.start;
    cells.push_back(standing(at));
    for (const auto& step : plan.steps) {
      can_wait.push_back(agent.graph->can_wait(at));
      std::set<mamp::Cell> swept = standing(at);
      swept.merge(standing(at = step.motion.to));
      for (const mamp::Sweep& sweep : agent.graph->sweeps(step.motion)) swept.insert(sweep.cell);
      cells.push_back(swept);
      cells.push_back(standing(at));
    }
    if (agent.round.vanish) cells.back().clear();
  }
};

/// The first robot in a pecking order that can act does, so those at the back are as late as can
/// be.
void drive_at_random(mamp::Dispatcher dispatcher, const std::vector<Ground>& grounds,
                     std::uint64_t seed) {
  mamp::detail::Random random(seed);
  std::vector<std::size_t> at(grounds.size());
  std::vector<std::size_t> order(grounds.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order.begin(), order.end());
  while (!dispatcher.finished()) {
    if (seed % 2 == 0) random.shuffle(order.begin(), order.end());
    const auto next = std::find_if(order.begin(), order.end(), [&](std::size_t i) {
      return at[i] / 2 < dispatcher.released(i);
    });
    if (next == order.end()) FAIL("deadlock");
    dispatcher.report(*next, ++at[*next] / 2);
    for (std::size_t i = 0; i < grounds.size(); ++i) {
      const std::size_t end = dispatcher.released(i);
      if (end < grounds[i].can_wait.size() && !grounds[i].can_wait[end]) {
        FAIL("agent " << i << " cannot halt");
      }
      if (dispatcher.waits_for(i).has_value() != (end < grounds[i].can_wait.size())) {
        FAIL("agent " << i << " waits for nobody");
      }
      for (const mamp::Cell cell : grounds[*next].cells[at[*next]]) {
        if (i != *next && grounds[i].cells[at[i]].contains(cell)) {
          FAIL("collision in cell " << cell);
        }
      }
    }
  }
  for (std::size_t i = 0; i < grounds.size(); ++i) {
    if (at[i] + 1 != grounds[i].cells.size()) FAIL("agent " << i << " has not arrived");
  }
}

}  // namespace

TEST_CASE("delay-safe plans are driven at any pace without a collision or a deadlock") {
  std::size_t waits = 0;
  for (std::uint64_t i = 0; i < paced_problems; ++i) {
    const std::uint64_t seed = mamp::test::first_delay_safe + i;
    CAPTURE(seed);
    const mamp::test::AnyProblem problem = mamp::test::random_problem(seed);
    const auto result = mamp::solve(problem, {.suboptimality = 100, .threads = 1});
    if (result.status == mamp::Status::infeasible) continue;
    REQUIRE(result);
    std::vector<Ground> grounds;
    for (const auto& any : problem.agents()) {
      mamp::detail::visit_one(any, [&]<class Graph>(const mamp::Agent<Graph>& agent) {
        const auto& plan = std::get<mamp::Plan<Graph>>(result.plans[grounds.size()]);
        for (const auto& step : plan.steps) waits += step.waits_for.size();
        grounds.emplace_back(agent, plan);
      });
    }
    for (std::uint64_t pace = 0; pace < 8; ++pace) {
      drive_at_random({problem, result.plans}, grounds, pace);
    }
  }
  CHECK(waits >= 200);
}
