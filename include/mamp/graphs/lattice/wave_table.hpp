// A flat lattice's heuristic without a start: a wavefront that is kept, and spreads evenly.
#pragma once

#include <cstddef>
#include <span>

#include "mamp/graphs/lattice/floods.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class WaveTable final : public Heuristic {
 public:
  WaveTable(const Floods<>& floods, const Trip& trip)
      : floods_(floods), aim_(trip.aim), front_(floods.new_wavefront()) {
    goals_.append(trip.goals);
    begin(floods.rough_unit());
  }

  void widen(std::size_t /*level*/) override {}

  /// Times too long for 16 bits of one unit are sought anew in a larger one.
  Tick spread() override {
    if (horizon_ < forever) {
      front_.advance();
    } else if (front_.deep()) {
      begin(2 * front_.unit());
    }
    return horizon_ = front_.horizon();
  }

  Estimate estimate(StateId state, std::size_t /*level*/) override {
    const Tick time = front_.time_from(floods_.spot(state));
    if (time > horizon_) return {horizon_, false};
    return time == forever && front_.deep() ? Estimate{0, false} : Estimate{time};
  }

  [[nodiscard]] std::size_t bytes() const override { return front_.bytes(); }

 private:
  void begin(Tick unit) {
    const Occupancy& map = floods_.layout().map();
    front_.begin({{}, {map.width(), map.height()}}, unit, aim_, {});
    for (const StateId goal : goals_) front_.add_goal(floods_.spot(goal));
    horizon_ = front_.horizon();
  }

  const Floods<>& floods_;
  Aim aim_;
  Buffer<StateId> goals_;
  Wavefront<> front_;
  Tick horizon_ = 0;
};

}  // namespace mamp::detail
