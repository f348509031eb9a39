// How long an agent needs to reach its goal once the cells around that goal have reopened.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/search/task.hpp"
#include "mamp/support/function_ref.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

using Region = FunctionRef<bool(Cell)>;

/// For how long a motion has been in a region, without a break, when it ends.
inline Tick held_at_end(const Arc& arc, Region region) {
  Tick since = arc.duration;
  for (Tick before = forever; since > 0 && since < before;) {
    before = since;
    for (const Sweep& sweep : arc.sweeps) {
      if (sweep.begin < since && since <= sweep.end && region(arc.base + sweep.cell)) {
        since = sweep.begin;
      }
    }
  }
  return arc.duration - since;
}

/// A lower bound on the time from entering a region for good to arriving in one of `goals`:
/// Dijkstra's search backwards, through the motions that never leave the region.
inline Tick entry_time(const Task& task, std::span<const StateId> goals, Region region,
                       std::size_t most_states, Poll& poll) {
  if (!task.heuristic->searches_backwards()) return 0;
  MinHeap<std::pair<Tick, StateId>> open;
  IdMap closed;
  Buffer<Arc> arcs;
  const auto inside = [&](const Place& place) {
    return any_in(place.cells, [&](Cell cell) { return region(place.base + cell); });
  };
  for (const StateId goal : goals) open.push({0, goal});
  Tick least = max_tick;
  while (!open.empty() && open.top().first < least) {
    const auto [time, state] = open.pop();
    if (!closed.insert(state)) continue;
    if (closed.size() > most_states) return time;
    for (const StateId from : task.heuristic->predecessors(state)) {
      task.graph->arcs(from, arcs);
      poll(arcs.size());
      for (const Arc& arc : arcs) {
        if (arc.to != state) continue;
        const Tick held = held_at_end(arc, region);
        if (held == arc.duration && inside(task.graph->place(from))) {
          open.push({time + held, from});
        } else {
          least = std::min(least, time + held);
        }
      }
    }
  }
  return least == max_tick ? 0 : least;
}

}  // namespace mamp::detail
