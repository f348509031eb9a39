// A simulated robot on a grid or an explicit graph. It stalls only between motions, where it can
// wait.
#pragma once

#include <concepts>
#include <deque>
#include <optional>

#include "../any_graph.hpp"
#include "logbook.hpp"
#include "mamp/live/fleet_planner.hpp"
#include "stalls.hpp"

namespace mamp::cli {

template <class Graph>
class Stepper {
 public:
  Stepper(const Graph& graph, const typename Graph::State& start) : graph_(graph), driven_{start} {}

  void take(const Action<Graph>& action) { actions_.push_back(action); }

  [[nodiscard]] bool is_idle() const { return actions_.empty(); }

  /// If it is serving a stop, until when.
  [[nodiscard]] std::optional<Tick> serves_until() const {
    return began_ && !actions_.front().motion ? std::optional(end_of(*began_)) : std::nullopt;
  }

  void drive(Interval during, Stalls& stalls, Logbook& log) {
    for (Tick now = during.begin; !actions_.empty(); actions_.pop_front()) {
      const Action<Graph>& action = actions_.front();
      if (!began_) {
        if (action.motion && graph_.can_wait(action.motion->from)) now = stalls.over_by(now);
        if (now > during.end) return;
        began_ = now;
      }
      if (end_of(*began_) > during.end) return;
      now = end_of(*began_);
      if (action.motion) {
        log.add_step(io::to_stored_step(graph_, *action.motion), {*began_, now});
        driven_.steps.push_back({*action.motion, *began_, now});
      } else {
        log.add_stop(now);
      }
      began_.reset();
    }
  }

  [[nodiscard]] Trajectory trace([[maybe_unused]] const Loaded& loaded) const {
    if constexpr (std::same_as<Graph, Grid4>) {
      return trajectory(loaded.map.value(), driven_);
    } else {
      return {};
    }
  }

 private:
  [[nodiscard]] Tick end_of(Tick begin) const {
    return begin + actions_.front().end - actions_.front().begin;
  }

  const Graph& graph_;
  std::deque<Action<Graph>> actions_;
  std::optional<Tick> began_;  // the first of them
  Plan<Graph> driven_;
};

}  // namespace mamp::cli
