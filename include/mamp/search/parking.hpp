// When an agent can make its last arrival, and what it then meets.
//
// Knowing this before the search prevents floods. If another agent crosses the goal late, a search
// that learnt so only on arriving would first try every other way of getting there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "mamp/model/buffer.hpp"
#include "mamp/search/id_map.hpp"
#include "mamp/search/min_heap.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"

namespace mamp::detail {

/// For how long a motion has held a cell when it ends.
inline Tick held_at_end(const Arc& arc, Cell cell) {
  Tick held = 0;
  for (const Sweep& sweep : arc.sweeps) {
    if (arc.base + sweep.cell == cell && sweep.end == arc.duration) {
      held = std::max(held, sweep.end - sweep.begin);
    }
  }
  return held;
}

/// A lower bound on the time from entering `cell` for good to arriving in `goal`: Dijkstra's search
/// backwards, through the motions that never let go of the cell.
inline Tick entry_time(const Task& task, StateId goal, Cell cell) {
  constexpr std::size_t most_states = 512;
  using Entry = std::pair<Tick, StateId>;
  MinHeap<Entry> open;
  IdMap closed;
  Buffer<Arc> arcs;
  Tick least = max_tick;
  for (open.push({0, goal}); !open.empty() && open.top().first < least;) {
    const auto [time, state] = open.pop();
    if (!closed.insert(state)) continue;
    const auto predecessors = task.heuristic->predecessors(state);
    if (!predecessors || closed.size() > most_states) return time;
    for (const StateId from : *predecessors) {
      task.graph->arcs(from, arcs);
      for (const Arc& arc : arcs) {
        if (arc.to != state) continue;
        const Tick held = held_at_end(arc, cell);
        if (held == arc.duration && task.graph->place(from).holds(cell)) {
          open.push({time + held, from});
        } else {
          least = std::min(least, time + held);
        }
      }
    }
  }
  return least == max_tick ? 0 : least;
}

inline Tick known_entry_time(Task& task, StateId goal, Cell cell) {
  for (const EntryTime& known : task.entry_times) {
    if (known.goal == goal && known.cell == cell) return known.ticks;
  }
  task.entry_times.push_back({goal, cell, entry_time(task, goal, cell)});
  return task.entry_times.back().ticks;
}

class Parking {
 public:
  void survey(Task& task, Traffic& traffic) {
    task_ = &task;
    by_goal_.resize(task.goals.size());
    first_ = forever;
    for (std::size_t i = 0; i < task.goals.size(); ++i) {
      const Place place = task.graph->place(task.goals[i]);
      auto [cell, earliest] = traffic.last_closed(place);
      if (earliest > 0 && earliest < forever)
        earliest += known_entry_time(task, task.goals[i], cell);
      by_goal_[i] = traffic.parking(place, earliest);
      if (!by_goal_[i].empty()) first_ = std::min(first_, by_goal_[i].front().during.begin);
    }
  }

  /// No last arrival is legal before this.
  [[nodiscard]] Tick first() const { return first_; }

  /// The legal times of a last arrival in a goal.
  [[nodiscard]] std::span<const Stretch> at(StateId goal) const {
    const auto found = std::lower_bound(task_->goals.begin(), task_->goals.end(), goal);
    return by_goal_[static_cast<std::size_t>(found - task_->goals.begin())];
  }

  /// The part of `arrivals` that begins best, with each collision priced by `price`.
  template <class Price>
  [[nodiscard]] Stretch best(Interval arrivals, Price price) const {
    Stretch best{arrivals};
    Tick least = std::numeric_limits<Tick>::max();
    for (const Buffer<Stretch>& stretches : by_goal_) {
      for (const auto& [during, collisions] : stretches) {
        const Interval both{std::max(during.begin, arrivals.begin),
                            std::min(during.end, arrivals.end)};
        if (both.empty() || both.begin + price(collisions) >= least) continue;
        least = both.begin + price(collisions);
        best = {both, collisions};
      }
    }
    return best;
  }

 private:
  const Task* task_ = nullptr;
  std::vector<Buffer<Stretch>> by_goal_;
  Tick first_ = 0;
};

}  // namespace mamp::detail
