// solve(): from a problem in the user's types to a result in the user's types.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/precedence.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/solvers/closure_count.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/portfolio.hpp"
#include "mamp/solvers/rough_heuristics.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp {
namespace detail {

/// One solve, phase by phase.
template <class... Graphs>
class Run {
 public:
  using OnPlan = std::function<void(const Result<Graphs...>&)>;

  Run(const Problem<Graphs...>& problem, const Settings& settings, const Techniques& techniques)
      : problem_(problem),
        settings_(settings),
        budget_(settings),
        instance_(budget_),
        bindings_(Binding<Graphs>(instance_.closures, budget_, problem.delay_safe())...),
        portfolio_(instance_, settings, techniques, budget_) {
    check_settings(settings);
  }

  Result<Graphs...> solve(const OnPlan& on_plan) {
    try {
      const Status end = until_limit([&] {
        timed(statistics_.setup_seconds, [&] { bind(); });
        timed(statistics_.heuristic_seconds, [&] { find_shortest_paths(); });
        portfolio_.run(threads(), closure_count_ ? &*closure_count_ : nullptr, [&] {
          if (on_plan) on_plan(result(Status::feasible, "the search goes on"));
        });
        return Status::timeout;  // of the proof time, unless the bound is met
      });
      return result(end, budget_.reason(end));
    } catch (const Infeasible& infeasible) {
      return result(Status::infeasible, infeasible.reason);
    }
  }

 private:
  /// Calls `visit(agent, binding of its graph type)`.
  template <class Visit>
  decltype(auto) with_agent(std::size_t number, Visit visit) {
    return visit_one(problem_.agents()[number], [&]<class Graph>(const Agent<Graph>& agent) {
      return visit(agent, std::get<Binding<Graph>>(bindings_));
    });
  }

  template <class Phase>
  void timed(double& seconds, Phase phase) {
    const double before = budget_.seconds();
    try {
      phase();
    } catch (...) {
      seconds = budget_.seconds() - before;
      throw;
    }
    seconds = budget_.seconds() - before;
  }

  void bind() {
    budget_.check();
    instance_.margin = problem_.time_margin();
    problem_.for_each_blocked([&](const Sweep& window) { instance_.closures.add(window); });
    close_vanishing_starts();
    instance_.closures.seal();
    instance_.cell_name = [this](AgentId number, Cell cell) {
      return with_agent(number, [&](auto& agent, auto&) { return cell_name(*agent.graph, cell); });
    };
    for (std::size_t number = 0; number < problem_.agents().size(); ++number) {
      with_agent(number, [&](const auto& agent, auto& binding) {
        instance_.names.push_back(agent.name);
        binding.bind(agent, instance_.tasks.emplace_back());
      });
    }
    require_starts_apart(instance_);
    (std::get<Binding<Graphs>>(bindings_).explore(), ...);
    for (std::size_t number = 0; number < instance_.size(); ++number) {
      with_agent(number, [&](const auto& agent, auto& binding) {
        binding.add_round(agent, instance_.tasks[number]);
      });
    }
    require_goals_apart(instance_);
    instance_.grain = find_grain(instance_);
  }

  /// An agent that is to vanish where it starts never moves. Until then it is a closure.
  void close_vanishing_starts() {
    std::vector<std::pair<std::size_t, Sweep>> stays;
    for (std::size_t number = 0; number < problem_.agents().size(); ++number) {
      with_agent(number, [&]<class Graph>(const Agent<Graph>& agent, auto& /*binding*/) {
        if (!agent.round.vanish || !is_one_of(agent.start, agent.goals)) return;
        Plan<Graph> plan{agent.start};
        serve(agent.round, plan);
        const Tick end = plan.gone + instance_.margin;
        if (plan.stops.size() < agent.round.stops.size() || end == 0) return;
        for (const Cell cell : agent.graph->cells(agent.start)) {
          stays.push_back({number, {cell, 0, end}});
        }
      });
    }
    if (stays.empty()) return;
    instance_.closures.seal();
    for (const auto& [number, held] : stays) {
      if (instance_.closures.met_until(held) == 0) continue;
      throw Infeasible{with_agent(number, [](auto& agent, auto&) { return agent.name; }) +
                       " stands in a blocked cell"};
    }
    for (const auto& stay : stays) instance_.closures.add(stay.second);
  }

  void find_shortest_paths() {
    const Aim aim = portfolio_.ambition().first_aim();
    if (const double loss = portfolio_.ambition().bearable_loss(); loss > 0) {
      add_rough_heuristics(instance_, loss, aim, threads(), budget_);
    }
    parallel_for(instance_.size(), threads(), budget_, [&](std::size_t number) {
      budget_.check();
      Task& task = instance_.tasks[number];
      with_agent(number,
                 [&](auto& agent, auto& binding) { binding.add_heuristics(agent, task, aim); });
      task.measure();
    });
    for (AgentId agent = 0; agent < instance_.size(); ++agent) {
      if (instance_.tasks[agent].shortest >= forever) throw instance_.stranded(agent);
    }
    if (!instance_.closures.timed()) return;
    portfolio_.take_lone_bound();
    closure_count_.emplace(instance_, settings_, budget_)
        .run(threads(), [&](AgentId number, const Buffer<Cell>& walls) {
          return with_agent(number, [&](auto& agent, auto& binding) {
            return binding.with_walls(agent, instance_.tasks[number], walls);
          });
        });
  }

  [[nodiscard]] unsigned threads() const {
    if (!(std::get<Binding<Graphs>>(bindings_).thread_safe() && ...)) return 1;
    return allowed_threads(settings_);
  }

  /// The cost may be below the solution's, whose paths may end with a dwell.
  void add_plans(const Solution& solution, Result<Graphs...>& result) {
    std::vector<CellVisit> visits;
    result.cost = 0;
    for (std::size_t number = 0; number < solution.size(); ++number) {
      with_agent(number, [&](const auto& agent, auto& binding) {
        auto plan = binding.plan(agent, instance_.tasks[number].unfold(solution[number]));
        if (problem_.delay_safe()) add_visits(number, *agent.graph, plan, visits);
        result.cost += plan.arrival();
        result.plans.emplace_back(std::move(plan));
      });
    }
    for (const Wait& wait : find_waits(std::move(visits))) {
      visit_one(result.plans[wait.waiter.agent], [&](auto& plan) {
        plan.steps[wait.waiter.step].waits_for.push_back(wait.awaited);
      });
    }
  }

  /// `status` and `reason` apply as far as the best solution does not say better.
  Result<Graphs...> result(Status status, const std::string& reason) {
    const Best& best = portfolio_.best();
    Result<Graphs...> result{
        {status, best.cost.value_or(0), best.lower_bound, reason, statistics_}};
    if (best.cost) {
      add_plans(best.solution, result);
      const bool proven = result.cost <= cost_limit(settings_.suboptimality, best.lower_bound);
      result.status = proven ? Status::solved : Status::feasible;
      if (proven) result.reason.clear();
    }
    Statistics& statistics = result.statistics;
    portfolio_.add_to(statistics);
    statistics.peak_memory = budget_.peak_memory();
    statistics.total_seconds = budget_.seconds();
    statistics.search_seconds =
        statistics.total_seconds - statistics.setup_seconds - statistics.heuristic_seconds;
    return result;
  }

  const Problem<Graphs...>& problem_;
  const Settings& settings_;
  Budget budget_;
  Instance instance_;
  std::tuple<Binding<Graphs>...> bindings_;
  std::optional<ClosureCount> closure_count_;
  Portfolio portfolio_;
  Statistics statistics_;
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
