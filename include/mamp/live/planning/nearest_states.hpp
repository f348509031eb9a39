// The nearest states of some kind, by Dijkstra's search. It goes on where it was interrupted.
#pragma once

#include <algorithm>
#include <cstddef>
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
  /// there are no more nearby.
  void search(IndexedGraph& graph, std::size_t count, FunctionRef<bool(Cell)> wanted,
              Budget& budget) {
    Poll poll(budget);
    Buffer<Arc> arcs;
    while (!open_.empty() && found_.size() < count && seen_.size() < most_states) {
      poll(1 + arcs.size());
      const auto [time, state] = open_.pop();
      if (!seen_.insert(state)) continue;
      const Place place = graph.place(state);
      if (place.can_wait && std::all_of(place.cells.begin(), place.cells.end(),
                                        [&](Cell cell) { return wanted(place.base + cell); })) {
        if (found_.empty()) least_time_ = time;
        found_.push_back(state);
      }
      graph.arcs(state, arcs);
      for (const Arc& arc : arcs) {
        if (seen_.find(arc.to) == 0) open_.push({time + arc.duration, arc.to});
      }
    }
  }

  [[nodiscard]] const Buffer<StateId>& found() const { return found_; }

  /// To the first of them; 0 if there is none.
  [[nodiscard]] Tick least_time() const { return least_time_; }

 private:
  static constexpr std::size_t most_states = std::size_t{1} << 21;

  MinHeap<std::pair<Tick, StateId>> open_;
  IdMap seen_;
  Buffer<StateId> found_;
  Tick least_time_ = 0;
};

}  // namespace mamp::detail
