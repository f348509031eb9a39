// How quickly a lattice can cover ground at best.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/model/time.hpp"

namespace mamp::detail {

class Pace {
 public:
  explicit Pace(const LatticeLayout& layout) {
    for (const LatticeLayout::Move& move : layout.moves()) {
      if (move.step == Offset{}) continue;
      const auto duration = static_cast<double>(move.duration);
      straight_ = std::min(straight_, duration / straight_length(move.step));
      taxicab_ = std::min(taxicab_, duration / taxicab_length(move.step));
    }
    // Shaved, so that rounding noise cannot make it inconsistent. Whole paces have none.
    constexpr double shave = 1 - 1e-6;
    straight_ *= shave;
    if (taxicab_ != std::floor(taxicab_)) taxicab_ *= shave;
  }

  /// A consistent lower bound on the time to get this far.
  [[nodiscard]] Tick least_time(Offset step) const {
    double ticks = taxicab_length(step) * taxicab_;
    if (straight_ > taxicab_) {  // else no motion is diagonal
      ticks = std::max(ticks, straight_length(step) * straight_);
    }
    return static_cast<Tick>(std::min(ticks, double{2 * max_tick}));
  }

 private:
  static double straight_length(Offset step) {
    const double x = step.x;
    const double y = step.y;
    const double z = step.z;
    return std::sqrt(x * x + y * y + z * z);
  }

  static double taxicab_length(Offset step) {
    return std::abs(step.x) + std::abs(step.y) + std::abs(step.z);
  }

  double straight_ = max_tick;  // ticks a cell
  double taxicab_ = max_tick;
};

}  // namespace mamp::detail
