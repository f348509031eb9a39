// What the planners ask of a robot type. It needs no base class:
//
//   struct Forklift {
//     using State = ...;    // equality, and a hash: std::hash, or `hash(state)` here
//     using Motion = ...;   // has a member `to`, the State it ends in
//     auto cells(const State&) const;      // a range of Cell, held while standing there
//     auto motions(const State&) const;    // a range of Motion, the same on every call
//     Tick duration(const Motion&) const;  // above 0
//     auto sweeps(const Motion&) const;    // a range of Sweep, within [0, duration)
//   };
//
// The optional hooks are the concepts in `detail` below; docs/robots.md says when each pays.
// `validate_graph` checks what the compiler cannot, such as that the sweeps cover the robot.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <iterator>
#include <string>
#include <vector>

#include "mamp/model/cell.hpp"

namespace mamp {
namespace detail {

template <class Range, class Value>
concept RangeOf = requires(Range& range) {
  { *std::begin(range) } -> std::convertible_to<Value>;
  std::end(range);
};

template <class G>
using StateOf = typename G::State;
template <class G>
using MotionOf = typename G::Motion;

template <class G>
concept HasTypes = std::copyable<StateOf<G>> && std::copy_constructible<MotionOf<G>>;

template <class G>
concept HasTarget = requires(const MotionOf<G>& motion) {
  { motion.to } -> std::convertible_to<StateOf<G>>;
};

template <class G>
concept HasCells = requires(const G& graph, const StateOf<G>& state) {
  { graph.cells(state) } -> RangeOf<Cell>;
};

template <class G>
concept HasMotions = requires(const G& graph, const StateOf<G>& state) {
  { graph.motions(state) } -> RangeOf<MotionOf<G>>;
};

template <class G>
concept HasDuration = requires(const G& graph, const MotionOf<G>& motion) {
  { +graph.duration(motion) } -> std::integral;
};

template <class G>
concept HasSweeps = requires(const G& graph, const MotionOf<G>& motion) {
  { graph.sweeps(motion) } -> RangeOf<Sweep>;
};

template <class G>
concept HasStdHash = requires(const StateOf<G>& state) {
  std::hash<StateOf<G>>{}(state);
};

template <class G>
concept HasHash = requires(const G& graph, const StateOf<G>& state) {
  { graph.hash(state) } -> std::convertible_to<std::size_t>;
};

/// Hook: each state has its own number below `state_count()`. Replaces the hash.
template <class G>
concept HasIndex = requires(const G& graph, const StateOf<G>& state) {
  { graph.state_count() } -> std::convertible_to<std::size_t>;
  { graph.index(state) } -> std::convertible_to<std::size_t>;
};

/// Hook: every state with a motion to this one. The graph is then explored only as needed.
template <class G>
concept HasPredecessors = requires(const G& graph, const StateOf<G>& state) {
  { graph.predecessors(state) } -> RangeOf<StateOf<G>>;
};

/// Hook: never more than the travel time between two states. Replaces the exact tables.
template <class G>
concept HasHeuristic = requires(const G& graph, const StateOf<G>& state) {
  { graph.heuristic(state, state) } -> std::convertible_to<Tick>;
};

/// Hook: whether the robot can stand still in a state. Without it, it always can.
template <class G>
concept HasCanWait = requires(const G& graph, const StateOf<G>& state) {
  { graph.can_wait(state) } -> std::convertible_to<bool>;
};

/// Hook: the robot can brake to a halt anywhere on its path. This is the state at rest in which it
/// then is, if it halts at the end of a motion.
template <class G>
concept HasHalted = requires(const G& graph, const StateOf<G>& state) {
  { graph.halted(state) } -> std::convertible_to<StateOf<G>>;
};

/// Hook: the delay that calm paths accept to do without a motion. It is no part of the cost.
template <class G>
concept HasDiscomfort = requires(const G& graph, const MotionOf<G>& motion) {
  { +graph.discomfort(motion) } -> std::integral;
};

/// Hook: whether a state exists. A start or goal that does not is refused.
template <class G>
concept HasContains = requires(const G& graph, const StateOf<G>& state) {
  { graph.contains(state) } -> std::convertible_to<bool>;
};

/// Hook: how messages name a cell.
template <class G>
concept HasCellName = requires(const G& graph, Cell cell) {
  { graph.cell_name(cell) } -> std::convertible_to<std::string>;
};

/// Hook: in words, what the cell numbers and ticks mean. A problem refuses graphs that disagree.
template <class G>
concept HasCellSpace = requires(const G& graph) {
  { graph.cell_space() } -> std::convertible_to<std::string>;
};

template <class G>
concept CanLookUpStates = HasStdHash<G> || HasHash<G> || HasIndex<G>;

}  // namespace detail

template <class G>
concept MotionGraph = detail::HasTypes<G> && std::equality_comparable<detail::StateOf<G>> &&
    detail::CanLookUpStates<G> && detail::HasTarget<G> && detail::HasCells<G> &&
    detail::HasMotions<G> && detail::HasDuration<G> && detail::HasSweeps<G>;

namespace detail {

/// MotionGraph again, as one short compiler message for each thing that is missing.
template <class G>
constexpr bool check_graph() {
  static_assert(HasTypes<G>, "mamp: the graph needs copyable member types `State` and `Motion`");
  if constexpr (HasTypes<G>) {
    static_assert(std::equality_comparable<StateOf<G>>, "mamp: State needs `operator==`");
    static_assert(CanLookUpStates<G>,
                  "mamp: State needs std::hash, or the graph `size_t hash(const State&) const`");
    static_assert(HasTarget<G>, "mamp: Motion needs a member `to`, the State it ends in");
    static_assert(HasCells<G>,
                  "mamp: the graph needs `cells(const State&) const`, giving a range of Cell");
    static_assert(HasMotions<G>,
                  "mamp: the graph needs `motions(const State&) const`, giving a range of Motion");
    static_assert(HasDuration<G>,
                  "mamp: the graph needs `duration(const Motion&) const`, giving whole ticks");
    static_assert(HasSweeps<G>,
                  "mamp: the graph needs `sweeps(const Motion&) const`, giving a range of Sweep");
    // A hook that is nearly right must not be ignored in silence.
    static_assert(
        HasCanWait<G> || !requires(G & graph, StateOf<G> & state) { graph.can_wait(state); },
        "mamp: the hook must be `bool can_wait(const State&) const`");
    static_assert(
        HasHalted<G> || !requires(G & graph, StateOf<G> & state) { graph.halted(state); },
        "mamp: the hook must be `State halted(const State&) const`");
    static_assert(
        HasHeuristic<G> ||
            !requires(G & graph, StateOf<G> & state) { graph.heuristic(state, state); },
        "mamp: the hook must be `Tick heuristic(const State&, const State&) const`");
    static_assert(
        HasPredecessors<G> ||
            !requires(G & graph, StateOf<G> & state) { graph.predecessors(state); },
        "mamp: the hook must be `predecessors(const State&) const`, giving States");
    static_assert(
        HasDiscomfort<G> ||
            !requires(G & graph, MotionOf<G> & motion) { graph.discomfort(motion); },
        "mamp: the hook must be `Tick discomfort(const Motion&) const`, giving whole ticks");
  }
  return true;
}

template <class G>
std::vector<Cell> cells_of(const G& graph, const StateOf<G>& state) {
  std::vector<Cell> cells;
  for (const Cell cell : graph.cells(state)) cells.push_back(cell);
  return cells;
}

template <class G>
bool can_wait(const G& graph, const StateOf<G>& state) {
  if constexpr (HasCanWait<G>) {
    return graph.can_wait(state);
  } else {
    return true;
  }
}

/// Whether a robot that runs late, or waits for one that does, can be kept in this state.
template <class G>
bool can_halt(const G& graph, const StateOf<G>& state) {
  return HasHalted<G> || can_wait(graph, state);
}

template <class G>
Tick discomfort(const G& graph, const MotionOf<G>& motion) {
  if constexpr (HasDiscomfort<G>) {
    return static_cast<Tick>(graph.discomfort(motion));
  } else {
    return 0;
  }
}

template <class G>
bool has_state(const G& graph, const StateOf<G>& state) {
  if constexpr (HasContains<G>) {
    return graph.contains(state);
  } else {
    return true;
  }
}

template <class G>
std::string cell_name(const G& graph, Cell cell) {
  if constexpr (HasCellName<G>) {
    return graph.cell_name(cell);
  } else {
    return phrase({cell});
  }
}

/// A state need not be printable, so messages name it by its first cell unless it is a number.
template <class G>
std::string state_name(const G& graph, const StateOf<G>& state) {
  if constexpr (std::integral<StateOf<G>>) {
    return "state " + std::to_string(state);
  } else {
    auto&& cells = graph.cells(state);
    const auto first = std::begin(cells);
    if (first == std::end(cells)) return "a state without cells";
    return phrase({"the state in cell ", cell_name(graph, *first)});
  }
}

/// `number` is the motion's place in `motions(from)`.
template <class G>
std::string motion_name(const G& graph, const StateOf<G>& from, std::size_t number,
                        const MotionOf<G>& motion) {
  return phrase(
      {"motions()[", number, "] from ", state_name(graph, from), " to ",
       has_state(graph, motion.to) ? state_name(graph, motion.to) : "no state of the graph"});
}

}  // namespace detail
}  // namespace mamp
