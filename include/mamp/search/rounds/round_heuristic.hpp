// The time to go over a round of stops, from one heuristic for each leg.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mamp/model/heuristic.hpp"
#include "mamp/search/rounds/goal_sequence.hpp"

namespace mamp::detail {

/// To the end of the leg, and from the best state of each stop on to the next. That is exact where
/// each stop has one state. A leg's heuristic is widened only when it is asked.
class RoundHeuristic final : public Heuristic {
 public:
  using Legs = Buffer<Owned<Heuristic>>;

  RoundHeuristic(const GoalSequence& sequence, Legs legs)
      : sequence_(sequence), legs_(std::move(legs)), levels_(legs_.size()) {}

  void widen(std::size_t /*level*/) override {
    if (!after_.empty()) return;
    Buffer<Tick> after(legs_.size());
    for (std::size_t leg = legs_.size() - 1; leg > 0; --leg) {
      Gauge gauge(*legs_[leg]);
      Tick least = forever;
      for (const StateId from : sequence_.origins(leg)) {
        least = std::min(least, gauge.sharpened(from, least).ticks);
      }
      after[leg - 1] = std::min(sequence_.least_dwell(leg - 1) + least + after[leg], forever);
    }
    after_ = std::move(after);
  }

  Estimate estimate(StateId state, std::size_t level) override {
    const auto [layer, base] = sequence_.stage(state);
    if (layer < legs_.size()) return on_leg(layer, base, level);
    if (layer == sequence_.ended() || sequence_.may_end(0, base)) return {0};
    Estimate best{forever};
    for (const auto& [leg, ticks] : sequence_.releases()) {
      const Estimate later = on_leg(leg, base, level);
      if (ticks + later.ticks < best.ticks) best = {ticks + later.ticks, later.final};
    }
    return best;
  }

  [[nodiscard]] Tick after_leg(std::size_t leg) const override { return after_[leg]; }

 private:
  Estimate on_leg(std::size_t leg, StateId base, std::size_t level) {
    for (; levels_[leg] <= level; ++levels_[leg]) legs_[leg]->widen(levels_[leg]);
    const Estimate part = legs_[leg]->estimate(base, level);
    const Tick ticks = std::min(part.ticks + after_[leg], forever);
    return {ticks, part.final || ticks == forever};
  }

  const GoalSequence& sequence_;
  Legs legs_;
  Buffer<std::size_t> levels_;  // by leg: how many are ready
  Buffer<Tick> after_;          // by leg
};

}  // namespace mamp::detail
