// The searches' side of the border: one graph object, indexed for a solve or a running fleet.
#pragma once

#include "mamp/search/any_graph.hpp"
#include "mamp/search/task.hpp"

namespace mamp::detail {

class BoundGraph {
 public:
  BoundGraph(AnyGraph& own, const Closures& closures, bool delay_safe, Budget& budget)
      : own_(own), indexed_(own.index(closures, budget)), delay_safe_(delay_safe) {
    if (delay_safe) indexed_->hold_whole_motions();
  }

  [[nodiscard]] BaseGraph& indexed() const { return *indexed_; }

  /// Whether a robot that is kept waiting can halt in any state.
  [[nodiscard]] bool halts() const { return delay_safe_ && own_.halts(); }

  /// Whether it could else be kept waiting where it cannot. See RunGraph.
  [[nodiscard]] bool needs_runs() const {
    return delay_safe_ && !halts() && !indexed_->waits_anywhere();
  }

  /// Gives a task the agent's trip, without its round.
  void assign(const AnyAgent& agent, Task& task) const {
    task.graph = task.base = indexed_.get();
    task.start = agent.start;
    task.goals = agent.legs.back().ends;
  }

  /// Builds the round into the task's graph, unless the trip is a plain one. Explore this first.
  void add_round(const AnyAgent& agent, Task& task, Budget& budget) const {
    if (agent.legs.size() == 1 && agent.release == 0 && !agent.vanish && !needs_runs()) return;
    task.round = make_owned<RoundGraph>(*indexed_, GoalSequence(agent), delay_safe_, budget);
    if (needs_runs()) task.runs = make_owned<RunGraph>(*task.round, budget);
    task.graph = task.runs ? static_cast<IndexedGraph*>(task.runs.get()) : task.round.get();
    task.start = task.round->start();
    task.goals = task.round->goals();
  }

 private:
  AnyGraph& own_;
  Owned<BaseGraph> indexed_;
  bool delay_safe_;
};

}  // namespace mamp::detail
