// The time to some goals from anywhere, with discomfort counted as time. Unlike a Heuristic it has
// no start, and goes on where it was interrupted, so it serves many robots and many calls.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "mamp/model/budget.hpp"
#include "mamp/model/heuristic.hpp"

namespace mamp::detail {

class Field {
 public:
  Field() = default;
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  virtual ~Field() = default;

  /// The least time from any of `states`; `forever` if none has a way. From then on it knows all
  /// states that are up to `beyond` further off.
  virtual Tick reach(std::span<const StateId> states, Tick beyond, Budget& budget) = 0;

  /// `forever` unless it is known.
  [[nodiscard]] virtual Tick at(StateId state) const = 0;

  [[nodiscard]] virtual std::size_t bytes() const = 0;

 protected:
  [[nodiscard]] Tick least(std::span<const StateId> states) const {
    Tick found = forever;
    for (const StateId state : states) found = std::min(found, at(state));
    return found;
  }
};

}  // namespace mamp::detail
