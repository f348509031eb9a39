// Drives a delay-safe plan by progress reports, at whatever pace the robots keep.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/verify/validate.hpp"

namespace mamp {

/// It orders the robots among themselves. Releases, dwells and timed closures are the clock's.
class Dispatcher {
 public:
  /// Throws unless the problem is delay-safe and the plans solve it. Keeps no reference to either.
  template <class... Graphs>
  Dispatcher(const Problem<Graphs...>& problem,
             const std::vector<detail::OneOf<Plan<Graphs>...>>& plans) {
    take(detail::CheckedPlansOf<Graphs...>(problem, plans));
  }

  /// The agent has ended its first `steps`. A report that is older than the last changes nothing.
  MAMP_DECL void report(std::size_t agent, std::size_t steps);

  /// How many of its steps the agent may drive, from the first. It can halt at the end of those.
  [[nodiscard]] MAMP_DECL std::size_t released(std::size_t agent) const;

  /// A step that must end before the agent is released further, unless all its steps are.
  [[nodiscard]] MAMP_DECL std::optional<StepId> waits_for(std::size_t agent) const;

  /// For how long the agent is to stand once it has ended so many steps, to serve its stops there.
  [[nodiscard]] MAMP_DECL Tick dwell_after(std::size_t agent, std::size_t steps) const;

  /// Whether all agents have ended all their steps.
  [[nodiscard]] MAMP_DECL bool finished() const;

 private:
  struct Robot {
    std::size_t start = 0;  // its first place in `halts_`; it has one more than steps
    std::size_t steps = 0;
    std::size_t ended = 0;
  };

  /// A state of a plan. The step from it waits for `waits_`, up to the next halt's `first_wait`.
  struct Halt {
    std::size_t first_wait = 0;
    Tick dwell = 0;
  };

  MAMP_DECL void take(const detail::CheckedPlans& plans);
  [[nodiscard]] MAMP_DECL const Robot& at(std::size_t agent) const;
  [[nodiscard]] MAMP_DECL const StepId* unmet(const Robot& robot, std::size_t step) const;

  detail::Buffer<Robot> robots_;
  detail::Buffer<Halt> halts_;
  detail::Buffer<StepId> waits_;
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/live/impl/dispatcher.hpp"
#endif
