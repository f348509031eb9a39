// Small random floors, and the lattices of a few kinds of robot on them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/lattice.hpp"
#include "solvers/random_graphs.hpp"

namespace mamp::test {

struct CartState {
  int x = 0;
  int y = 0;
  int mode = 0;

  bool operator==(const CartState&) const = default;
};

using Cart = Lattice<CartState>;

/// A room with up to two pillars, or an aisle with bays. The first row is always free.
inline Occupancy random_floor(Random& random, int most_cells) {
  const int height = 2 + random.below(2);
  const int width = most_cells / height - random.below(2);
  Occupancy floor(width, height);
  if (height == 2 && one_in(2, random)) {
    for (int x = 0; x < width; ++x) {
      if (!one_in(3, random)) floor.block(x, 1);
    }
    return floor;
  }
  for (int pillars = random.below(3); pillars > 0; --pillars) {
    const int x = random.below(width);
    floor.block(x, 1 + random.below(height - 1));
  }
  return floor;
}

template <class State>
std::vector<Primitive<State>> slowed(std::vector<Primitive<State>> primitives, Tick factor) {
  for (Primitive<State>& primitive : primitives) {
    primitive.duration *= factor;
    for (OffsetSweep& sweep : primitive.sweeps) {
      sweep = {sweep.offset, sweep.begin * factor, sweep.end * factor};
    }
  }
  return primitives;
}

/// `grid4`, with steps of `pace` ticks.
inline Grid4 paced_grid(const Occupancy& floor, Tick pace) {
  const Grid4 grid = grid4(floor);
  return {grid.occupancy(), grid.modes(), slowed(grid.primitives(), pace)};
}

/// In mode 0 a cart is slow and holds one cell. In mode 1 it is quick along x, and either unfolded
/// to two cells or rolling and unable to wait. A few primitives are missing, so it may be trapped.
inline Cart random_cart(Random& random, const Occupancy& floor, Tick factor,
                        const std::optional<SharedCells>& shared) {
  const bool folds = one_in(2, random);
  std::vector<Mode<CartState>> modes{{{.mode = 0}}, {{.mode = 1}}};
  if (folds) modes[1].cells.push_back({1, 0});
  modes[1].can_wait = folds;
  std::vector<Primitive<CartState>> primitives;
  const auto add = [&](int from, CartState to, Tick duration) {
    if (one_in(12, random)) return;
    Primitive<CartState> primitive{{.mode = from}, to, duration};
    const Tick leave = 1 + random.below(duration);
    for (const Offset cell : modes[static_cast<std::size_t>(from)].cells) {
      primitive.sweeps.push_back({cell, 0, leave});
    }
    for (const Offset cell : modes[static_cast<std::size_t>(to.mode)].cells) {
      primitive.sweeps.push_back({{to.x + cell.x, to.y + cell.y}, 0, duration});
    }
    primitives.push_back(std::move(primitive));
  };
  for (const int way : {1, -1}) {
    add(0, {way, 0, 0}, 2);
    add(0, {0, way, 0}, 1 + random.below<Tick>(2));
    if (folds || way == 1) add(1, {way, 0, 1}, 1);
  }
  const int run_up = folds ? 0 : 1;
  add(0, {run_up, 0, 1}, 1);
  add(1, {run_up, 0, 0}, 1);
  return {floor, modes, slowed(std::move(primitives), factor), shared};
}

/// A cart whose step is 1, 3/2, 2 or 2/3 cells of a site, on up to 5 x 2 steps of that site.
inline Cart random_cart_over(Random& random, int width, int height, Tick factor) {
  const std::vector<std::pair<int, int>> steps{{1, 1}, {1, 1}, {3, 2}, {3, 2}, {2, 1}, {2, 3}};
  const auto [cells, per] = random.among(steps);
  const Occupancy floor(std::min(width * per / cells, 5), std::min(height * per / cells, 2));
  return random_cart(random, floor, factor, SharedCells{width, height, cells, per});
}

template <class State>
std::vector<State> all_states(const Lattice<State>& lattice) {
  std::vector<State> states;
  for (int y = 0; y < lattice.occupancy().height(); ++y) {
    for (int x = 0; x < lattice.occupancy().width(); ++x) {
      for (const State& state : lattice.states_at(x, y)) states.push_back(state);
    }
  }
  return states;
}

}  // namespace mamp::test
