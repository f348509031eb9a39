// One agent's search problem, and its answer, with the user's types taken out.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "mamp/model/heuristic.hpp"
#include "mamp/model/indexed_graph.hpp"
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
  StateId start = 0;
  Buffer<StateId> goals;  ///< sorted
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

  [[nodiscard]] bool is_goal(StateId state) const {
    return std::binary_search(goals.begin(), goals.end(), state);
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
    graph->arcs(start, arcs);
    for (const Arc& arc : arcs) step = step == 0 ? arc.duration : std::min(step, arc.duration);
  }
};

struct TimedMotion {
  MotionId motion = 0;
  StateId to = 0;
  Tick depart = 0;
  Tick arrive = 0;

  bool operator==(const TimedMotion&) const = default;
};

inline Tick arrival(const Buffer<TimedMotion>& motions) {
  return motions.empty() ? 0 : motions.back().arrive;
}

struct Path {
  Buffer<TimedMotion> motions;
  std::vector<Sweep> holds;  ///< coalesced, each prolonged by the time margin

  [[nodiscard]] Tick cost() const { return arrival(motions); }
};

inline const Arc& find_arc(const Buffer<Arc>& arcs, MotionId motion) {
  return *std::find_if(arcs.begin(), arcs.end(),
                       [&](const Arc& arc) { return arc.motion == motion; });
}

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
