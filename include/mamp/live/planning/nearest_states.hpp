// The nearest states of some kind, by Dijkstra's search. It goes on where it was interrupted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/function_ref.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

class NearestStates {
 public:
  explicit NearestStates(StateId from) { open_.push({0, from}); }

  /// Until it has found `count` states that allow waiting and hold only cells that are `wanted`, or
  /// there are no more nearby. `walls` are sorted.
  void search(IndexedGraph& graph, std::size_t count, FunctionRef<bool(Cell)> wanted,
              std::span<const Cell> walls, Budget& budget) {
    Poll poll(budget);
    Buffer<Arc> arcs;
    while (!open_.empty() && found_.size() < count && seen_.size() < most_states) {
      poll(1 + arcs.size());
      const auto [time, state] = open_.pop();
      if (!seen_.insert(state)) continue;
      const Place place = graph.place(state);
      if (place.can_wait &&
          all_in(place.cells, [&](Cell cell) { return wanted(place.base + cell); })) {
        if (found_.empty()) least_time_ = time;
        found_.push_back(state);
      }
      graph.arcs(state, arcs);
      for (const Arc& arc : arcs) {
        motions_ += 1;
        driving_ += static_cast<double>(arc.duration);
        if (seen_.find(arc.to) == 0 && (walls.empty() || !sweeps_any(arc, walls))) {
          open_.push({time + arc.duration, arc.to});
        }
      }
    }
  }

  [[nodiscard]] const Buffer<StateId>& found() const { return found_; }

  /// To the first of them; 0 if there is none.
  [[nodiscard]] Tick least_time() const { return least_time_; }

  /// Of the motions that it has met.
  [[nodiscard]] Tick mean_duration() const {
    return motions_ > 0 ? static_cast<Tick>(driving_ / motions_) : 0;
  }

 private:
  static constexpr std::size_t most_states = std::size_t{1} << 21;

  MinHeap<std::pair<Tick, StateId>> open_;
  IdMap seen_;
  Buffer<StateId> found_;
  Tick least_time_ = 0;
  double motions_ = 0;
  double driving_ = 0;
};

/// The scale of a robot's times: how long it takes to leave the cells that it stands on, or how
/// long the motions around it take on average, if that is longer.
inline Tick body_time_at(StateId state, IndexedGraph& graph, Budget& budget) {
  constexpr std::size_t sample = 64;
  const Place place = graph.place(state);
  NearestStates off(state);
  off.search(
      graph, sample, [&](Cell cell) { return !place.holds(cell); }, {}, budget);
  return std::max({off.least_time(), off.mean_duration(), Tick{1}});
}

}  // namespace mamp::detail
