// The guarantees, against an exhaustive joint search on small random problems.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mamp/solvers/optimal/vertex_cover.hpp"
#include "mamp/solvers/solve.hpp"
#include "solvers/judge.hpp"
#include "support/catch.hpp"
#include "support/quick_build.hpp"

namespace {

using mamp::Tick;
using mamp::test::Known;
using mamp::test::Method;
using mamp::test::Scale;
using mamp::test::Trial;
using mamp::test::Verdict;

constexpr std::size_t sample_size = mamp::test::is_quick_build ? 1000 : 30;

/// The first seeds, all of them.
const std::vector<Known>& sample() {
  static const std::vector<Known> problems = [] {
    std::vector<Known> found;
    while (found.size() < sample_size) found.emplace_back(found.size());
    return found;
  }();
  return problems;
}

/// Of one method's results, all of which must be right.
struct Tally {
  std::size_t problems = 0;
  std::size_t solvable = 0;
  std::size_t decided = 0;
  std::size_t planned = 0;

  const Verdict& add(const Known& known, const Verdict& verdict) {
    if (!verdict.fault.empty()) FAIL(verdict.fault);
    ++problems;
    solvable += known.optimum ? 1U : 0U;
    decided += verdict.decided ? 1U : 0U;
    planned += verdict.has_plan ? 1U : 0U;
    return verdict;
  }

  /// A method that never answers is never wrong. So it must decide most problems, or if it proves
  /// nothing, plan most that have a solution.
  void check_answers(const Method& method, std::size_t percent = 70) const {
    INFO(method.name);
    REQUIRE(solvable > 0);
    if (method.proves) {
      CHECK(decided >= problems * percent / 100);
    } else {
      CHECK(planned >= solvable * percent / 100);
    }
  }
};

std::vector<Verdict> try_on_sample(const Trial& trial) {
  INFO(describe(trial));
  std::vector<Verdict> verdicts;
  Tally tally;
  for (const Known& known : sample()) verdicts.push_back(tally.add(known, judge(known, trial)));
  tally.check_answers(trial.method);
  return verdicts;
}

std::uint64_t expansions(const Verdict& verdict) {
  return verdict.statistics.high_level_expansions + verdict.statistics.low_level_expansions;
}

/// The nodes expanded on both levels, over the problems that both runs decided.
void check_similar_effort(const std::vector<Verdict>& fine, const std::vector<Verdict>& coarse) {
  std::uint64_t fine_nodes = 0;
  std::uint64_t coarse_nodes = 0;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (!fine[i].decided || !coarse[i].decided) continue;
    fine_nodes += expansions(fine[i]);
    coarse_nodes += expansions(coarse[i]);
  }
  CHECK(coarse_nodes > 0);
  CHECK(coarse_nodes <= 2 * fine_nodes);
}

}  // namespace

TEST_CASE("the sample has many problems with a solution, and many without") {
  const auto solvable = static_cast<std::size_t>(std::count_if(
      sample().begin(), sample().end(), [](const Known& known) { return known.optimum; }));
  CHECK(solvable > sample_size / 2);
  CHECK(solvable < sample_size * 4 / 5);
}

TEST_CASE("the default solver decides every problem, with about the same effort at any tick") {
  const double w = GENERATE(from_range(mamp::test::suboptimalities));
  const std::vector<Verdict> fine = try_on_sample({.w = w});
  for (const Scale scale : mamp::test::coarse_scales) {
    CAPTURE(w, scale.factor, scale.stray_tick);
    check_similar_effort(fine, try_on_sample({.w = w, .scale = scale}));
  }
}

TEST_CASE("the default solver decides every problem on two threads") {
  try_on_sample({.w = 1, .threads = 2});
}

TEST_CASE("the published solver keeps its bound, with about the same effort at any tick") {
  const double w = GENERATE(1.0, 1.3, 2.0);
  CAPTURE(w);
  const Method method = mamp::test::published();
  check_similar_effort(try_on_sample({method, w}), try_on_sample({method, w, {1000}}));
}

TEST_CASE("each search keeps the bound on its own, and CBS with each of its techniques") {
  const Method method = GENERATE(from_range(mamp::test::partial_methods()));
  CAPTURE(method.name);
  try_on_sample({method, 1, {1000}});
  std::uint64_t tree_nodes = 0;
  std::uint64_t neighbourhoods = 0;
  for (const Verdict& verdict : try_on_sample({method, 1.3})) {
    tree_nodes += verdict.statistics.high_level_expansions;
    neighbourhoods += verdict.statistics.repairs;
  }
  // No other search has lent a hand.
  CHECK((tree_nodes > 0) == (method.techniques.cbs || method.techniques.ecbs));
  CHECK((neighbourhoods > 0) == (method.techniques.lns || method.techniques.polish));
}

TEST_CASE("the splits from MDDs find the optimum where many equal paths cross") {
  std::vector<Known> crossings;
  while (crossings.size() < sample_size / 5) {
    crossings.emplace_back(mamp::test::first_crossing + crossings.size());
  }
  for (Method method : mamp::test::partial_methods()) {
    if (!method.techniques.cost_split && !method.techniques.one_sided_split) continue;
    method.memory_limit *= 4;
    Tally tally;
    for (const Known& known : crossings) {
      tally.add(known, judge(known, {method, 1, {known.seed % 2 == 0 ? 1 : 1000}}));
    }
    tally.check_answers(method);
  }
}

TEST_CASE("every method keeps the bound over rounds of stops, with and without delay safety") {
  const std::vector<Method> parts = mamp::test::partial_methods();
  Tally whole;
  Tally published;
  Tally partial;
  for (std::uint64_t i = 0; i < sample_size / 2; ++i) {
    const Known known((i % 2 == 0 ? mamp::test::first_round : mamp::test::first_delay_safe) +
                      i / 2);
    for (const Trial& trial :
         {Trial{}, Trial{.w = 1.3, .scale = {1000, true}}, Trial{.w = 100, .threads = 2}}) {
      whole.add(known, judge(known, trial));
    }
    published.add(known, judge(known, {mamp::test::published(), 1.3}));
    partial.add(known, judge(known, {parts[i / 2 % parts.size()], 1, {7}}));
  }
  CHECK(whole.solvable > whole.problems * 2 / 5);
  published.check_answers(mamp::test::published(), 50);
  partial.check_answers({"the searches alone, in turn"}, 50);
}

TEST_CASE("the cover bound is at most the least cover, and at least half of it") {
  mamp::detail::Random random(1);
  constexpr unsigned agents = 4;
  for (int round = 0; round < 200; ++round) {
    mamp::detail::Buffer<mamp::detail::Dependency> edges{
        {0, 1, 1}, {1, 2, 1}, {2, 3, 1}};  // connected
    for (auto& edge : edges) edge.extra += random.below<Tick>(3);
    for (const auto& [a, b] : {std::pair{0U, 2U}, std::pair{0U, 3U}, std::pair{1U, 3U}}) {
      edges.push_back({a, b, random.below<Tick>(4)});
    }
    // Delays from 0 to 7 for each agent.
    Tick least = mamp::forever;
    for (unsigned code = 0; code < 1U << (3 * agents); ++code) {
      const auto delay = [&](unsigned agent) { return Tick{code >> (3 * agent) & 7U}; };
      const auto covered = [&](const mamp::detail::Dependency& edge) {
        return delay(edge.first) + delay(edge.second) >= edge.extra;
      };
      if (std::all_of(edges.begin(), edges.end(), covered)) {
        least = std::min(least, delay(0) + delay(1) + delay(2) + delay(3));
      }
    }
    REQUIRE(mamp::detail::cover_bound(edges) <= least);
    REQUIRE(2 * mamp::detail::cover_bound(edges) >= least);
  }
}
