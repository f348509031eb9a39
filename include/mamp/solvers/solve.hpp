// solve(): from a problem in the user's types to a result in the user's types.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/precedence.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/search/reservation_table.hpp"
#include "mamp/solvers/techniques.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {

using OnOutcome = FunctionRef<void(const Outcome&)>;

/// Calls `improved`, unless it is empty, with each solution better than the last.
MAMP_DECL Outcome solve_any(AnyProblem& problem, const Settings& settings,
                            const Techniques& techniques, Budget& budget, OnOutcome improved);

/// The user's side of one solve.
template <class... Graphs>
class Run final : AnyProblem {
 public:
  using OnPlan = std::function<void(const Result<Graphs...>&)>;

  Run(const Problem<Graphs...>& problem, const Settings& settings, const Techniques& techniques)
      : problem_(problem), settings_(settings), techniques_(techniques), budget_(settings) {
    check_settings(settings);
    time_margin = problem.time_margin();
    delay_safe = problem.delay_safe();
  }

  Result<Graphs...> solve(const OnPlan& on_plan) {
    const auto with_plans = [&](const Outcome& outcome) {
      return Result<Graphs...>{outcome, std::exchange(plans_, {})};
    };
    const auto report = [&](const Outcome& outcome) { on_plan(with_plans(outcome)); };
    return with_plans(solve_any(*this, settings_, techniques_, budget_,
                                on_plan ? OnOutcome(report) : OnOutcome()));
  }

 private:
  void for_each_blocked(FunctionRef<void(const Sweep&)> visit) const override {
    problem_.for_each_blocked(visit);
  }

  Buffer<AnyAgent> bind() override {
    Buffer<AnyAgent> agents;
    for (const auto& any : problem_.agents()) {
      visit_one(any, [&](const auto& agent) { agents.push_back(binding(agent).bind(agent)); });
    }
    return agents;
  }

  void take_plans(const Solution& solution) override {
    Buffer<CellVisit> visits;
    for (std::size_t number = 0; number < solution.size(); ++number) {
      visit_one(problem_.agents()[number], [&](const auto& agent) {
        auto plan = binding(agent).plan(agent, solution[number]);
        if (delay_safe) add_visits(number, *agent.graph, plan, visits);
        plans_.emplace_back(std::move(plan));
      });
    }
    for (const Wait& wait : find_waits(visits)) {
      visit_one(plans_[wait.waiter.agent], [&](auto& plan) {
        plan.steps[wait.waiter.step].waits_for.push_back(wait.awaited);
      });
    }
  }

  template <class Graph>
  Binding<Graph>& binding(const Agent<Graph>& agent) {
    // One object may serve as graphs of two types.
    const std::size_t id =
        ids_.add(key_of(agent.graph.get()) * sizeof...(Graphs) + place_among<Graph, Graphs...>());
    if (id > bindings_.size()) {
      bindings_.push_back(make_owned<Binding<Graph>>(agent.graph, budget_));
    }
    return static_cast<Binding<Graph>&>(*bindings_[id - 1]);
  }

  const Problem<Graphs...>& problem_;
  const Settings& settings_;
  Techniques techniques_;
  Budget budget_;
  IdMap ids_;
  Buffer<Owned<AnyGraph>> bindings_;  // by their number there
  std::vector<OneOf<Plan<Graphs>...>> plans_;
};

}  // namespace detail

/// Plans for all agents. `on_plan` is called on this thread with each solution better than the
/// last. Throws Error for bad settings or a graph that breaks its contract.
template <class... Graphs>
Result<Graphs...> solve(const Problem<Graphs...>& problem, const Settings& settings = {},
                        const typename detail::Run<Graphs...>::OnPlan& on_plan = {}) {
  return detail::Run<Graphs...>(problem, settings, {}).solve(on_plan);
}

/// ECBS-CT, the paper's Algorithm 1, as `scipp` is its Algorithm 2: `solve` with Solver::ecbs_ct,
/// whatever `settings.solver` says. The loop itself is in ecbs_ct.hpp.
template <class... Graphs>
Result<Graphs...> ecbs_ct(const Problem<Graphs...>& problem, Settings settings = {},
                          const typename detail::Run<Graphs...>::OnPlan& on_plan = {}) {
  settings.solver = Solver::ecbs_ct;
  return mamp::solve(problem, settings, on_plan);
}

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/solvers/impl/solve.hpp"
#endif
