// All of one agent's paths up to some cost, as a graph of timed motions. This is the multi-valued
// decision diagram (MDD) of Sharon et al., AIJ 2013, for motions of any duration.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <span>

#include "mamp/model/budget.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

/// Times are multiples of the grain. When all the problem's times are, some best solution's are
/// too. With each vertex it has every legal way there, whatever a path goes on to do.
class Mdd {
 public:
  using Index = std::uint32_t;
  static constexpr Index parked = 0;  ///< the vertex at `forever`
  static constexpr Index start = 1;

  /// What the agent can do in one state, at any time.
  struct Action {
    enum class Kind {
      wait,  ///< for one grain
      move,
      park  ///< for ever, after a last motion if it has a duration
    };

    Kind kind;
    StateId to;
    Tick duration;
    Tick to_go;  ///< from its end, at least
    Index first_hold;
    Index end_hold;
  };

  struct Vertex {
    StateId state = 0;
    Tick time = forever;
    Tick cost = forever;  ///< the least of a path through it
  };

  struct Edge {
    Index from;
    Index to;
    Index action;
  };

  Mdd(Tick grain, Budget& budget) : grain_(grain), poll_(budget), charge_(budget) {}

  /// Has the paths with these costs from now on, unless they are too many. `traffic` holds the
  /// agent's constraints, under which no path costs less.
  bool unfold(Task& task, Traffic& traffic, Interval costs) {
    if (costs.end / grain_ > std::numeric_limits<Index>::max()) return false;
    const std::scoped_lock lock(task.heuristic_in_use);
    begin_anew(task, costs);
    while (!earliest_.empty()) {
      if (edges_.size() + holds_.size() > most_size) return false;
      expand(static_cast<Index>(earliest_.pop()), traffic);
      charge_.raise_to(vertex_ids_.bytes() + vertices_.bytes() + edges_.bytes() + holds_.bytes());
    }
    for (std::size_t i = edges_.size(); i-- > 0;) {
      Tick& least = vertices_[edges_[i].from].cost;
      least = std::min(least, cost(edges_[i]));
    }
    return true;
  }

  [[nodiscard]] const Buffer<Action>& actions() const { return actions_; }
  [[nodiscard]] const Buffer<Vertex>& vertices() const { return vertices_; }

  /// In order of their beginning.
  [[nodiscard]] const Buffer<Edge>& edges() const { return edges_; }

  /// Counted from the action's beginning.
  [[nodiscard]] std::span<const Sweep> holds(Index action) const {
    return {holds_.data() + actions_[action].first_hold, holds_.data() + actions_[action].end_hold};
  }

  /// The least of a path along an edge.
  [[nodiscard]] Tick cost(const Edge& edge) const {
    return edge.to == parked ? vertices_[edge.from].time + actions_[edge.action].duration
                             : vertices_[edge.to].cost;
  }

 private:
  static constexpr std::size_t most_size = std::size_t{1} << 18;
  static constexpr StateId no_state = std::numeric_limits<StateId>::max();

  void begin_anew(Task& task, Interval costs) {
    task_ = &task;
    gauge_ = Gauge(*task.heuristic);
    costs_ = costs;
    state_ids_ = {};
    vertex_ids_ = {};
    earliest_.clear();
    action_ends_ = {0};
    actions_.clear();
    holds_.clear();
    vertices_.resize(start);
    edges_.clear();
    vertex(task.start, 0);
  }

  Index vertex(StateId state, Tick time) {
    const std::uint64_t layer = static_cast<std::uint64_t>(time / grain_) << 32U;
    const Index index = vertex_ids_.add(layer | state);
    if (index == vertices_.size()) {
      const bool may_end = time >= costs_.begin && task_->is_goal(state);
      vertices_.push_back({state, time, may_end ? time : forever});
      earliest_.push(layer | index);
    }
    return index;
  }

  void expand(Index from, Traffic& traffic) {
    const StateId state = vertices_[from].state;
    const Tick now = vertices_[from].time;
    const std::uint32_t id = state_ids_.add(state);
    if (id == action_ends_.size()) add_actions(state, now);
    for (Index i = action_ends_[id - 1]; i < action_ends_[id]; ++i) {
      poll_();
      const Action& action = actions_[i];
      const Tick end = now + action.duration;
      const bool parks = action.kind == Action::Kind::park;
      if (end + action.to_go >= costs_.end) continue;
      if (parks && (end < costs_.begin || (action.duration == 0 && now > 0))) continue;
      const bool arrives = action.kind != Action::Kind::wait && action.duration > 0;
      const Arc arc{arrives ? action.to : no_state, 0, action.duration, 0, holds(i)};
      if (traffic.split(arc, {now, now + 1}).empty()) continue;
      edges_.push_back({from, parks ? parked : vertex(action.to, end), i});
    }
  }

  /// Those that are of use from `now` on, the earliest time in this state.
  void add_actions(StateId state, Tick now) {
    const auto add = [&](Action::Kind kind, const Arc& arc) {
      const Tick left = costs_.end - now - arc.duration;
      const Tick to_go = gauge_.sharpened(arc.to, left).ticks;
      if (to_go >= left) return;
      const auto first = static_cast<Index>(holds_.size());
      for (const Sweep& sweep : arc.sweeps) {
        holds_.push_back({arc.base + sweep.cell, sweep.begin, sweep.end});
      }
      if (kind == Action::Kind::wait) stand(arc.to, {0, grain_});
      if (kind == Action::Kind::park) stand(arc.to, {arc.duration, forever});
      actions_.push_back(
          {kind, arc.to, arc.duration, to_go, first, static_cast<Index>(holds_.size())});
    };
    if (now == 0 && task_->is_goal(state)) add(Action::Kind::park, {state});
    if (task_->graph->place(state).can_wait) add(Action::Kind::wait, {state, 0, grain_});
    task_->graph->arcs(state, arcs_);
    for (const Arc& arc : arcs_) {
      add(Action::Kind::move, arc);
      if (task_->is_goal(arc.to)) add(Action::Kind::park, arc);
    }
    action_ends_.push_back(static_cast<Index>(actions_.size()));
  }

  void stand(StateId state, Interval during) {
    task_->graph->for_each_cell(state, [&](Cell cell) {
      holds_.push_back({cell, during.begin, during.end});
    });
  }

  Tick grain_;
  Poll poll_;
  Charge charge_;
  Buffer<Action> actions_;
  Buffer<Sweep> holds_;
  Buffer<Vertex> vertices_;
  Buffer<Edge> edges_;

  // While it unfolds:
  Task* task_ = nullptr;
  Gauge gauge_;
  Interval costs_;
  IdMap state_ids_;
  Buffer<Index> action_ends_;  // by state
  IdMap vertex_ids_;
  MinHeap<std::uint64_t> earliest_;
  Buffer<Arc> arcs_;
};

}  // namespace mamp::detail
