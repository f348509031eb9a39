// One agent's search problem, and its answer, with the user's types taken out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <utility>

#include "mamp/model/heuristic.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/rounds/round_graph.hpp"
#include "mamp/search/rounds/run_graph.hpp"

namespace mamp::detail {

/// How long it takes at least from entering a cell for good to arriving in a goal.
struct EntryTime {
  StateId goal = 0;
  Cell cell = 0;
  Tick ticks = 0;
};

/// Of those from a state; 0 if there is none.
inline Tick shortest_motion(IndexedGraph& graph, StateId from) {
  Buffer<Arc> arcs;
  graph.arcs(from, arcs);
  Tick least = arcs.empty() ? 0 : forever;
  for (const Arc& arc : arcs) least = std::min(least, arc.duration);
  return least;
}

struct Task {
  IndexedGraph* graph = nullptr;
  /// `graph` is the last of these that the agent has, each of which wraps the one before.
  BaseGraph* base = nullptr;
  Owned<RoundGraph> round;
  Owned<RunGraph> runs;
  StateId start = 0;
  Buffer<StateId> goals;  ///< sorted. For a rescue there may be none: any state will do
  Heuristic* heuristic = nullptr;
  Owned<Heuristic> exact;  ///< the same, unless that is a running fleet's table
  /// Guides the searches that prove nothing, if it is there. `heuristic` then waits for a Gauge.
  Owned<Heuristic> rough;
  /// Counts discomfort as time, and so is no bound. Null unless calm paths may cost some. It has
  /// the walls of `detour`, if there is one.
  Owned<Heuristic> calm;
  /// `heuristic` with long closures as walls, if the agent does best to go round them. It is never
  /// too high for paths that cost less than `detour_until`.
  Owned<Heuristic> detour;
  Tick detour_until = 0;
  std::mutex heuristic_in_use;  ///< a search may widen any of them
  Tick shortest = 0;            ///< no path costs less
  Tick unhindered = 0;          ///< the same before timed closures are counted
  Tick step = 0;  ///< the shortest motion from the start: the scale of this agent's times
  Buffer<EntryTime> entry_times;  ///< those worked out so far, under the same lock

  [[nodiscard]] bool is_goal(StateId state) const {
    return goals.empty() || is_in_sorted(goals, state);
  }

  [[nodiscard]] std::size_t stops_left(StateId state) const {
    return round ? round->sequence().stops_left(state) : 0;
  }

  /// Until when it must stand at its start.
  [[nodiscard]] Tick release() const {
    return round && !round->sequence().releases().empty() ? round->sequence().releases()[0].second
                                                          : 0;
  }

  /// A path as one on the agent's own graph.
  [[nodiscard]] Buffer<TimedMotion> unfold(Buffer<TimedMotion> motions) const {
    if (runs) motions = runs->unfold(start, motions);
    return round ? round->unfold(std::move(motions)) : motions;
  }

  [[nodiscard]] Heuristic& guidance() const { return rough ? *rough : *heuristic; }

  /// A view of the exact heuristic, for a caller that does not hold the lock.
  Gauge exact_gauge() {
    const std::scoped_lock lock(heuristic_in_use);
    return Gauge(*heuristic);
  }

  /// Makes the heuristics that it still lacks, and reads its trip's length and scale off them.
  void measure(Aim aim = Aim::quick) {
    heuristic = (exact = exact_heuristic(Aim::quick)).get();
    if (aim == Aim::calm && !calm && base->has_discomfort()) calm = exact_heuristic(aim);
    if (!rough) shortest = Gauge(*heuristic).estimate(start).ticks;
    unhindered = shortest;
    step = shortest_motion(*base, round ? round->sequence().start() : start);
  }

 private:
  [[nodiscard]] Owned<Heuristic> exact_heuristic(Aim aim) const {
    const auto of_leg = [&](StateId from, const Buffer<StateId>& to) {
      return base->reversed().heuristic({from, to, aim, forever, rough ? shortest : forever});
    };
    if (!round) return of_leg(start, goals);
    RoundHeuristic::Legs legs;
    for (const Leg& leg : round->sequence().legs()) {
      legs.push_back(of_leg(round->sequence().origins(legs.size()).front(), leg.ends));
    }
    return make_owned<RoundHeuristic>(round->sequence(), std::move(legs));
  }
};

struct Path {
  Buffer<TimedMotion> motions;
  Buffer<Sweep> holds;  ///< coalesced, each prolonged by the time margin

  [[nodiscard]] Tick cost() const { return arrival(motions); }
};

/// A Path's `holds`. `all` is room to work in, as most sweeps are joined.
inline Buffer<Sweep> holds_of(const Buffer<TimedMotion>& motions, const Task& task, Tick margin,
                              Buffer<Sweep>& all) {
  all.clear();
  Buffer<Arc> arcs;
  StateId at = task.start;
  Tick now = 0;
  const auto stand_until = [&](Tick end) {
    task.graph->for_each_cell(at, [&](Cell cell) { all.push_back({cell, now, end}); });
  };
  if (margin > 0) stand_until(margin);  // a robot that runs late is still at its start
  for (const TimedMotion& step : motions) {
    if (step.depart > now) stand_until(step.depart + margin);
    task.graph->arcs(at, arcs);
    const Arc& arc = find_arc(arcs, step.motion);
    for (const Sweep& sweep : arc.sweeps) {
      all.push_back(
          {arc.base + sweep.cell, step.depart + sweep.begin, step.depart + sweep.end + margin});
    }
    at = step.to;
    now = step.arrive;
  }
  stand_until(forever);
  coalesce(all);
  return all;
}

}  // namespace mamp::detail
