// The guarantees, against an exhaustive joint search on small random problems.
#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "solvers/random_problems.hpp"
#include "support/catch.hpp"

namespace {

using mamp::Solver;
using mamp::Status;
using mamp::Tick;
using mamp::detail::Techniques;

#ifdef __OPTIMIZE__
constexpr std::size_t sample_size = 2000;
#else
constexpr std::size_t sample_size = 200;  // debug and sanitizer builds are tens of times slower
#endif

struct Known {
  std::uint64_t seed = 0;
  Tick optimum = 0;
};

struct Sample {
  std::vector<Known> solvable;
  std::vector<std::uint64_t> unsolvable;
};

Tick sum_of_lone_optima(const mamp::test::Tiny& problem) {
  Tick sum = 0;
  for (const auto& agent : problem.agents()) {
    mamp::test::Tiny alone;
    alone.add_agent(agent.graph, agent.start, agent.goals);
    for (const auto& [cell, begin, end] : problem.blocked()) alone.block(cell, {begin, end});
    sum += mamp::test::ExhaustiveSearch(alone).optimum().value_or(0);
  }
  return sum;
}

/// A constraint tree grows exponentially with what the agents cost each other, so the few puzzles
/// where that is large are left out.
const Sample& sample() {
  static const Sample found = [] {
    constexpr Tick most_interference = 12;
    Sample problems;
    for (std::uint64_t seed = 0; problems.solvable.size() < sample_size; ++seed) {
      const mamp::test::Tiny problem = mamp::test::random_problem(seed);
      const std::optional<Tick> optimum = mamp::test::ExhaustiveSearch(problem).optimum();
      if (!optimum) {
        problems.unsolvable.push_back(seed);
      } else if (*optimum <= sum_of_lone_optima(problem) + most_interference) {
        problems.solvable.push_back({seed, *optimum});
      }
    }
    return problems;
  }();
  return found;
}

/// Returns the number of nodes expanded on both levels.
std::uint64_t check_guarantee(Solver solver, double w, Tick scale,
                              const Techniques& techniques = {}, std::size_t every = 1) {
  const mamp::Settings settings{.suboptimality = w, .solver = solver, .threads = 1};
  std::uint64_t nodes = 0;
  for (std::size_t i = 0; i < sample().solvable.size(); i += every) {
    const Known known = sample().solvable[i];
    CAPTURE(known.seed, w, scale);
    const mamp::test::Tiny problem = mamp::test::random_problem(known.seed, scale);
    const auto result = mamp::detail::Run(problem, settings, techniques).solve({});
    REQUIRE(result.status == Status::solved);
    REQUIRE(mamp::validate(problem, result.plans).value_or(mamp::Violation{}).message.empty());
    Tick arrivals = 0;
    for (const auto& plan : result.plans) arrivals += plan.arrival();
    REQUIRE(result.cost == arrivals);
    REQUIRE(result.lower_bound <= known.optimum * scale);
    REQUIRE(result.cost >= known.optimum * scale);
    REQUIRE(static_cast<double>(result.cost) <= w * static_cast<double>(result.lower_bound));
    nodes += result.statistics.high_level_expansions + result.statistics.low_level_expansions;
  }
  return nodes;
}

}  // namespace

TEST_CASE("both solvers keep their bound, with about the same effort when all times are x 1000") {
  const Solver solver = GENERATE(Solver::ecbs_ct, Solver::automatic);
  const double w = GENERATE(1.0, 1.3, 2.0);
  const std::uint64_t nodes = check_guarantee(solver, w, 1);
  CHECK(check_guarantee(solver, w, 1000) <= 2 * nodes);
}

TEST_CASE("the default solver is not led astray by a very loose bound") {
  check_guarantee(Solver::automatic, 100, 1);
}

TEST_CASE("each technique keeps the bound on its own") {
  const Techniques none{false, false, false, false, false, false, false, 0};
  for (bool Techniques::*technique :
       {&Techniques::repair, &Techniques::focal_tree, &Techniques::bypass,
        &Techniques::cardinal_first, &Techniques::parked_split, &Techniques::cost_split,
        &Techniques::pair_bounds}) {
    Techniques one = none;
    one.*technique = true;
    check_guarantee(Solver::automatic, 1, 1, one, 2);
    check_guarantee(Solver::automatic, 1.2, 1000, one, 5);
  }
}

TEST_CASE("the optimal tree's techniques keep the optimum together") {
  const Tick scale = GENERATE(1, 1000);
  check_guarantee(Solver::automatic, 1, scale, {.repair = false, .least_symmetry = 0});
}

TEST_CASE("a problem without a solution gets no plan, and most are proven so") {
  const Solver solver = GENERATE(Solver::ecbs_ct, Solver::automatic);
  std::size_t proven = 0;
  for (const std::uint64_t seed : sample().unsolvable) {
    CAPTURE(seed);
    // A tree need not end on such a problem. Memory is a limit that is the same on every machine.
    const auto result = mamp::solve(mamp::test::random_problem(seed),
                                    {.solver = solver, .threads = 1, .memory_limit = 200'000});
    REQUIRE((result.status == Status::infeasible || result.status == Status::memory_limit));
    REQUIRE(result.plans.empty());
    proven += result.status == Status::infeasible ? 1 : 0;
  }
  CHECK(proven > sample().unsolvable.size() * 3 / 4);
}

TEST_CASE("the cover bound is the linear relaxation, rounded up") {
  mamp::detail::Random random(1);
  const mamp::Settings settings;
  mamp::detail::Budget budget(settings);
  constexpr unsigned agents = 4;
  for (int round = 0; round < 200; ++round) {
    mamp::detail::Buffer<mamp::detail::Dependency> edges{
        {0, 1, 1}, {1, 2, 1}, {2, 3, 1}};  // connected
    for (auto& edge : edges) edge.extra += random.below<Tick>(3);
    for (const auto& [a, b] : {std::pair{0U, 2U}, std::pair{0U, 3U}, std::pair{1U, 3U}}) {
      edges.push_back({a, b, random.below<Tick>(4)});
    }
    // The relaxation has a best solution in halves, here from 0 to 7 of them for each agent.
    Tick least = mamp::forever;
    for (unsigned code = 0; code < 1U << (3 * agents); ++code) {
      const auto halves = [&](unsigned agent) { return Tick{code >> (3 * agent) & 7U}; };
      const auto covered = [&](const mamp::detail::Dependency& edge) {
        return halves(edge.first) + halves(edge.second) >= 2 * edge.extra;
      };
      if (std::all_of(edges.begin(), edges.end(), covered)) {
        least = std::min(least, halves(0) + halves(1) + halves(2) + halves(3));
      }
    }
    REQUIRE(mamp::detail::CoverBound::of(edges, 1, budget) == (least + 1) / 2);
  }
}
