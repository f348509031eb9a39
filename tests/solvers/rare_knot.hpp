// Variations on a problem whose like the other generators draw less than once in 100,000 seeds.
// A parked agent must go round a one-way loop, which two others cross, to let one of them by. On
// coarse times the optimal tree then has nodes whose costs are off the grain.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "solvers/random_graphs.hpp"

namespace mamp::test {

/// An agent whose states hold one cell each, and are named by it.
struct Errand {
  struct Leg {
    std::size_t from = 0;
    std::size_t to = 0;
    Tick duration = 0;
    std::vector<Sweep> sweeps{};
  };

  std::size_t start = 0;
  std::size_t goal = 0;
  std::vector<Leg> legs;
};

struct Knot {
  std::size_t cells = 0;
  std::vector<Errand> errands;
  Sweep window;
};

inline Knot rare_knot() {
  const Errand parked{0,
                      0,
                      {{0, 1, 1},
                       {0, 2, 2, {{2, 1, 2}}},
                       {1, 3, 1},
                       {2, 4, 1, {{4, 0, 1}}},
                       {3, 2, 3, {{2, 2, 3}}},
                       {4, 0, 1, {{0, 0, 1}}}}};
  const Errand longer{4,
                      3,
                      {{4, 2, 2},
                       {2, 5, 1},
                       {5, 0, 2, {{0, 1, 2}, {1, 1, 2}}},
                       {0, 1, 2, {{0, 0, 2}, {1, 0, 2}}},
                       {1, 6, 1},
                       {6, 3, 4}}};
  const Errand shorter{3,
                       2,
                       {{3, 6, 3},
                        {6, 4, 1, {{4, 0, 1}}},
                        {4, 2, 1, {{4, 0, 1}, {2, 0, 1}}},
                        {2, 4, 3, {{2, 0, 1}}}}};
  return {7, {parked, longer, shorter}, {1, 5, 6}};
}

/// The errand's graph, with a few motions that last longer or sweep one more cell.
inline ExplicitGraph varied(Random& random, const Errand& errand, std::size_t cells) {
  ExplicitGraph graph;
  for (const Cell cell : first_cells(cells)) graph.add_state({cell});
  for (Errand::Leg leg : errand.legs) {
    if (one_in(16, random)) ++leg.duration;
    if (one_in(16, random)) {
      const Tick begin = random.below(leg.duration);
      leg.sweeps.push_back({random.below(static_cast<Cell>(cells)), begin, begin + 1});
    }
    graph.add_motion(leg.from, leg.to, leg.duration, std::move(leg.sweeps));
  }
  return graph;
}

}  // namespace mamp::test
