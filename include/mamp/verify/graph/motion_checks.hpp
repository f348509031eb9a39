// What can be wrong with one motion. Each check gives the cause in words, or nothing.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <iterator>
#include <string>
#include <vector>

#include "mamp/model/graph.hpp"
#include "mamp/verify/graph/cover.hpp"

namespace mamp::detail {

template <class Graph>
std::vector<Cell> listed_cells(const Graph& graph, const StateOf<Graph>& state) {
  std::vector<Cell> cells;
  for (const Cell cell : graph.cells(state)) cells.push_back(cell);
  return cells;
}

template <class Graph>
std::vector<Sweep> listed_sweeps(const Graph& graph, const MotionOf<Graph>& motion) {
  std::vector<Sweep> sweeps;
  for (const Sweep& sweep : graph.sweeps(motion)) sweeps.push_back(sweep);
  return sweeps;
}

/// Plans refer to a motion by its place in `motions(state)`, so even the order must stay.
template <class Graph>
bool repeats_its_motions(const Graph& graph, const StateOf<Graph>& state) {
  auto&& again = graph.motions(state);
  auto twin = std::begin(again);
  for (const MotionOf<Graph>& motion : graph.motions(state)) {
    if (twin == std::end(again)) return false;
    const MotionOf<Graph>& other = *twin;
    if (!(motion.to == other.to) || graph.duration(motion) != graph.duration(other) ||
        listed_sweeps(graph, motion) != listed_sweeps(graph, other)) {
      return false;
    }
    ++twin;
  }
  return twin == std::end(again);
}

inline bool lists(const std::vector<Cell>& cells, Cell wanted) {
  return std::find(cells.begin(), cells.end(), wanted) != cells.end();
}

/// A motion may let go of its start as it takes its end, as on `grid4`, so that another robot can
/// follow. A cell for the edge, which it holds during that `tick` and each motion back holds too,
/// must then keep two robots from swapping. `ends` are the cells of both states.
template <class Graph>
bool holds_an_edge(const Graph& graph, const StateOf<Graph>& from, const MotionOf<Graph>& motion,
                   const std::vector<Cell>& ends, Tick tick) {
  for (const Sweep& sweep : graph.sweeps(motion)) {
    bool edge = sweep.begin <= tick && tick < sweep.end && !lists(ends, sweep.cell);
    if (!edge) continue;
    for (const auto& back : graph.motions(motion.to)) {
      if (!(back.to == from)) continue;
      const std::vector<Sweep> held = listed_sweeps(graph, back);
      edge = edge && std::any_of(held.begin(), held.end(),
                                 [&](const Sweep& any) { return any.cell == sweep.cell; });
    }
    if (edge) return true;
  }
  return false;
}

/// The first time at which the robot is somewhere that the motion does not hold.
template <class Graph>
std::string cover_fault(const Graph& graph, const StateOf<Graph>& from,
                        const MotionOf<Graph>& motion) {
  const auto duration = static_cast<Tick>(graph.duration(motion));
  const std::vector<Sweep> sweeps = listed_sweeps(graph, motion);
  if (std::string fault = timing_fault(duration, sweeps); !fault.empty()) return fault;

  const std::vector<Cell> left = listed_cells(graph, from);
  const std::vector<Cell> entered = listed_cells(graph, motion.to);
  std::vector<Cell> ends = left;
  ends.insert(ends.end(), entered.begin(), entered.end());
  const Cell* cell = HeldCells(sweeps, 0).lacking(left);
  if (cell != nullptr && !(duration == 1 && holds_an_edge(graph, from, motion, ends, 0))) {
    return fmt::format("does not hold cell {}, which it leaves, from tick 0",
                       cell_name(graph, *cell));
  }
  if (const Tick jump = first_jump(sweeps, duration); jump < duration) {
    if (HeldCells(sweeps, jump).empty()) return fmt::format("holds no cell at tick {}", jump);
    return fmt::format("lets go of all its cells as it takes the next, at tick {}", jump);
  }
  if (const Tick jump = direct_jump(sweeps, ends, duration);
      jump < duration && !holds_an_edge(graph, from, motion, ends, jump)) {
    return fmt::format(
        "lets go of its start as it takes its end, at tick {}, and a motion back "
        "holds none of its other cells",
        jump);
  }
  if (entered.empty()) return "ends in a state that holds no cell";
  cell = HeldCells(sweeps, duration - 1).lacking(entered);
  if (cell == nullptr) return {};
  return fmt::format("does not hold cell {}, which it enters, up to its end",
                     cell_name(graph, *cell));
}

/// Where the motion's own members and the hooks say otherwise than `motions(from)`.
template <class Graph>
std::string link_fault([[maybe_unused]] const Graph& graph,
                       [[maybe_unused]] const StateOf<Graph>& from,
                       [[maybe_unused]] const MotionOf<Graph>& motion) {
  if constexpr (requires { requires std::same_as<decltype(motion.from), StateOf<Graph>>; }) {
    if (!(motion.from == from)) return "its member `from` is another state";
  }
  if constexpr (HasPredecessors<Graph>) {
    for (const auto& before : graph.predecessors(motion.to)) {
      if (before == from) return {};
    }
    return "predecessors() of its end leaves out its start";
  } else {
    return {};
  }
}

}  // namespace mamp::detail
