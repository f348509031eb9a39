// The parts of the default solver, so that tests and benchmarks can try each alone.
#pragma once

#include <cstddef>

namespace mamp::detail {

struct Techniques {
  bool repair = true;
  bool focal_tree = true;
  // Of the optimal search:
  bool bypass = true;
  bool cardinal_first = true;
  bool parked_split = true;
  bool cost_split = true;
  bool pair_bounds = true;
  /// A cost split says little, so it is kept for agents whose optimal paths visit at least this
  /// many states more than any one of them does.
  std::size_t least_symmetry = 8;
  bool knots = true;
  bool shunting = true;
};

}  // namespace mamp::detail
