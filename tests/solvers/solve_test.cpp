// solve() as its callers see it: statuses, limits, callbacks, hooks and repeatability.
#include "mamp/solvers/solve.hpp"

#include <chrono>
#include <cstddef>
#include <cstdlib>
#include <future>
#include <stdexcept>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

using mamp::Grid4;
using mamp::Solver;
using mamp::Status;
using mamp::Tick;

mamp::Problem<Grid4> crowd(int side, std::size_t agents, std::uint64_t seed = 1) {
  std::vector<mamp::GridState> starts;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) starts.push_back({x, y});
  }
  std::vector<mamp::GridState> goals = starts;
  mamp::detail::Random random(seed);
  random.shuffle(starts.begin(), starts.end());
  random.shuffle(goals.begin(), goals.end());
  const auto grid = std::make_shared<Grid4>(mamp::grid4({side, side}));
  mamp::Problem<Grid4> problem;
  for (std::size_t i = 0; i < agents; ++i) problem.add_agent(grid, starts[i], goals[i]);
  return problem;
}

std::vector<std::vector<mamp::Sweep>> all_holds(const mamp::Problem<Grid4>& problem,
                                                const mamp::Result<Grid4>& result) {
  std::vector<std::vector<mamp::Sweep>> held;
  held.reserve(result.plans.size());
  for (const auto& plan : result.plans) held.push_back(holds(*problem.agents()[0].graph, plan));
  return held;
}

/// Two lanes of any length, with no hook but a hash.
struct Lanes {
  using State = int;  // 2 x position + lane
  struct Motion {
    State from;
    State to;
  };

  int length = 6;
  Tick pace = 10;

  [[nodiscard]] std::vector<State> neighbours(State state) const {
    std::vector<State> found{state ^ 1};
    if (state >= 2) found.push_back(state - 2);
    if (state / 2 + 1 < length) found.push_back(state + 2);
    return found;
  }
  static std::vector<mamp::Cell> cells(State state) { return {state * -1'000'000'007LL}; }
  [[nodiscard]] std::vector<Motion> motions(State from) const {
    std::vector<Motion> found;
    for (const State to : neighbours(from)) found.push_back({from, to});
    return found;
  }
  [[nodiscard]] Tick duration(const Motion& /*motion*/) const { return pace; }
  [[nodiscard]] std::vector<mamp::Sweep> sweeps(const Motion& motion) const {
    return {{cells(motion.from)[0], 0, pace}, {cells(motion.to)[0], 0, pace}};
  }
};

struct LanesWithPredecessors : Lanes {
  [[nodiscard]] std::vector<State> predecessors(State state) const { return neighbours(state); }
};

struct LanesWithHeuristic : Lanes {
  [[nodiscard]] Tick heuristic(State a, State b) const { return pace * std::abs(a / 2 - b / 2); }
};

template <class Graph>
Tick cost_of_swap(const Graph& lanes) {
  mamp::Problem<Graph> problem;
  problem.add_agent(lanes, 0, 10);
  problem.add_agent(lanes, 10, 0);
  const auto result = mamp::solve(problem, {.suboptimality = 1});
  REQUIRE(result.status == Status::solved);
  REQUIRE(!mamp::validate(problem, result.plans));
  return result.cost;
}

}  // namespace

TEST_CASE("an agent may enter a cell at the tick another leaves it") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2}) graph.add_state({cell});
  graph.add_motion(0, 1, 4, {{0, 0, 4}, {1, 2, 4}});
  graph.add_motion(1, 2, 4, {{1, 0, 2}, {2, 0, 4}});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 1);
  problem.add_agent(graph, 1, 2);
  const Solver solver = GENERATE(Solver::ecbs_ct, Solver::automatic);
  CHECK(mamp::solve(problem, {.suboptimality = 1, .solver = solver}).cost == 8);
}

TEST_CASE("a parked agent makes way and returns, instead of being driven through") {
  mamp::Occupancy map(5, 2);
  for (const int x : {0, 1, 3, 4}) map.block(x, 1);
  mamp::Problem<Grid4> problem;
  const Grid4 grid = mamp::grid4(map);
  problem.add_agent(grid, {2, 0}, {2, 0});
  problem.add_agent(grid, {0, 0}, {4, 0});
  const Solver solver = GENERATE(Solver::ecbs_ct, Solver::automatic);
  const auto result = mamp::solve(problem, {.suboptimality = 1, .solver = solver});
  CHECK(result.cost == 3 + 4);
  CHECK(!mamp::validate(problem, result.plans));
}

TEST_CASE("an agent that waits through a collision never waits on into a cell closed for good") {
  mamp::ExplicitGraph graph;
  const auto start = graph.add_state({0}, false);
  const auto fork = graph.add_state({1});
  const auto closing = graph.add_state({2, 3});
  const auto goal = graph.add_state({4});
  graph.add_motion(start, closing, 3, {{2, 2, 3}});
  graph.add_motion(start, fork, 1, {{7, 0, 1}});
  graph.add_motion(fork, closing, 1, {{2, 0, 1}});
  graph.add_motion(fork, goal, 1, {{8, 0, 1}});
  graph.add_motion(closing, goal, 100, {{9, 0, 1}});
  const auto from = graph.add_state({5}, false);
  const auto to = graph.add_state({6});
  graph.add_motion(from, to, 5, {{7, 0, 1}, {3, 4, 5}});
  graph.add_motion(from, to, 6, {});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, from, to);
  problem.add_agent(graph, start, goal);
  problem.block(8, {0, mamp::forever});
  problem.block(9, {0, 6});
  problem.block(2, {6, mamp::forever});
  const auto result = mamp::solve(problem, {.suboptimality = 100, .solver = Solver::ecbs_ct});
  CHECK(result.cost == 112);
  CHECK(!mamp::validate(problem, result.plans));
}

TEST_CASE("ecbs_ct is the published solver, by its name") {
  const auto problem = crowd(6, 10);
  const auto named = mamp::ecbs_ct(problem, {.suboptimality = 1.2});
  const auto chosen = mamp::solve(problem, {.suboptimality = 1.2, .solver = Solver::ecbs_ct});
  CHECK(all_holds(problem, named) == all_holds(problem, chosen));
  CHECK(named.status == Status::solved);
  CHECK(named.statistics.repairs == 0);
}

TEST_CASE("a problem without agents is solved at no cost") {
  const auto result = mamp::solve(mamp::Problem<Grid4>{});
  CHECK(result.status == Status::solved);
  CHECK(result.cost == 0);
}

TEST_CASE("plain faults are infeasible, and the reason names agents and cells") {
  mamp::Occupancy map(5, 1);
  map.block(3, 0);
  const Grid4 grid = mamp::grid4(map);
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 0}, {1, 0}, "a");
  const auto reason = [&] {
    const auto result = mamp::solve(problem);
    CHECK(result.status == Status::infeasible);
    CHECK(result.statistics.high_level_expansions == 0);
    return result.reason;
  };
  SECTION("one start") {
    problem.add_agent(grid, {0, 0}, {2, 0}, "b");
    CHECK(reason() == "the starts of a and b overlap in cell (0, 0)");
  }
  SECTION("one goal") {
    problem.add_agent(grid, {2, 0}, {1, 0}, "b");
    CHECK(reason() == "the goals of a and b overlap in cell (1, 0)");
  }
  SECTION("a wall") {
    problem.add_agent(grid, {2, 0}, {4, 0}, "b");
    CHECK(reason() == "b cannot reach its goal");
  }
  SECTION("a goal that closes for good") {
    problem.block(map.cell(1, 0), {100, mamp::forever});
    CHECK_THAT(reason(), ContainsSubstring("blocked cell"));
  }
}

TEST_CASE("bad input throws") {
  const Grid4 grid = mamp::grid4({2, 2});
  mamp::Problem<Grid4> problem;
  CHECK_THROWS_AS(problem.add_agent(grid, {2, 0}, {0, 0}), mamp::Error);
  CHECK_THROWS_AS(problem.block(0, {5, 4}), mamp::Error);
  CHECK_THROWS_AS(mamp::solve(problem, {.suboptimality = 0.9}), mamp::Error);
  CHECK_THROWS_AS(cost_of_swap(Lanes{.pace = 0}), mamp::Error);
  CHECK_THROWS_WITH(cost_of_swap(Lanes{.pace = mamp::max_tick}), ContainsSubstring("limit"));
}

TEST_CASE("only a plan that needs too late a tick is refused") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2}) graph.add_state({cell});
  for (const auto& [from, to] : {std::pair{0U, 1U}, std::pair{0U, 2U}, std::pair{2U, 0U}}) {
    graph.add_motion(from, to, mamp::max_tick, {});
  }
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 1);
  CHECK(mamp::solve(problem).cost == mamp::max_tick);
}

TEST_CASE("high cell numbers need little memory") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {16'000'000, 60'000'000}) graph.add_state({cell});
  graph.add_motion(0, 1, 1, {{60'000'000, 0, 1}});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(graph, 0, 1);
  CHECK(mamp::solve(problem, {.memory_limit = 4'000'000}).status == Status::solved);
}

TEST_CASE("the hooks change the work, not the optimum, and allow endless graphs") {
  const Tick optimum = cost_of_swap(Lanes{});
  CHECK(optimum == 120);
  CHECK(cost_of_swap(LanesWithPredecessors{{.length = 1 << 29}}) == optimum);
  CHECK(cost_of_swap(LanesWithHeuristic{{.length = 1 << 29}}) == optimum);
  CHECK(cost_of_swap(Lanes{.pace = 10'000'000'000}) == optimum * 1'000'000'000);
}

TEST_CASE("agents on graphs of different types avoid each other") {
  const Grid4 grid = mamp::grid4({3, 1});
  mamp::ExplicitGraph door;
  const auto shut = door.add_state({1});
  const auto open = door.add_state({100});
  door.add_motion(shut, open, 7, {{1, 0, 5}, {100, 0, 7}});
  mamp::Problem<Grid4, mamp::ExplicitGraph> problem;
  problem.add_agent(grid, {0, 0}, {2, 0});
  problem.add_agent(door, shut, open);
  const auto result = mamp::solve(problem, {.suboptimality = 1});
  REQUIRE(result);
  CHECK(std::get<mamp::Plan<Grid4>>(result.plans[0]).arrival() == 7);
}

TEST_CASE("a time margin and a committed plan each delay a follower") {
  const Grid4 grid = mamp::grid4({6, 1});
  mamp::Problem<Grid4> leader;
  leader.add_agent(grid, {1, 0}, {5, 0});
  mamp::Problem<Grid4> follower;
  follower.add_agent(grid, {0, 0}, {4, 0});
  follower.set_time_margin(3);
  const Tick now = GENERATE(0, 2);
  follower.avoid(grid, mamp::solve(leader).plans.at(0), now);
  CHECK(mamp::solve(follower, {.suboptimality = 1}).cost == 4 + 3 - now);
}

TEST_CASE("the plans depend on the seed, not on the threads or on other solves") {
  struct Case {
    Solver solver;
    std::size_t agents;
    double w;
  };
  const Case one = GENERATE(Case{Solver::ecbs_ct, 32, 1.6}, Case{Solver::automatic, 14, 1},
                            Case{Solver::automatic, 22, 1.08}, Case{Solver::automatic, 32, 1.6});
  CAPTURE(one.agents, one.w);
  const auto problem = crowd(8, one.agents);
  const auto run = [&](unsigned threads) {
    return mamp::solve(problem, {.suboptimality = one.w,
                                 .time_limit = std::chrono::hours(1),
                                 .solver = one.solver,
                                 .threads = threads,
                                 .seed = 5});
  };
  auto beside = std::async(std::launch::async, run, 2);
  const auto alone = run(1);
  REQUIRE(alone.status == Status::solved);
  CHECK(!mamp::validate(problem, alone.plans));
  for (const auto& other : {beside.get(), run(5)}) {
    CHECK(all_holds(problem, other) == all_holds(problem, alone));
    CHECK(other.lower_bound == alone.lower_bound);
  }
}

TEST_CASE("two agents that cross in the open are proven optimal in a few nodes") {
  const Grid4 grid = mamp::grid4({40, 40});
  mamp::Problem<Grid4> problem;
  problem.add_agent(grid, {0, 5}, {39, 34});
  problem.add_agent(grid, {5, 0}, {34, 39});
  const auto result = mamp::solve(problem, {.suboptimality = 1, .threads = 1});
  CHECK(result.cost == 2 * 68 + 1);
  CHECK(result.statistics.high_level_expansions < 10);
}

TEST_CASE("a limit before any plan is the status") {
  const auto problem = crowd(8, 20);
  mamp::StopSource stop;
  stop.request_stop();
  CHECK(mamp::solve(problem, {.time_limit = {}}).status == Status::timeout);
  CHECK(mamp::solve(problem, {.stop = stop.get_token()}).status == Status::cancelled);
  CHECK(mamp::solve(problem, {.memory_limit = 1000}).status == Status::memory_limit);
}

TEST_CASE("a limit after the first plan gives it as feasible, with its bound") {
  const auto problem = crowd(8, 36);
  mamp::StopSource stop;
  mamp::Settings settings{.suboptimality = 1, .memory_limit = 2'000'000};
  if (GENERATE(true, false)) settings.stop = stop.get_token();
  const auto result = mamp::solve(problem, settings, [&](const auto&) { stop.request_stop(); });
  CHECK(result.status == Status::feasible);
  CHECK_THAT(result.reason, ContainsSubstring(settings.stop.stop_possible() ? "stop" : "memory"));
  CHECK(result.statistics.peak_memory <= settings.memory_limit);
  CHECK(result.ratio() > 1);
  CHECK(!mamp::validate(problem, result.plans));
}

TEST_CASE("improving delivers ever better plans, and ends at the optimum") {
  const auto problem = crowd(7, 14, 3);
  const Solver solver = GENERATE(Solver::ecbs_ct, Solver::automatic);
  std::vector<Tick> costs;
  const auto result = mamp::solve(problem, {.suboptimality = 3, .solver = solver, .improve = true},
                                  [&](const mamp::Result<Grid4>& better) {
                                    CHECK(!mamp::validate(problem, better.plans));
                                    CHECK((costs.empty() || better.cost < costs.back()));
                                    costs.push_back(better.cost);
                                  });
  REQUIRE(costs.size() > 1);
  CHECK(result.cost == costs.back());
  CHECK(result.cost == result.lower_bound);
}

TEST_CASE("progress is reported, and a callback's exception reaches the caller") {
  const auto fail = [](const mamp::Progress&) { throw std::logic_error("from the callback"); };
  CHECK_THROWS_AS(mamp::solve(crowd(8, 20), {.on_progress = fail}), std::logic_error);
}
