// The parts of the default solver, so that tests and benchmarks can try each alone.
#pragma once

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
  bool one_sided_split = true;
  bool knots = true;
  bool shunting = true;
};

}  // namespace mamp::detail
