// One agent's cost-to-go without other agents, computed only as far as the searches ask.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "mamp/model/time.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

using StateId = std::uint32_t;

/// What a heuristic measures: time alone, or time and the motions' discomfort.
enum class Aim : std::uint8_t { quick, calm };

/// What such a heuristic counts for a motion.
template <class Motion>
Tick toll(const Motion& motion, Aim aim) {
  return motion.duration + (aim == Aim::calm ? motion.discomfort : 0);
}

/// Estimates come in levels, each exact over more of the graph than the one before. An estimate
/// depends on its level alone, not on how far some other search has widened the heuristic, so
/// results do not depend on the order in which threads ran.
class Heuristic {
 public:
  struct Estimate {
    Tick ticks = 0;     ///< never too high; `forever` if no goal can be reached
    bool final = true;  ///< no higher level would raise it
  };

  Heuristic() = default;
  Heuristic(const Heuristic&) = delete;
  Heuristic& operator=(const Heuristic&) = delete;
  virtual ~Heuristic() = default;

  /// Makes this level ready. Levels are asked for in order, from 0.
  virtual void widen(std::size_t level) = 0;

  virtual Estimate estimate(StateId state, std::size_t level) = 0;

  /// For one without a start, which has level 0 alone and grows by this instead of `widen`.
  /// Searches a little further, and returns the time below which its estimates are now final.
  virtual Tick spread() { return forever; }

  /// Of one without a start.
  [[nodiscard]] virtual std::size_t bytes() const { return 0; }

  /// The part of its estimates on a leg of a round that comes after the arrival at that leg's end.
  [[nodiscard]] virtual Tick after_leg(std::size_t /*leg*/) const { return 0; }

  /// Whether it searches the graph backwards. Only then is it exact at a high enough level, and do
  /// the functions below tell anything.
  [[nodiscard]] virtual bool searches_backwards() const { return false; }

  /// The states with a motion to this one.
  virtual Buffer<StateId> predecessors(StateId /*state*/) { return {}; }

  /// Visits states with their exact time to the goal, after level 0 and before any other. Returns
  /// a time before which no path from the start through any other state arrives.
  virtual Tick for_each_exact(FunctionRef<void(StateId, Tick)> /*visit*/) { return 0; }

  /// A lower bound on the time from the start.
  virtual Tick time_to(StateId /*state*/) { return 0; }
};

/// One search's view of a heuristic: the level that it has needed so far. Making and using one may
/// widen the heuristic, so both need its lock.
class Gauge {
 public:
  Gauge() = default;
  explicit Gauge(Heuristic& heuristic) : heuristic_(&heuristic) { heuristic.widen(0); }

  [[nodiscard]] Heuristic::Estimate estimate(StateId state) const {
    return heuristic_->estimate(state, level_);
  }

  /// Widens until the estimate is final or at least `enough`, but not beyond level `last`.
  Heuristic::Estimate sharpened(StateId state, Tick enough,
                                std::size_t last = std::numeric_limits<std::size_t>::max()) {
    Heuristic::Estimate found = estimate(state);
    while (!found.final && found.ticks < enough && level_ < last) {
      heuristic_->widen(++level_);
      found = estimate(state);
    }
    return found;
  }

  /// From the next level if this one's is not final, without staying there.
  [[nodiscard]] Heuristic::Estimate glimpse(StateId state) const {
    return Gauge(*this).sharpened(state, forever, level_ + 1);
  }

 private:
  Heuristic* heuristic_ = nullptr;
  std::size_t level_ = 0;
};

}  // namespace mamp::detail
