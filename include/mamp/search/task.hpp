// One agent's search problem, and its answer, with the user's types taken out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "mamp/model/heuristic.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/rounds/round_graph.hpp"
#include "mamp/search/rounds/run_graph.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

/// How long it takes at least from entering a cell for good to arriving in a goal.
struct EntryTime {
  StateId goal = 0;
  Cell cell = 0;
  Tick ticks = 0;
};

struct Task {
  IndexedGraph* graph = nullptr;
  /// If the agent needs them, `graph` is the last of these, each of which wraps the one before.
  std::unique_ptr<RoundGraph> round;
  std::unique_ptr<RunGraph> runs;
  StateId start = 0;
  Buffer<StateId> goals;  ///< sorted. For shunting and knots there may be none: any state will do
  std::unique_ptr<Heuristic> heuristic;
  /// Guides the searches that prove nothing, if it is there. `heuristic` then waits for a Gauge.
  std::unique_ptr<Heuristic> rough;
  /// Counts discomfort as time, and so is no bound. Null unless calm paths may cost some. It has
  /// the walls of `detour`, if there is one.
  std::unique_ptr<Heuristic> calm;
  /// `heuristic` with long closures as walls, if the agent does best to go round them. It is never
  /// too high for paths that cost less than `detour_until`.
  std::unique_ptr<Heuristic> detour;
  Tick detour_until = 0;
  std::mutex heuristic_in_use;  ///< a search may widen any of them
  Tick shortest = 0;            ///< no path costs less
  Tick unhindered = 0;          ///< the same before timed closures are counted
  Tick step = 0;  ///< the shortest motion from the start: the scale of this agent's times
  Buffer<EntryTime> entry_times;  ///< those worked out so far, under the same lock

  /// Builds a round into the graph. With `in_runs`, its motions become runs.
  void wrap(Itinerary itinerary, bool whole_motions, bool in_runs, Budget& budget) {
    round = std::make_unique<RoundGraph>(*graph, std::move(itinerary), whole_motions, budget);
    if (in_runs) runs = std::make_unique<RunGraph>(*round, budget);
    graph = in_runs ? static_cast<IndexedGraph*>(runs.get()) : round.get();
    start = round->start();
    goals = round->goals();
  }

  [[nodiscard]] bool is_goal(StateId state) const {
    return goals.empty() || std::binary_search(goals.begin(), goals.end(), state);
  }

  [[nodiscard]] std::size_t stops_left(StateId state) const {
    return round ? round->itinerary().stops_left(state) : 0;
  }

  /// Until when it must stand at its start.
  [[nodiscard]] Tick release() const {
    return round && !round->itinerary().releases().empty() ? round->itinerary().releases()[0].second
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

  void measure() {
    if (!rough) shortest = Gauge(*heuristic).estimate(start).ticks;
    unhindered = shortest;
    Buffer<Arc> arcs;
    round ? round->base().arcs(round->itinerary().start(), arcs) : graph->arcs(start, arcs);
    for (const Arc& arc : arcs) step = step == 0 ? arc.duration : std::min(step, arc.duration);
  }
};

struct Path {
  Buffer<TimedMotion> motions;
  std::vector<Sweep> holds;  ///< coalesced, each prolonged by the time margin

  [[nodiscard]] Tick cost() const { return arrival(motions); }
};

/// A Path's `holds`. `all` is room to work in, as most sweeps are joined.
inline std::vector<Sweep> holds_of(const Buffer<TimedMotion>& motions, const Task& task,
                                   Tick margin, std::vector<Sweep>& all) {
  all.clear();
  Buffer<Arc> arcs;
  StateId at = task.start;
  Tick now = 0;
  const auto stand_until = [&](Tick end) {
    const Place place = task.graph->place(at);
    for (const Cell cell : place.cells) all.push_back({place.base + cell, now, end});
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
