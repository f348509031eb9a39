// One solve, phase by phase.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>

#include "mamp/search/bound_graph.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/portfolio.hpp"
#include "mamp/solvers/rough_heuristics.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp::detail {

class Solve {
 public:
  Solve(AnyProblem& problem, const Settings& settings, const Techniques& techniques, Budget& budget)
      : problem_(problem),
        settings_(settings),
        budget_(budget),
        instance_(budget, techniques),
        portfolio_(instance_, settings, budget) {}

  Outcome run(OnOutcome improved) {
    try {
      const Status end = until_limit([&] {
        bind();
        bound_at_ = budget_.seconds();
        measure();
        measured_at_ = budget_.seconds();
        portfolio_.run([&] {
          if (improved) improved(outcome(Status::feasible, "the search goes on"));
        });
        return Status::timeout;  // of the proof time, unless the bound is met
      });
      return outcome(end, budget_.reason(end));
    } catch (const Infeasible& infeasible) {
      return outcome(Status::infeasible, infeasible.reason);
    }
  }

 private:
  void bind() {
    budget_.check();
    instance_.margin = problem_.time_margin;
    problem_.for_each_blocked([&](const Sweep& window) { instance_.closures.add(window); });
    const Buffer<AnyAgent>& agents = instance_.agents = problem_.bind();
    close_vanishing_starts();
    instance_.closures.seal();
    instance_.tasks = Buffer<Task>(agents.size());
    for (const AgentId agent : instance_.everyone()) {
      graph_of(agents[agent]).assign(agents[agent], instance_.tasks[agent]);
    }
    require_apart(instance_, "starts",
                  [](const Task& task) { return sorted_cells(task, task.start); });
    instance_.threads = allowed_threads(settings_);
    for (const BoundGraph& graph : graphs_) {
      graph.indexed().explore();
      if (graph.indexed().explored_on_demand()) instance_.threads = 1;
    }
    for (const AgentId agent : instance_.everyone()) {
      graph_of(agents[agent]).add_round(agents[agent], instance_.tasks[agent], budget_);
    }
    require_apart(instance_, "goals", [](const Task& task) { return common_goal_cells(task); });
    instance_.grain = find_grain(instance_);
  }

  const BoundGraph& graph_of(const AnyAgent& agent) {
    const std::size_t id = graph_ids_.add(key_of(agent.graph));
    if (id > graphs_.size()) {
      graphs_.push_back({*agent.graph, instance_.closures, problem_.delay_safe, budget_});
    }
    return graphs_[id - 1];
  }

  /// An agent that is to vanish where it starts never moves. Until then it is a closure.
  void close_vanishing_starts() {
    Buffer<Sweep> stays;
    for (const AnyAgent& agent : instance_.agents) {
      if (!agent.vanish) continue;
      const GoalSequence sequence(agent);
      const Tick end = std::max(sequence.dwell_from(0), agent.release) + instance_.margin;
      if (!sequence.stays_to_vanish() || end == 0) continue;
      if (stays.empty()) instance_.closures.seal();
      for (const Cell cell : agent.graph->cells(agent.start)) {
        stays.push_back({cell, 0, end});
        if (instance_.closures.met_until(stays.back()) == 0) continue;
        throw Infeasible{phrase({agent.name, " stands in a blocked cell"})};
      }
    }
    for (const Sweep& stay : stays) instance_.closures.add(stay);
  }

  void measure() {
    const Aim aim = portfolio_.ambition().first_aim();
    if (const double loss = portfolio_.ambition().bearable_loss(); loss > 0) {
      add_rough_heuristics(instance_, loss, aim, budget_);
    }
    parallel_for(instance_.size(), instance_.threads, budget_, [&](std::size_t agent) {
      budget_.check();
      instance_.tasks[agent].measure(aim);
    });
    for (const AgentId agent : instance_.everyone()) {
      if (instance_.tasks[agent].shortest >= forever) throw instance_.stranded(agent);
    }
    portfolio_.count_closures();
  }

  /// `status` and `reason` apply as far as the best solution does not say better.
  Outcome outcome(Status status, const std::string& reason) {
    const Best& best = portfolio_.best();
    Outcome outcome{status, 0, best.lower_bound, reason};
    if (best.cost) {
      Solution own = best.solution;
      for (std::size_t i = 0; i < own.size(); ++i) own[i] = instance_.tasks[i].unfold(own[i]);
      problem_.take_plans(own);
      outcome.cost = cost_of(own);  // the solution's may be more, as its paths may end with a dwell
      const bool proven = outcome.cost <= cost_limit(settings_.suboptimality, best.lower_bound);
      outcome.status = proven ? Status::solved : Status::feasible;
      if (proven) outcome.reason.clear();
    }
    Statistics& statistics = outcome.statistics;
    portfolio_.add_to(statistics);
    statistics.peak_memory = budget_.peak_memory();
    const double now = statistics.total_seconds = budget_.seconds();
    statistics.setup_seconds = std::min(bound_at_, now);
    statistics.heuristic_seconds = std::min(measured_at_, now) - statistics.setup_seconds;
    statistics.search_seconds = now - std::min(measured_at_, now);
    return outcome;
  }

  AnyProblem& problem_;
  const Settings& settings_;
  Budget& budget_;
  IdMap graph_ids_;
  Buffer<BoundGraph> graphs_;  // by their number there
  Instance instance_;
  Portfolio portfolio_;
  double bound_at_ = std::numeric_limits<double>::infinity();  // when these phases ended
  double measured_at_ = bound_at_;
};

MAMP_DECL Outcome solve_any(AnyProblem& problem, const Settings& settings,
                            const Techniques& techniques, Budget& budget, OnOutcome improved) {
  return Solve(problem, settings, techniques, budget).run(improved);
}

}  // namespace mamp::detail
