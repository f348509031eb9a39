// The competition's robot: in each step it drives one cell ahead, or turns by a right angle.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "errands/guidance.hpp"
#include "mamp/model/cell.hpp"

namespace mamp::bench {

/// As on `grid4`, a motion holds its target and a cell for the edge, so robots may follow each
/// other.
class RunnerGraph {
 public:
  /// Several, so that the guidance can count in parts of a step.
  static constexpr Tick ticks_per_step = 64;

  using State = int;  ///< place x 4 + heading

  struct Motion {
    State from;
    State to;
    char letter;
  };

  RunnerGraph(Floor floor, std::size_t robots)
      : floor_(std::move(floor)), tolls_(guidance(floor_, robots)) {}

  static std::vector<State> states_at(int place) {
    return {4 * place, 4 * place + 1, 4 * place + 2, 4 * place + 3};
  }
  static int place_of(State state) { return state / 4; }

  [[nodiscard]] std::size_t state_count() const { return tolls_.size(); }
  static std::size_t index(State state) { return static_cast<std::size_t>(state); }
  static std::array<Cell, 1> cells(State state) { return {place_of(state)}; }
  static Tick duration(const Motion& /*motion*/) { return ticks_per_step; }

  [[nodiscard]] std::vector<Motion> motions(State state) const {
    std::vector<Motion> all{{state, Floor::turned(state, 1), 'R'},
                            {state, Floor::turned(state, 3), 'C'}};
    if (const int ahead = floor_.ahead(state); ahead >= 0) all.push_back({state, ahead, 'F'});
    return all;
  }

  [[nodiscard]] std::vector<Sweep> sweeps(const Motion& motion) const {
    std::vector<Sweep> held{{place_of(motion.to), 0, ticks_per_step}};
    if (motion.letter == 'F') {
      const State edge = std::min(motion.from, Floor::turned(motion.to, 2));
      held.push_back({static_cast<Cell>(state_count()) + edge, 0, ticks_per_step});
    }
    return held;
  }

  [[nodiscard]] Tick discomfort(const Motion& motion) const {
    return motion.letter == 'F' ? static_cast<Tick>(tolls_[index(motion.from)] * ticks_per_step)
                                : 0;
  }

 private:
  Floor floor_;
  std::vector<double> tolls_;  // by state: for driving ahead, in steps
};

}  // namespace mamp::bench
