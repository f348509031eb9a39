// Numbers the states of a user's graph as they are met, and answers for it in those numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/graph.hpp"
#include "mamp/search/any_graph.hpp"
#include "mamp/support/hash_index.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

MAMP_DECL Owned<BaseGraph> index_source(GraphSource& source, const Closures& closures,
                                        Budget& budget);

template <class Graph>
class Interner final : public GraphSource {
 public:
  using State = StateOf<Graph>;

  Interner(const Graph& graph, Budget& budget)
      : graph_(graph), charge_(budget), by_hash_(budget), by_index_(budget) {}

  Owned<BaseGraph> index(const Closures& closures, Budget& budget) {
    return index_source(*this, closures, budget);
  }

  StateId id(const State& state) {
    StateId& known = slot(state);
    if (known == unnumbered) {
      charge_.add(2 * sizeof(State));
      states_.push_back(state);
      known = static_cast<StateId>(states_.size() - 1);
    }
    return known;
  }

  /// A copy, as numbering another may move them all.
  [[nodiscard]] State state(StateId id) const { return states_[id]; }

  [[nodiscard]] MotionOf<Graph> motion(const State& from, MotionId motion) const {
    for (const auto& candidate : graph_.motions(from)) {
      if (motion-- == 0) return candidate;
    }
    throw Error("graph", "motions() gave different answers for one state");
  }

  [[nodiscard]] Hooks hooks() const override {
    return {HasPredecessors<Graph>, HasHeuristic<Graph>, HasDiscomfort<Graph>, HasCanWait<Graph>};
  }

  [[nodiscard]] std::size_t size() const override { return states_.size(); }

  Place place(StateId id) override {
    const State at = state(id);
    cells_.clear();
    for (const Cell cell : graph_.cells(at)) cells_.push_back(cell);
    return {0, cells_, can_wait(graph_, at)};
  }

  void for_each_arc(StateId from, FunctionRef<void(const Arc&)> visit) override {
    const State at = state(from);
    MotionId number = 0;
    for (const auto& motion : graph_.motions(at)) {
      const auto duration = static_cast<Tick>(graph_.duration(motion));
      sweeps_.clear();
      for (const Sweep& sweep : graph_.sweeps(motion)) sweeps_.push_back(sweep);
      const Tick unease = discomfort(graph_, motion);
      std::string fault = timing_fault(duration, sweeps_);
      if (fault.empty()) fault = discomfort_fault(unease);
      if (!fault.empty()) throw Error(motion_name(graph_, at, number, motion), fault);
      visit({id(motion.to), number++, duration, 0, sweeps_, unease});
    }
  }

  void for_each_predecessor([[maybe_unused]] StateId to,
                            [[maybe_unused]] FunctionRef<void(StateId)> visit) override {
    if constexpr (HasPredecessors<Graph>) {
      const State at = state(to);
      for (const auto& before : graph_.predecessors(at)) visit(id(before));
    }
  }

  [[nodiscard]] Tick heuristic([[maybe_unused]] StateId from,
                               [[maybe_unused]] StateId to) const override {
    if constexpr (HasHeuristic<Graph>) {
      return static_cast<Tick>(graph_.heuristic(states_[from], states_[to]));
    } else {
      return 0;
    }
  }

 private:
  static constexpr StateId unnumbered = HashIndex::blank;

  [[nodiscard]] std::uint64_t hash(const State& state) const {
    if constexpr (HasHash<Graph>) {
      return static_cast<std::uint64_t>(graph_.hash(state));
    } else {
      return std::hash<State>{}(state);
    }
  }

  StateId& slot(const State& state) {
    if constexpr (HasIndex<Graph>) {
      const auto index = static_cast<std::size_t>(graph_.index(state));
      if (index >= static_cast<std::size_t>(graph_.state_count()) || index >= unnumbered) {
        throw Error("graph", phrase({"index() gave ", index,
                                     ", which is not below both state_count() and 2^32 - 1"}));
      }
      return by_index_[static_cast<StateId>(index)];
    } else {
      const std::vector<State>& all = states_;
      by_hash_.make_room(all.size(), [&](StateId id) { return hash(all[id]); });
      return by_hash_.slot(hash(state), [&](StateId id) { return all[id] == state; });
    }
  }

  const Graph& graph_;
  Charge charge_;
  std::vector<State> states_;  // by number
  HashIndex by_hash_;
  StateTable<StateId> by_index_;
  Buffer<Cell> cells_;
  Buffer<Sweep> sweeps_;
};

}  // namespace mamp::detail

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/search/impl/interned_graph.hpp"
#endif
