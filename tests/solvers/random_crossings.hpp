// Floors on which agents have many equal paths, and most pairs of them collide.
#pragma once

#include <cstddef>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "solvers/random_graphs.hpp"

namespace mamp::test {

struct Trip {
  GridState start;
  GridState goal;
};

struct Crossing {
  Occupancy floor;
  std::vector<Trip> trips;
};

/// The agents start on one diagonal of a room and head for the far corner, so their ways cross in a
/// rectangle that they enter together.
inline Crossing open_crossing(Random& random, std::size_t agents) {
  const int side = agents == 2 ? 4 + random.below(2) : 4;
  Crossing crossing{Occupancy(side, side), {}};
  const int diagonal = agents == 2 ? 1 + random.below(2) : 2;
  const auto distant = [&] { return side - 1 - random.below(2); };
  const auto any = [&] { return 1 + random.below(side - 2); };
  crossing.trips.push_back({{diagonal, 0}, {any(), distant()}});
  crossing.trips.push_back({{0, diagonal}, {distant(), any()}});
  if (agents > 2) crossing.trips.push_back({{1, 1}, {distant(), side - 1}});
  if (side == 5) crossing.floor.block(side - 1, 0);  // the exhaustive search takes 64 cells
  return crossing;
}

/// The agents change rooms through a lane, and there may be a second one.
inline Crossing lane_crossing(Random& random, std::size_t agents) {
  const int room = agents == 2 ? 2 : 1;
  const int width = 2 * room + 1 + random.below(3);
  constexpr int height = 3;
  Crossing crossing{Occupancy(width, height), {}};
  const int last_wall = one_in(3, random) ? 1 : 2;
  for (int x = room; x < width - room; ++x) {
    for (int y = 1; y <= last_wall; ++y) crossing.floor.block(x, y);
  }
  const int first_start = random.below(height);
  const int first_goal = random.below(height);
  for (int i = 0; i < static_cast<int>(agents); ++i) {
    const auto in_room = [&](int which, int row) {
      const int depth = random.below(room);
      return GridState{which % 2 == 0 ? depth : width - 1 - depth, row % height};
    };
    crossing.trips.push_back({in_room(i, first_start + i), in_room(i + 1, first_goal + i)});
  }
  return crossing;
}

}  // namespace mamp::test
