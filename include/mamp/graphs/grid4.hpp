// Classic multi-agent pathfinding as a lattice: one tick a step, vertex and swap conflicts.
//
// A move holds its target cell, and a cell that stands for the undirected edge. So tick t stands
// for where an agent is at time t + 1, and one agent may follow another.
#pragma once

#include <vector>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp {

struct GridState {
  int x = 0;
  int y = 0;

  bool operator==(const GridState&) const = default;
};

using Grid4 = Lattice<GridState>;

/// `grid4(map.occupancy)` with zones, of which it knows `direction` and `keep_out`. Its speed is
/// one cell a second, and cannot be lowered.
MAMP_LAZY Grid4 grid4(const Map& map, const std::vector<Zone>& zones);

/// The primitives are +x, +y, -x, -y. The square (x, y) is the cell `map.cell(x, y)`.
MAMP_LAZY Grid4 grid4(const Occupancy& map);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/grid4.hpp"
#endif
