// A flat lattice's Field: a wavefront that is kept, and spreads evenly.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "mamp/graphs/lattice/floods.hpp"
#include "mamp/model/field.hpp"

namespace mamp::detail {

class WaveField final : public Field {
 public:
  WaveField(const Floods& floods, Buffer<StateId> goals)
      : floods_(floods), goals_(std::move(goals)), front_(floods.new_wavefront()) {
    begin(floods.rough_unit());
  }

  Tick reach(std::span<const StateId> states, Tick beyond, Budget& budget) override {
    for (;;) {
      const Tick found = least(states);
      if (horizon_ == forever && found == forever && front_.deep()) begin(2 * front_.unit());
      if (horizon_ == forever || horizon_ > found + beyond) return found;
      budget.check();
      front_.advance();
      horizon_ = front_.horizon();
    }
  }

  [[nodiscard]] Tick at(StateId state) const override {
    const Tick time = front_.time_from(floods_.spot(state));
    return time <= horizon_ ? time : forever;
  }

  [[nodiscard]] std::size_t bytes() const override { return front_.bytes(); }

 private:
  /// Times too long for 16 bits of one unit are sought anew in a larger one.
  void begin(Tick unit) {
    const Occupancy& map = floods_.layout().map();
    front_.begin({{}, {map.width(), map.height()}}, unit, Aim::calm, {});
    for (const StateId goal : goals_) front_.add_goal(floods_.spot(goal));
    horizon_ = front_.horizon();
  }

  const Floods& floods_;
  Buffer<StateId> goals_;
  Wavefront front_;
  Tick horizon_ = 0;
};

}  // namespace mamp::detail
