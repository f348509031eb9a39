// A graph given state by state and motion by motion: roadmaps, or anything else.
#pragma once

#include <cstddef>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

class ExplicitGraph {
 public:
  using State = std::size_t;  ///< as `add_state` numbered it

  struct Motion {
    State from = 0;
    State to = 0;
    std::size_t id = 0;  ///< counts all motions in the order they were added
  };

  MAMP_DECL State add_state(std::vector<Cell> cells, bool can_wait = true);

  MAMP_DECL Motion add_motion(State from, State to, Tick duration, std::vector<Sweep> sweeps);

  [[nodiscard]] bool contains(State state) const { return state < states_.size(); }
  [[nodiscard]] std::size_t state_count() const { return states_.size(); }
  [[nodiscard]] static std::size_t index(State state) { return state; }
  [[nodiscard]] bool can_wait(State state) const { return states_.at(state).can_wait; }

  [[nodiscard]] const std::vector<Cell>& cells(State state) const {
    return states_.at(state).cells;
  }

  [[nodiscard]] const std::vector<Motion>& motions(State state) const {
    return states_.at(state).motions;
  }

  [[nodiscard]] Tick duration(const Motion& motion) const {
    return timings_.at(motion.id).duration;
  }

  [[nodiscard]] const std::vector<Sweep>& sweeps(const Motion& motion) const {
    return timings_.at(motion.id).sweeps;
  }

 private:
  struct Vertex {
    std::vector<Cell> cells;
    bool can_wait = true;
    std::vector<Motion> motions{};
  };

  struct Timing {
    Tick duration = 0;
    std::vector<Sweep> sweeps;
  };

  std::vector<Vertex> states_;
  std::vector<Timing> timings_;
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/explicit_graph.hpp"
#endif
