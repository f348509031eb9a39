// What a high-level node forbids one agent.
#pragma once

#include "mamp/model/cell.hpp"
#include "mamp/model/indexed_graph.hpp"

namespace mamp::detail {

struct Constraint {
  enum class Kind {
    keep_out,     ///< do not hold `cell` within `during`
    no_arrival,   ///< end no motion within `during` in the state whose number is `cell`
    park_after,   ///< make no last arrival before `during.end` in a state that holds `cell`
    arrive_after  ///< make no last arrival before `during.end`
  };

  Kind kind = Kind::keep_out;
  Cell cell = 0;
  Interval during;

  static Constraint keep_out(Cell cell, Interval during) { return {Kind::keep_out, cell, during}; }

  static Constraint no_arrival(StateId state, Interval during) {
    return {Kind::no_arrival, state, during};
  }

  /// With `forever`, the agent may not park there at all.
  static Constraint park_from(Cell cell, Tick first) {
    return {Kind::park_after, cell, {0, first}};
  }

  static Constraint arrive_from(Tick first) { return {Kind::arrive_after, 0, {0, first}}; }

  bool operator==(const Constraint&) const = default;
};

}  // namespace mamp::detail
