// An agent's graph with its round built in, so that to every solver a round is one trip. A dwell
// and the wait for the release are motions that go nowhere, and an agent that vanishes ends in a
// state without cells.
#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <numeric>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/rounds/goal_sequence.hpp"
#include "mamp/search/rounds/round_heuristic.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

class RoundGraph final : public IndexedGraph {
 public:
  /// With `whole_motions`, the base holds those, and a last arrival where waiting is forbidden
  /// leads to a state of its own, in which it is not: a run may end there.
  RoundGraph(IndexedGraph& base, GoalSequence sequence, bool whole_motions, Budget& budget)
      : base_(base),
        sequence_(std::move(sequence)),
        whole_motions_(whole_motions),
        ends_apart_(sequence_.vanishes()),
        arena_(budget) {
    for (const StateId goal : sequence_.legs().back().ends) {
      ends_apart_ = ends_apart_ || (whole_motions && !base.place(goal).can_wait);
    }
  }

  [[nodiscard]] const GoalSequence& sequence() const { return sequence_; }

  [[nodiscard]] StateId start() const {
    const StateId at = sequence_.start();
    if (sequence_.stays_to_vanish()) return sequence_.id(sequence_.ended(), at);
    const bool awaits = !sequence_.releases().empty();
    return sequence_.id(awaits ? sequence_.unreleased() : sequence_.past_waypoints(0, at), at);
  }

  /// Sorted.
  [[nodiscard]] Buffer<StateId> goals() const {
    Buffer<StateId> all;
    if (sequence_.may_end(0, sequence_.start())) all.push_back(start());
    for (const StateId goal : sequence_.legs().back().ends) {
      if (ends_apart_) all.push_back(sequence_.id(sequence_.ended(), goal));
      for (std::size_t leg = sequence_.ended();
           !ends_apart_ && leg-- > 0 && sequence_.may_end(leg, goal);) {
        all.push_back(sequence_.id(leg, goal));
      }
    }
    sort_unique(all);
    return all;
  }

  Place place(StateId state) override {
    const auto [layer, at] = sequence_.stage(state);
    if (layer != sequence_.ended()) return base_.place(at);
    const Place last = sequence_.vanishes() ? Place{} : base_.place(at);
    return {last.base, last.cells};
  }

  void arcs(StateId state, Buffer<Arc>& out) override {
    const auto [layer, at] = sequence_.stage(state);
    out.clear();
    if (layer == sequence_.unreleased()) {
      for (const auto& [leg, ticks] : sequence_.releases()) {
        out.push_back(pause(at, ticks, leg, out.size()));
      }
    }
    if (layer >= sequence_.ended()) return;
    base_.arcs(at, out);
    for (std::size_t i = 0, count = out.size(); i < count; ++i) {
      const std::size_t leg = sequence_.past_waypoints(layer, out[i].to);
      if (ends_apart_ && sequence_.may_end(leg, out[i].to)) out.push_back(last(at, out[i], leg));
      out[i].to = sequence_.id(leg, out[i].to);
    }
    if (sequence_.is_stop(layer, at)) out.push_back(dwell(layer, at));
  }

  /// The motion that serves a stop in one of its states. It lasts a tick if the stop has no dwell.
  Arc dwell(std::size_t stop, StateId at) {
    return pause(at, std::max<Tick>(sequence_.legs()[stop].dwell, 1),
                 sequence_.past_waypoints(stop + 1, at), 0);
  }

  /// A path on this graph as one on the agent's own.
  [[nodiscard]] Buffer<TimedMotion> unfold(Buffer<TimedMotion> motions) const {
    motions.erase_if([](const TimedMotion& step) { return (step.motion & pausing) != 0; });
    for (TimedMotion& step : motions) {
      step.motion &= ~ending;
      step.to = sequence_.stage(step.to).base;
    }
    return motions;
  }

  [[nodiscard]] Tick grain() const override {
    Tick grain = base_.grain();
    for (const Leg& leg : sequence_.legs()) grain = std::gcd(grain, leg.dwell);
    for (const auto& [leg, ticks] : sequence_.releases()) grain = std::gcd(grain, ticks);
    return grain;
  }

  [[nodiscard]] bool is_committed(StateId state) const override {
    return base_.is_committed(sequence_.stage(state).base);
  }

  [[nodiscard]] bool near_closure(StateId state) const override {
    return base_.near_closure(sequence_.stage(state).base);
  }

  [[nodiscard]] bool has_discomfort() const override { return base_.has_discomfort(); }

  /// For its one agent. Each leg has those from the nearest state in which it may begin.
  Buffer<Rough> rough_heuristics(std::span<const StateId> /*starts*/,
                                 std::span<const StateId> /*goals*/, double loss,
                                 Aim aim) override {
    Buffer<Rough> made(1);
    RoundHeuristic::Legs quick;
    RoundHeuristic::Legs calm;
    Tick trip = sequence_.may_end(0, sequence_.start()) ? -forever : 0;
    for (std::size_t leg = 0; leg < sequence_.ended(); ++leg) {
      if (sequence_.origins(leg).size() > most_origins) return made;
      Buffer<Rough> all =
          base_.rough_heuristics(sequence_.origins(leg), sequence_.legs()[leg].ends, loss, aim);
      Rough* nearest = all.data();
      for (Rough& one : all) {
        if (!one.quick) return made;
        if (one.trip < nearest->trip) nearest = &one;
      }
      trip += nearest->trip + (leg < sequence_.stops() ? sequence_.least_dwell(leg) : 0);
      quick.push_back(std::move(nearest->quick));
      if (nearest->calm) calm.push_back(std::move(nearest->calm));
    }
    const Buffer<GoalSequence::Release>& releases = sequence_.releases();
    if (!releases.empty()) trip += std::max<Tick>(releases[0].second - served_at_start(), 0);
    made[0] = {std::max<Tick>(trip, 0), make_owned<RoundHeuristic>(sequence_, std::move(quick))};
    if (!calm.empty()) made[0].calm = make_owned<RoundHeuristic>(sequence_, std::move(calm));
    return made;
  }

 private:
  // Bits of a motion's number.
  static constexpr MotionId pausing = MotionId{1} << 31;
  static constexpr MotionId ending = MotionId{1} << 30;
  static constexpr std::size_t most_origins = 256;

  /// The most that dwelling can overlap the wait for the release.
  [[nodiscard]] Tick served_at_start() const {
    return sequence_.dwell_from(0) - sequence_.dwell_from(sequence_.releases().back().first);
  }

  Arc pause(StateId at, Tick ticks, std::size_t next_leg, std::size_t number) {
    const Place here = base_.place(at);
    return {sequence_.id(next_leg, at), pausing | static_cast<MotionId>(number), ticks, here.base,
            sweeps(at, pausing, ticks, [&](Buffer<Sweep>& held) {
              for (const Cell cell : here.cells) held.push_back({cell, 0, ticks});
            })};
  }

  /// A motion as the last. An agent that is to vanish first serves its remaining stops, so their
  /// cells are held for longer than the motion lasts.
  Arc last(StateId from, Arc arc, std::size_t leg) {
    const Tick lingers = sequence_.vanishes() ? sequence_.dwell_from(leg) : 0;
    if (lingers > 0) {
      const Place there = base_.place(arc.to);
      arc.sweeps = sweeps(from, arc.motion, lingers, [&](Buffer<Sweep>& held) {
        held.assign(arc.sweeps);
        for (Sweep& sweep : held) sweep.end += whole_motions_ ? lingers : 0;
        for (const Cell cell : there.cells) {
          held.push_back({there.base + cell - arc.base, arc.duration, arc.duration + lingers});
        }
      });
    }
    arc.to = sequence_.id(sequence_.ended(), arc.to);
    arc.motion |= ending;
    return arc;
  }

  /// Made once for each state, motion and time.
  std::span<const Sweep> sweeps(StateId state, MotionId motion, Tick ticks,
                                FunctionRef<void(Buffer<Sweep>&)> make) {
    const std::scoped_lock lock(mutex_);
    const std::uint64_t first = ids_.add(std::uint64_t{state} << 32U | motion);
    std::span<const Sweep>& made =
        made_[static_cast<Tick>(first << 32U | ids_.add(static_cast<std::uint64_t>(ticks)))];
    Buffer<Sweep> held;
    if (made.empty()) make(held);
    return held.empty() ? made : made = arena_.copy(held);
  }

  IndexedGraph& base_;
  GoalSequence sequence_;
  bool whole_motions_;
  bool ends_apart_;  // a last arrival leads to the goal sequence's `ended` layer
  std::mutex mutex_;
  Arena arena_;
  IdMap ids_;  // of the parts of a key
  ValueMap<std::span<const Sweep>> made_;
};

}  // namespace mamp::detail
