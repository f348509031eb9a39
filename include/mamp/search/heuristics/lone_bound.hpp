// What timed closures cost one agent on its own. With that known beforehand, SCIPP need not try
// every other way before it accepts a wait at a door or at a busy goal.
#pragma once

#include <algorithm>
#include <cstddef>

#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/search/heuristics/entry_time.hpp"
#include "mamp/search/task.hpp"
#include "mamp/support/bucket_queue.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/min_heap.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

/// It reasons as if the agent could wait anywhere, closed or not. Then the earliest time in a state
/// is the only one that matters, and no legal path is quicker than the best of these.
class LoneBound {
 public:
  /// A drive along the quickest way, waiting where it is closed.
  struct Trial {
    Tick arrival = forever;
    Interval longest_wait{0, 0};  ///< without an end, if the way is closed for good
  };

  LoneBound(Task& task, const Closures& closures, Tick margin, Budget& budget)
      : task_(task), closures_(closures), margin_(margin), budget_(budget), poll_(budget) {}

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

  /// Greedy, and among the ways that might arrive by `deadline`.
  Trial drive(Tick deadline) {
    struct Entry {
      Tick key;
      Visit visit;
      Tick driven;
      Interval longest_wait;
      bool operator<(const Entry& other) const { return key < other.key; }
    };
    StateTable<Tick> times(budget_);
    const Gauge gauge(task_.guidance());
    MinHeap<Entry> open;
    open.push({0, {task_.start, 0}, 0, {0, 0}});
    const std::size_t most =
        spare_states + 4 * static_cast<std::size_t>(std::min<Tick>(
                               gauge.estimate(task_.start).ticks / std::max<Tick>(task_.step, 1),
                               most_entry_states));
    for (std::size_t count = 0; !open.empty() && count < most; ++count) {
      const Entry from = open.pop();
      if (task_.is_goal(from.visit.state)) return {from.visit.time, from.longest_wait};
      expand(from.visit, times, [&](const Visit& next, const Arc& arc) {
        const Tick to_go = gauge.estimate(next.state).ticks;
        if (to_go == forever || next.time + to_go > deadline) return;
        times[next.state] = next.time;
        const Interval wait{from.visit.time, next.time - arc.duration};
        const Interval& before = from.longest_wait;
        const Tick driven = from.driven + arc.duration;
        open.push({to_go + driven * 3 / 4, next, driven,
                   wait.end - wait.begin > before.end - before.begin ? wait : before});
      });
    }
    return {forever, {closures_.last_change(), forever}};
  }

  /// No path that sweeps one of `cells` arrives earlier, given a heuristic that has them as walls.
  /// After the last motion that does, the path is one that this heuristic knows of.
  Tick arrival_through(const Buffer<Cell>& cells, Heuristic& around) {
    Buffer<StateId> before;  // the states that such a motion may leave
    Tick best = around.for_each_exact([&](StateId state, Tick /*to_go*/) {
      if (!task_.graph->near_closure(state)) return;
      const Buffer<StateId> all = task_.heuristic->predecessors(state);
      poll_(all.size());
      if (all.size() > around.predecessors(state).size()) before.append(all);
    });
    IdMap seen;
    for (const StateId from : before) {
      if (!seen.insert(from)) continue;
      task_.graph->arcs(from, arcs_);
      poll_(arcs_.size());
      for (const Arc& arc : arcs_) {
        const Tick to_go = around.estimate(arc.to, 0).ticks;
        if (to_go >= best) continue;
        const Tick limit = best - to_go - arc.duration;
        const Tick depart =
            closures_.first_departure(arc, around.time_to(from), margin_, poll_, limit);
        if (depart < limit && sweeps_any(arc, cells)) best = depart + arc.duration + to_go;
      }
    }
    return best;
  }

  /// A*, which is exact but may have to try all that the agent can reach while it waits. After
  /// `most_states` it returns a lower bound.
  Tick earliest_arrival(std::size_t most_states) {
    StateTable<Tick> times(budget_);
    BucketQueue<Visit> open(task_.step / 2);
    Gauge gauge(*task_.heuristic);
    Tick best = forever;
    const auto queue = [&](const Visit& visit, Tick to_go) {
      if (to_go < forever) open.push(std::max(visit.time + to_go, open.first_key()), visit);
    };
    const auto reach = [&](const Visit& visit, const Arc& /*arc*/) {
      times[visit.state] = visit.time;
      if (task_.is_goal(visit.state)) best = std::min(best, visit.time);
      queue(visit, gauge.estimate(visit.state).ticks);
    };
    reach({task_.start, 0}, {});
    std::size_t count = 0;
    for (Buffer<Visit> bucket; open.pop_bucket(best, bucket);) {
      if (count > most_states || open.first_key() > max_tick) return open.first_key();
      for (const Visit& visit : bucket) {
        if (times.get(visit.state) < visit.time) continue;
        const Tick to_go =
            gauge.sharpened(visit.state, open.end_key() - visit.time, last_level).ticks;
        if (visit.time + to_go >= open.end_key()) {
          queue(visit, to_go);
        } else {
          ++count;
          expand(visit, times, reach);
        }
      }
    }
    return best;
  }

 private:
  static constexpr std::size_t most_entry_states = 1 << 14;
  static constexpr std::size_t spare_states = 1 << 10;  // for a greedy drive to get round things
  static constexpr std::size_t last_level = 7;          // exact for detours of four times the trip

  struct Visit {
    StateId state;
    Tick time;
  };

  /// Visits the successors that it reaches sooner than `times` says.
  template <class Reach>
  void expand(const Visit& from, const StateTable<Tick>& times, Reach reach) {
    task_.graph->arcs(from.state, arcs_);
    poll_(arcs_.size());
    const bool nearby = task_.graph->near_closure(from.state);
    for (const Arc& arc : arcs_) {
      const Tick limit = std::min(times.get(arc.to), forever / 2) - arc.duration;
      if (from.time >= limit) continue;
      const Tick depart =
          nearby ? closures_.first_departure(arc, from.time, margin_, poll_, limit) : from.time;
      if (depart < limit) reach(Visit{arc.to, depart + arc.duration}, arc);
    }
  }

  Task& task_;
  const Closures& closures_;
  Tick margin_;
  Budget& budget_;
  Poll poll_;
  Buffer<Arc> arcs_;
};

}  // namespace mamp::detail
