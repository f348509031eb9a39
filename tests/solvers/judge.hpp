// Solves a problem, and holds the result to every promise, given the true optimum.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <exception>
#include <optional>
#include <string>

#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "solvers/exhaustive_search.hpp"
#include "solvers/random_problems.hpp"
#include "solvers/trials.hpp"

namespace mamp::test {

/// A random problem with its optimum at scale 1, or none if it has no solution.
struct Known {
  explicit Known(std::uint64_t number)
      : seed(number), optimum(ExhaustiveSearch(unfold(random_problem(number))).optimum()) {}

  std::uint64_t seed;
  std::optional<Tick> optimum;
};

struct Verdict {
  std::string fault{};   ///< empty if the result is right, and decided where it has to be
  bool wrong = false;    ///< the fault is worse than a missing decision
  bool decided = false;  ///< `solved` or `infeasible`
  bool has_plan = false;
  Statistics statistics{};
};

/// The first promise that a result breaks, or an empty string.
template <class... Graphs>
std::string broken_promise(const Problem<Graphs...>& problem, const Result<Graphs...>& result,
                           double w, std::optional<Tick> optimum) {
  if (optimum && result.status == Status::infeasible) return "there is a solution";
  if (optimum && result.lower_bound > *optimum) return "the bound is above the optimum";
  if (!result) return result.plans.empty() && result.cost == 0 ? "" : "it has plans or a cost";
  if (const auto violation = validate(problem, result.plans)) return violation->message;
  if (!optimum) return "there is no solution";
  Tick arrivals = 0;
  for (const auto& any : result.plans) {
    arrivals += detail::visit_one(any, [](const auto& plan) { return plan.arrival(); });
  }
  if (result.cost != arrivals) return fmt::format("the arrivals sum to {}", arrivals);
  if (result.cost < *optimum) return "the cost is below the optimum";
  const bool proven =
      static_cast<double>(result.cost) <= w * static_cast<double>(result.lower_bound);
  return result.status == Status::solved && !proven ? "the cost is above w times the bound" : "";
}

/// Judges the solutions that are reported on the way, as well as the result.
template <class... Graphs>
Verdict judge(const Problem<Graphs...>& problem, std::optional<Tick> optimum, const Trial& trial) {
  Verdict verdict;
  const auto blame = [&](const Outcome& outcome, const std::string& fault) {
    if (fault.empty() || !verdict.fault.empty()) return;
    verdict.fault =
        fmt::format("{} ({}, cost {}, bound {}, optimum {})", fault, to_string(outcome.status),
                    outcome.cost, outcome.lower_bound, optimum ? std::to_string(*optimum) : "none");
  };
  const auto check = [&](const Result<Graphs...>& result) {
    blame(result, broken_promise(problem, result, trial.w, optimum));
    verdict.wrong = !verdict.fault.empty();
  };
  const Settings settings{.suboptimality = trial.w,
                          .solver = trial.method.solver,
                          .threads = trial.threads,
                          .memory_limit = trial.method.memory_limit};
  try {
    const auto result = detail::Run(problem, settings, trial.method.techniques).solve(check);
    check(result);
    verdict.decided = result.status == Status::solved || result.status == Status::infeasible;
    if (trial.method.must_decide && !verdict.decided) blame(result, "undecided");
    verdict.has_plan = static_cast<bool>(result);
    verdict.statistics = result.statistics;
  } catch (const std::exception& error) {
    return {fmt::format("it throws \"{}\"", error.what()), true};
  }
  return verdict;
}

/// A fault begins with all that it takes to repeat it.
inline Verdict judge(const Known& known, const Trial& trial) {
  std::optional<Tick> optimum = known.optimum;
  if (optimum) *optimum *= trial.scale.factor;
  Verdict verdict = judge(random_problem(known.seed, trial.scale), optimum, trial);
  if (!verdict.fault.empty()) {
    verdict.fault = fmt::format("seed {}, {}: {}", known.seed, describe(trial), verdict.fault);
  }
  return verdict;
}

}  // namespace mamp::test
