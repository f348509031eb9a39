// A graph whose motions are runs: from one state in which a robot can wait to the next. A run takes
// all its cells as it begins, and frees each with the last motion that uses it. So a robot is never
// kept waiting where it cannot.
#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

/// It has the states of its base, and from each only the `most_runs` quickest runs. A run with a
/// loop is left out: the same without the loop holds no more, and waiting afterwards takes as long.
class RunGraph final : public IndexedGraph {
 public:
  static constexpr std::size_t most_runs = 256;

  RunGraph(IndexedGraph& base, Budget& budget) : base_(base), poll_(budget), arena_(budget) {}

  Place place(StateId state) override { return base_.place(state); }
  void arcs(StateId state, Buffer<Arc>& out) override { out.assign(runs_from(state).arcs); }

  [[nodiscard]] bool is_committed(StateId at) const override { return base_.is_committed(at); }
  [[nodiscard]] Tick grain() const override { return base_.grain(); }
  [[nodiscard]] bool has_discomfort() const override { return base_.has_discomfort(); }

  Buffer<Rough> rough_heuristics(std::span<const StateId> starts, std::span<const StateId> goals,
                                 double loss, Aim aim) override {
    return base_.rough_heuristics(starts, goals, loss, aim);
  }

  /// A path on this graph as one on its base.
  Buffer<TimedMotion> unfold(StateId at, std::span<const TimedMotion> runs) {
    Buffer<TimedMotion> motions;
    for (const TimedMotion& run : runs) {
      for (const TimedMotion& step : runs_from(std::exchange(at, run.to)).steps[run.motion]) {
        motions.push_back(
            {step.motion, step.to, run.depart + step.depart, run.depart + step.arrive});
      }
    }
    return motions;
  }

 private:
  /// After so many beginnings of runs, only the quickest way through each state is followed.
  static constexpr std::size_t most_branches = 4 * most_runs;
  static constexpr std::size_t root = 0;

  struct Runs {
    std::span<const Arc> arcs;
    std::span<const std::span<const TimedMotion>> steps;  // by run, from its departure
  };

  struct Node {
    Arc arc;  // from the parent
    std::size_t parent = root;
    Tick time = 0;
  };

  Runs runs_from(StateId state) {
    const std::scoped_lock lock(mutex_);
    if (ids_.find(state) == 0) {
      known_.push_back(list_runs(state));
      ids_.add(state);
    }
    return known_[ids_.find(state) - 1];
  }

  Runs list_runs(StateId from) {
    Buffer<Arc> runs;
    Buffer<std::span<const TimedMotion>> steps;
    Buffer<Arc> arcs;
    IdMap seen;
    MinHeap<std::pair<Tick, std::size_t>> open;
    nodes_ = {Node{{.to = from}}};
    open.push({0, root});
    for (std::size_t branches = 0; !open.empty() && runs.size() < most_runs; ++branches) {
      const auto [time, id] = open.pop();
      const StateId state = nodes_[id].arc.to;
      poll_();
      if (!seen.insert(state) && branches > most_branches) continue;
      if (id != root && base_.place(state).can_wait) {
        add_run(id, runs, steps);
        continue;
      }
      base_.arcs(state, arcs);
      for (const Arc& arc : arcs) {
        if (passes(id, arc.to) || time + arc.duration > max_tick) continue;
        open.push({time + arc.duration, nodes_.size()});
        nodes_.push_back({arc, id, time + arc.duration});
      }
    }
    return {arena_.copy(runs), arena_.copy(steps)};
  }

  [[nodiscard]] bool passes(std::size_t id, StateId state) const {
    while (id != root && nodes_[id].arc.to != state) id = nodes_[id].parent;
    return nodes_[id].arc.to == state;
  }

  void add_run(std::size_t end, Buffer<Arc>& runs, Buffer<std::span<const TimedMotion>>& steps) {
    Arc run{nodes_[end].arc.to, static_cast<MotionId>(runs.size()), nodes_[end].time};
    Buffer<TimedMotion> motions;
    Buffer<Sweep> held;
    for (std::size_t id = end; id != root; id = nodes_[id].parent) {
      const Arc& arc = nodes_[id].arc;
      const Tick depart = nodes_[id].time - arc.duration;
      motions.push_back({arc.motion, arc.to, depart, nodes_[id].time});
      for (const Sweep& sweep : arc.sweeps) {
        held.push_back({arc.base + sweep.cell, 0, depart + sweep.end});
      }
      run.discomfort = std::min(run.discomfort + arc.discomfort, max_tick);
    }
    poll_(held.size());
    std::reverse(motions.begin(), motions.end());
    coalesce(held);
    run.sweeps = arena_.copy(held);
    runs.push_back(run);
    steps.push_back(arena_.copy(motions));
  }

  IndexedGraph& base_;
  std::mutex mutex_;
  Poll poll_;
  Arena arena_;
  IdMap ids_;
  Buffer<Runs> known_;  // by a state's number there
  Buffer<Node> nodes_;
};

}  // namespace mamp::detail
