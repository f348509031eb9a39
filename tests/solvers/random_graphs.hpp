// Small random explicit graphs. No expression here or in the other generators draws twice in an
// unspecified order, so a seed means the same under every compiler.
#pragma once

#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/support/random.hpp"

namespace mamp::test {

using detail::Random;

inline bool one_in(int count, Random& random) { return random.below(count) == 0; }

/// States with any cells, and motions with any durations and sweeps.
class Tangle {
 public:
  /// One in `gaps` of the sweeps that a solid body would make is left out.
  Tangle(Random& random, const std::vector<Cell>& cells, Tick longest, int gaps)
      : random_(random), cells_(cells), longest_(longest), gaps_(gaps) {
    for (std::size_t state = 0; state < cells.size(); ++state) {
      std::vector<Cell> held{cells[state]};
      if (one_in(8, random)) held.push_back(cells[(state + 1) % cells.size()]);
      if (one_in(40, random)) held.clear();
      graph.add_state(held, !one_in(5, random));
    }
  }

  void join(std::size_t from, std::size_t to) {
    const Tick duration = 1 + random_.below(longest_);
    const Tick leave = 1 + random_.below(duration);
    const Tick enter = random_.below(duration);
    std::vector<Sweep> sweeps;
    for (const Cell cell : graph.cells(from)) {
      if (!one_in(gaps_, random_)) sweeps.push_back({cell, 0, leave});
    }
    for (const Cell cell : graph.cells(to)) {
      if (!one_in(gaps_, random_)) sweeps.push_back({cell, enter, duration});
    }
    if (one_in(5, random_)) sweeps.push_back({random_.among(cells_), enter, enter + 1});
    graph.add_motion(from, to, duration, sweeps);
  }

  ExplicitGraph graph;

 private:
  Random& random_;
  std::vector<Cell> cells_;
  Tick longest_;
  int gaps_;
};

inline std::vector<Cell> first_cells(std::size_t count) {
  std::vector<Cell> cells(count);
  std::iota(cells.begin(), cells.end(), 0);
  return cells;
}

/// A ring with chords, in which every state can be reached from every other.
inline ExplicitGraph random_ring(Random& random, std::size_t states, Tick longest = 3) {
  Tangle tangle(random, first_cells(states), longest, 10);
  for (std::size_t state = 0; state < states; ++state) {
    tangle.join(state, (state + 1) % states);
    if (!one_in(3, random)) tangle.join((state + 1) % states, state);
    if (one_in(2, random)) tangle.join(state, random.below(states));
  }
  return std::move(tangle.graph);
}

/// A route through the cells in any order, with gaps, short cuts, traps and few ways back.
inline ExplicitGraph random_one_way(Random& random, std::size_t states, Tick longest) {
  std::vector<Cell> cells = first_cells(states);
  random.shuffle(cells.begin(), cells.end());
  Tangle tangle(random, cells, longest, 2 + random.below(6));
  for (std::size_t state = 0; state < states; ++state) {
    const bool last = state + 1 == states;
    if (!one_in(last ? 2 : 8, random)) tangle.join(state, (state + 1) % states);
    if (state > 0 && one_in(6, random)) tangle.join(state, state - 1);
    if (one_in(2, random)) tangle.join(state, random.below(states));
  }
  return std::move(tangle.graph);
}

/// Which places of a site are joined. Place n is cell n.
struct Corridor {
  std::size_t places = 0;
  std::vector<std::pair<std::size_t, std::size_t>> links;
};

/// A line with up to two sidings: bays, spurs two places deep, or passing loops.
inline Corridor random_corridor(Random& random, std::size_t length) {
  Corridor corridor{length, {}};
  for (std::size_t place = 1; place < length; ++place) {
    corridor.links.emplace_back(place - 1, place);
  }
  for (int sidings = one_in(10, random) ? 0 : 1 + random.below(2); sidings > 0; --sidings) {
    const std::size_t mouth = 1 + random.below(length - 2);
    const std::size_t siding = corridor.places++;
    corridor.links.emplace_back(mouth, siding);
    const int kind = random.below(4);
    if (kind == 0) corridor.links.emplace_back(siding, corridor.places++);
    if (kind == 1) corridor.links.emplace_back(siding, mouth + 1);
  }
  return corridor;
}

/// A solid robot in a corridor, so that none can pass through another. A few links are one-way.
inline ExplicitGraph random_driver(Random& random, const Corridor& corridor, Tick longest) {
  ExplicitGraph graph;
  for (const Cell cell : first_cells(corridor.places)) graph.add_state({cell}, !one_in(12, random));
  const Tick pace = 1 + random.below(longest);
  const bool may_follow = one_in(2, random);
  auto lane = static_cast<Cell>(corridor.places);
  for (const auto& [a, b] : corridor.links) {
    const Tick duration = one_in(5, random) ? 1 + random.below(longest) : pace;
    for (const auto& [from, to] : {std::pair{a, b}, std::pair{b, a}}) {
      if (one_in(25, random)) continue;
      std::vector<Sweep> sweeps{{lane, 0, duration}, {static_cast<Cell>(to), 0, duration}};
      const Tick leave = may_follow ? duration / 2 : duration;
      if (leave > 0) sweeps.push_back({static_cast<Cell>(from), 0, leave});
      graph.add_motion(from, to, duration, sweeps);
    }
    ++lane;
  }
  return graph;
}

/// The graph with its times multiplied by `factor`, and its cells' numbers by `spacing`.
inline ExplicitGraph stretched(const ExplicitGraph& graph, Tick factor, Cell spacing) {
  ExplicitGraph copy;
  for (std::size_t state = 0; state < graph.state_count(); ++state) {
    std::vector<Cell> cells = graph.cells(state);
    for (Cell& cell : cells) cell *= spacing;
    copy.add_state(cells, graph.can_wait(state));
  }
  for (std::size_t state = 0; state < graph.state_count(); ++state) {
    for (const ExplicitGraph::Motion& motion : graph.motions(state)) {
      std::vector<Sweep> sweeps = graph.sweeps(motion);
      for (Sweep& sweep : sweeps) {
        sweep = {sweep.cell * spacing, sweep.begin * factor, sweep.end * factor};
      }
      copy.add_motion(state, motion.to, graph.duration(motion) * factor, sweeps);
    }
  }
  return copy;
}

}  // namespace mamp::test
