// What timed closures cost one agent on its own. With that known beforehand, SCIPP need not try
// every other way before it accepts a wait at a door or at a busy goal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/buffer.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/search/bucket_queue.hpp"
#include "mamp/search/entry_time.hpp"
#include "mamp/search/min_heap.hpp"
#include "mamp/search/state_table.hpp"
#include "mamp/search/task.hpp"

namespace mamp::detail {

/// It searches as if the agent could wait anywhere, closed or not. Then the earliest time in a
/// state is the only one that matters, and no legal path is quicker than the one found.
class LoneBound {
 public:
  struct Result {
    Tick arrival = 0;  ///< no last arrival is earlier; `forever` if none is possible
    Tick detour = 0;   ///< what the quickest way loses by going round, if that is most of its loss
  };

  LoneBound(Task& task, const Closures& closures, Tick margin, Budget& budget)
      : task_(task), closures_(closures), margin_(margin), budget_(budget), poll_(budget) {}

  Result find() {
    const Tick known = std::max(task_.shortest, first_parking());
    if (known >= forever || gets_there_by(known + slack(known))) return {known};
    const auto [arrival, waited] = earliest_arrival();
    if (arrival <= known || arrival == forever) return {std::max(arrival, known)};
    const Tick loss = arrival - task_.shortest;
    return {arrival, waited < loss / 2 ? loss : 0};
  }

  /// A loss this small is left to SCIPP.
  [[nodiscard]] static Tick slack(Tick arrival) { return arrival / 32; }

 private:
  static constexpr std::size_t most_entry_states = 1 << 14;
  static constexpr std::size_t most_greedy_states = 1 << 14;
  static constexpr std::size_t most_states = 1 << 22;

  struct Visit {
    StateId state;
    Tick time;
    Tick waited;  // on the way here
  };

  /// A goal reopens, and the agent has yet to drive in from outside all that was closed.
  Tick first_parking() {
    Buffer<StateId> first_goals;
    Tick first = forever;
    Tick second = forever;
    for (const StateId goal : task_.goals) {
      const Place place = task_.graph->place(goal);
      poll_(place.cells.size());
      const Tick open = closures_.open_from(place);
      if (open < first) first_goals.clear();
      if (open != first) second = std::min(second, std::max(first, open));
      first = std::min(first, open);
      if (open == first) first_goals.push_back(goal);
    }
    if (first == 0 || first == forever) return first;
    const auto closed = [&](Cell cell) {
      return closures_.met_until({cell, first - 1, first}) > 0;
    };
    return std::min(second,
                    first + entry_time(task_, first_goals, closed, most_entry_states, poll_));
  }

  /// Visits the successors that can be reached before `best(state)`.
  template <class Best, class Reach>
  void expand(const Visit& from, Best best, Reach reach) {
    task_.graph->arcs(from.state, arcs_);
    poll_(arcs_.size());
    const bool near = task_.graph->near_closure(from.state);
    for (const Arc& arc : arcs_) {
      const Tick limit = std::min(best(arc.to), 2 * max_tick) - arc.duration;
      if (from.time >= limit) continue;
      const Tick depart =
          near ? closures_.first_departure(arc, from.time, margin_, poll_) : from.time;
      if (depart < limit)
        reach(Visit{arc.to, depart + arc.duration, from.waited + depart - from.time});
    }
  }

  /// A greedy try, which settles the agents that closures hardly delay.
  bool gets_there_by(Tick deadline) {
    struct Entry {
      Tick to_go;
      Visit visit;
      bool operator<(const Entry& other) const { return to_go < other.to_go; }
    };
    StateTable<Tick> times(budget_);
    MinHeap<Entry> open;
    open.push({0, {task_.start, 0, 0}});
    for (std::size_t count = 0; !open.empty() && count < most_greedy_states; ++count) {
      const Visit from = open.pop().visit;
      if (task_.is_goal(from.state)) return true;
      expand(
          from, [&](StateId state) { return times.get(state); },
          [&](const Visit& next) {
            const Tick to_go = task_.heuristic->estimate(next.state, 0).ticks;
            if (next.time + to_go > deadline) return;
            times[next.state] = next.time;
            open.push({to_go + (next.time - next.waited) * 3 / 4, next});
          });
    }
    return false;
  }

  /// A*. Returns the arrival and how much of it is waiting; cut short, a lower bound on the first.
  std::pair<Tick, Tick> earliest_arrival() {
    StateTable<Tick> times(budget_);
    BucketQueue<Visit> open(task_.step / 2);
    Gauge gauge(*task_.heuristic);
    std::pair<Tick, Tick> best{forever, 0};
    const auto queue = [&](const Visit& visit, Tick to_go) {
      if (to_go < forever) open.push(std::max(visit.time + to_go, open.first_key()), visit);
    };
    const auto reach = [&](const Visit& visit) {
      times[visit.state] = visit.time;
      if (task_.is_goal(visit.state)) best = std::min(best, {visit.time, visit.waited});
      queue(visit, gauge.estimate(visit.state).ticks);
    };
    reach({task_.start, 0, 0});
    std::size_t count = 0;
    for (Buffer<Visit> bucket; open.pop_bucket(best.first, bucket);) {
      if (count > most_states || open.first_key() > max_tick) return {open.first_key(), forever};
      for (const Visit& visit : bucket) {
        if (times.get(visit.state) < visit.time) continue;
        const Heuristic::Estimate to_go = gauge.sharpened(visit.state, open.end_key() - visit.time);
        if (visit.time + to_go.ticks >= open.end_key()) {
          queue(visit, to_go.ticks);
        } else {
          ++count;
          expand(
              visit, [&](StateId state) { return times.get(state); }, reach);
        }
      }
    }
    return best;
  }

  Task& task_;
  const Closures& closures_;
  Tick margin_;
  Budget& budget_;
  Poll poll_;
  Buffer<Arc> arcs_;
};

/// The cells that make a detour worth its while: those closed for longer than it takes.
struct LongClosures {
  Buffer<Cell> cells;    ///< sorted
  Tick until = forever;  ///< all are closed from tick 0 until then

  LongClosures(const Closures& closures, LoneBound::Result lone, Budget& budget) {
    Poll poll(budget);
    for (const auto& [cell, begin, end] : closures.windows()) {
      poll();
      if (end - begin < lone.detour || begin >= lone.arrival) continue;
      if (!cells.empty() && cells.back() == cell) continue;
      cells.push_back(cell);
      until = std::min(until, begin == 0 ? end : 0);
    }
    const std::size_t timed = cells.size();
    cells.append(closures.walls());
    std::inplace_merge(cells.begin(), cells.begin() + timed, cells.end());
  }
};

}  // namespace mamp::detail
