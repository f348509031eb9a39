// A problem with the user's types taken out.
#pragma once

#include <vector>

#include "mamp/search/any_graph.hpp"

namespace mamp::detail {

/// The motions of each agent, or of each member of a group.
using Solution = Buffer<Buffer<TimedMotion>>;

class AnyProblem {
 public:
  virtual ~AnyProblem() = default;

  [[nodiscard]] virtual Tick time_margin() const = 0;
  [[nodiscard]] virtual bool delay_safe() const = 0;
  virtual void for_each_blocked(FunctionRef<void(const Sweep&)> visit) const = 0;
  virtual Buffer<AnyAgent> bind() = 0;

  /// Those of the next outcome, on the agents' own graphs.
  virtual void take_plans(const Solution& solution) = 0;
};

}  // namespace mamp::detail
