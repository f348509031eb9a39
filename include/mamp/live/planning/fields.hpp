// Fields for graphs that have none of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "mamp/model/field.hpp"
#include "mamp/search/state_table.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

/// Dijkstra's search backwards.
template <class Ways>
class SearchedField final : public Field {
 public:
  /// A graph may have no end, so the search does end once it takes `most_bytes`.
  SearchedField(Ways& ways, std::span<const StateId> goals, std::size_t most_bytes, Budget& lasting)
      : ways_(ways), most_bytes_(most_bytes), times_(lasting) {
    for (const StateId goal : goals) improve(goal, 0);
  }

  Tick reach(std::span<const StateId> states, Tick beyond, Budget& budget) override {
    while (!open_.empty() && open_.top().first <= least(states) + beyond && bytes() < most_bytes_) {
      budget.check();
      for (std::size_t i = 0; i < batch + states.size() && !open_.empty(); ++i) settle();
    }
    return least(states);
  }

  [[nodiscard]] Tick at(StateId state) const override {
    const Tick time = times_.get(state);
    return time <= (open_.empty() ? max_tick : open_.top().first) ? time : forever;
  }

  [[nodiscard]] std::size_t bytes() const override { return times_.bytes() + open_.bytes(); }

 private:
  static constexpr std::size_t batch = 64;

  void settle() {
    const Tick time = open_.top().first;
    const StateId state = open_.top().second;
    if (time == times_.get(state)) {
      ways_.for_each_predecessor(state, Aim::calm,
                                 [&](StateId from, Tick toll) { improve(from, time + toll); });
    }
    open_.pop();  // only now, as the user's graph may throw
  }

  void improve(StateId state, Tick time) {
    if (time > max_tick || time >= times_.get(state)) return;
    times_[state] = time;
    open_.push({time, state});
  }

  Ways& ways_;
  std::size_t most_bytes_;
  StateTable<Tick> times_;
  MinHeap<std::pair<Tick, StateId>> open_;
};

/// A graph's `heuristic` hook. It knows of no walls.
template <class Indexed>
class GuessedField final : public Field {
 public:
  GuessedField(const Indexed& graph, Buffer<StateId> goals, Budget& lasting)
      : graph_(graph), goals_(std::move(goals)), poll_(lasting) {}

  Tick reach(std::span<const StateId> states, Tick /*beyond*/, Budget& /*budget*/) override {
    return least(states);
  }

  /// Never 0 outside the goals, so that a robot does not rest short of them.
  [[nodiscard]] Tick at(StateId state) const override {
    if (std::binary_search(goals_.begin(), goals_.end(), state)) return 0;
    return std::max<Tick>(graph_.heuristic(state, goals_, poll_), 1);
  }

  [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + goals_.bytes(); }

 private:
  const Indexed& graph_;
  Buffer<StateId> goals_;
  mutable Poll poll_;
};

}  // namespace mamp::detail
