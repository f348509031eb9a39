// Classic multi-agent pathfinding as a lattice: one tick a step, vertex and swap conflicts.
//
// A move holds its target cell, and a cell that stands for the undirected edge. So tick t stands
// for where an agent is at time t + 1, and one agent may follow another.
#pragma once

#include <utility>

#include "mamp/graphs/lattice.hpp"

namespace mamp {

struct GridState {
  int x = 0;
  int y = 0;

  bool operator==(const GridState&) const = default;
};

using Grid4 = Lattice<GridState>;

/// The primitives are +x, +y, -x, -y. The square (x, y) is the cell `map.cell(x, y)`.
inline Grid4 grid4(const Occupancy& map) {
  // Layer 0 holds the squares, layer 1 the edges towards +x, and layer 2 those towards +y.
  Occupancy layers(map.width(), map.height(), 3);
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      if (map.blocked(x, y)) layers.block(x, y);
    }
  }
  const auto move = [](int x, int y, Offset edge) {
    return Primitive<GridState>{{}, {x, y}, 1, {{{x, y, 0}, 0, 1}, {edge, 0, 1}}};
  };
  return {std::move(layers),
          {Mode<GridState>{}},
          {move(1, 0, {0, 0, 1}), move(0, 1, {0, 0, 2}), move(-1, 0, {-1, 0, 1}),
           move(0, -1, {0, -1, 2})}};
}

}  // namespace mamp
