// The user's side of the border: states become numbers, and numbered motions the user's own again.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/search/any_graph.hpp"
#include "mamp/search/interner.hpp"

namespace mamp::detail {

template <class Graph>
struct NumberingOf {
  using Type = Interner<Graph>;
};

template <class Graph>
requires requires { typename IndexedForm<Graph>::Type; }
struct NumberingOf<Graph> : IndexedForm<Graph> {};

/// Serves all agents on one graph object, in a solve or in a running fleet.
template <class Graph>
class Binding final : public AnyGraph {
 public:
  using State = StateOf<Graph>;

  Binding(std::shared_ptr<const Graph> graph, Budget& budget)
      : graph_(std::move(graph)), poll_(budget), numbering_(*graph_, budget) {}

  [[nodiscard]] const Graph& graph() const { return *graph_; }

  StateId id(const State& state) { return numbering_.id(state); }

  Leg leg_to(const std::vector<State>& states, Tick dwell = 0) {
    Leg leg{{}, dwell};
    for (const State& state : states) {
      poll_();
      leg.ends.push_back(id(state));
    }
    sort_unique(leg.ends);
    return leg;
  }

  AnyAgent bind(const Agent<Graph>& agent) {
    AnyAgent any{this, agent.name, id(agent.start), {}, agent.round.release, agent.round.vanish};
    Leg last = leg_to(agent.goals);
    for (const auto& stop : agent.round.stops) any.legs.push_back(leg_to(stop.at, stop.dwell));
    any.legs.push_back(std::move(last));
    return any;
  }

  [[nodiscard]] MotionOf<Graph> motion(StateId from, MotionId motion) const {
    return numbering_.motion(numbering_.state(from), motion);
  }

  [[nodiscard]] Plan<Graph> plan(const Agent<Graph>& agent,
                                 std::span<const TimedMotion> motions) const {
    Plan<Graph> plan{agent.start};
    plan.steps.reserve(motions.size());
    State at = agent.start;
    for (const TimedMotion& timed : motions) {
      plan.steps.push_back({numbering_.motion(at, timed.motion), timed.depart, timed.arrive});
      at = plan.steps.back().motion.to;
    }
    serve(agent.round, plan);
    return plan;
  }

  Owned<BaseGraph> index(const Closures& closures, Budget& budget) override {
    return numbering_.index(closures, budget);
  }

  [[nodiscard]] std::vector<Cell> cells(StateId state) const override {
    return cells_of(*graph_, numbering_.state(state));
  }

  [[nodiscard]] std::string cell_name(Cell cell) const override {
    return detail::cell_name(*graph_, cell);
  }

  [[nodiscard]] bool halts() const override { return HasHalted<Graph>; }

  StateId halted(StateId state) override {
    if constexpr (HasHalted<Graph>) state = id(graph_->halted(numbering_.state(state)));
    return state;
  }

 private:
  std::shared_ptr<const Graph> graph_;
  Poll poll_;
  typename NumberingOf<Graph>::Type numbering_;
};

}  // namespace mamp::detail
