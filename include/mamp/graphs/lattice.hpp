// A state lattice (Pivtoraiko, Knepper and Kelly, 2009): primitives repeated at every position.
//
// State      has `int` members x, y and, in three dimensions, z, and equality. Whatever else it has
//            (heading, velocity, load) is its mode.
// Primitive  has the members of mamp::Primitive, and any others.
#pragma once

#include <fmt/format.h>

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/model/plan.hpp"  // programs may count on getting these four from here
#include "mamp/model/problem.hpp"
#include "mamp/model/result.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp {
namespace detail {

template <class State>
concept HasXY = requires(State state) {
  state.x = 0;
  state.y = 0;
};

template <class State>
concept HasZ = requires(State state) {
  state.z = 0;
};

template <class State>
Offset position_of(const State& state) {
  if constexpr (HasZ<State>) {
    return {state.x, state.y, state.z};
  } else {
    return {state.x, state.y, 0};
  }
}

template <class State>
State moved_to(State state, Offset position) {
  state.x = position.x;
  state.y = position.y;
  if constexpr (HasZ<State>) state.z = position.z;
  return state;
}

struct Passages;

/// Serves all copies of a lattice, and all their solves.
struct SharedLayout {
  const LatticeLayout& layout;
  const Passages& passages;
};

MAMP_LAZY std::shared_ptr<const SharedLayout> share_layout(
    Occupancy map, int layers, std::vector<LatticeLayout::Stand> stands,
    std::vector<LatticeLayout::Move> moves, const std::optional<SharedCells>& shared);

template <class LatticeType>
class IndexedLattice;

}  // namespace detail

template <class StateType, class PrimitiveType = Primitive<StateType>>
class Lattice {
  static_assert(std::equality_comparable<StateType> && detail::HasXY<StateType>,
                "mamp: a lattice's State needs `int` members `x` and `y`, and `operator==`");

 public:
  using State = StateType;

  struct Motion {
    State from;
    State to;
    std::size_t primitive = 0;  ///< its place in `primitives()`
  };

  /// A motion exists wherever it sweeps no blocked cell and stays on the map. `traits` are none,
  /// or one for each primitive.
  Lattice(Occupancy map, std::vector<Mode<State>> modes, std::vector<PrimitiveType> primitives,
          const std::optional<SharedCells>& shared = {}, std::vector<PrimitiveTraits> traits = {})
      : modes_(std::move(modes)),
        primitives_(std::move(primitives)),
        traits_(std::move(traits)),
        shared_(lay_out(std::move(map), shared)) {}

  [[nodiscard]] const Occupancy& occupancy() const { return layout().map(); }
  [[nodiscard]] const std::vector<Mode<State>>& modes() const { return modes_; }
  [[nodiscard]] const std::vector<PrimitiveType>& primitives() const { return primitives_; }
  [[nodiscard]] const std::vector<PrimitiveTraits>& traits() const { return traits_; }

  /// The states that fit at a position: the goal set for "any heading".
  [[nodiscard]] std::vector<State> states_at(int x, int y, int z = 0) const {
    std::vector<State> states;
    for (const Mode<State>& mode : modes_) {
      const State state = detail::moved_to(mode.state, {x, y, z});
      if (contains(state)) states.push_back(state);
    }
    return states;
  }

  [[nodiscard]] bool contains(const State& state) const {
    const std::size_t mode = find_mode(state);
    return mode < modes_.size() && layout().fits(detail::position_of(state), modes_[mode].cells);
  }

  [[nodiscard]] std::vector<Cell> cells(const State& state) const {
    const auto [base, phase] = anchor(state);
    std::vector<Cell> held = layout().stands()[mode_of(state)].cells[phase];
    for (Cell& cell : held) cell += base;
    return held;
  }

  [[nodiscard]] std::vector<Motion> motions(const State& state) const {
    const std::vector<std::size_t>& leaving = layout().stands()[mode_of(state)].leaving;
    std::vector<Motion> found;
    found.reserve(leaving.size());
    for (const std::size_t number : leaving) {
      if (layout().allows(detail::position_of(state), layout().moves()[number])) {
        found.push_back(motion(state, number));
      }
    }
    return found;
  }

  [[nodiscard]] Tick duration(const Motion& motion) const {
    return layout().moves().at(motion.primitive).duration;
  }

  [[nodiscard]] std::vector<Sweep> sweeps(const Motion& motion) const {
    const auto [base, phase] = anchor(motion.from);
    std::vector<Sweep> swept = layout().moves().at(motion.primitive).sweeps[phase];
    for (Sweep& sweep : swept) sweep.cell += base;
    return swept;
  }

  [[nodiscard]] Tick discomfort(const Motion& motion) const {
    return layout().moves().at(motion.primitive).discomfort;
  }

  [[nodiscard]] bool can_wait(const State& state) const { return modes_[mode_of(state)].can_wait; }

  [[nodiscard]] std::size_t state_count() const { return layout().state_count(); }

  [[nodiscard]] std::size_t index(const State& state) const {
    return layout().index(detail::position_of(state), mode_of(state));
  }

  [[nodiscard]] std::string cell_name(Cell cell) const {
    const SharedCells& grid = layout().shared();
    const Cell row = cell / grid.width;
    const std::string layer = detail::HasZ<State> ? fmt::format(", {}", row / grid.height) : "";
    return fmt::format("({}, {}{})", cell % grid.width, row % grid.height, layer);
  }

 private:
  template <class LatticeType>
  friend class detail::IndexedLattice;

  using Layout = detail::LatticeLayout;

  [[nodiscard]] const Layout& layout() const { return shared_->layout; }

  [[nodiscard]] std::size_t find_mode(const State& state) const {
    const Offset position = detail::position_of(state);
    std::size_t mode = 0;
    while (mode < modes_.size() && !(detail::moved_to(modes_[mode].state, position) == state)) {
      ++mode;
    }
    return mode;
  }

  [[nodiscard]] std::size_t mode_of(const State& state, const char* place = "state") const {
    const std::size_t mode = find_mode(state);
    if (mode == modes_.size()) throw Error(place, "its mode is not among the lattice's modes");
    return mode;
  }

  [[nodiscard]] Layout::Anchor anchor(const State& state) const {
    const Offset position = detail::position_of(state);
    if (!layout().fits(position, {})) throw Error("state", "is off the map");
    return layout().anchor(position);
  }

  [[nodiscard]] Motion motion(const State& from, std::size_t number) const {
    using detail::operator+;
    const Layout::Move& move = layout().moves()[number];
    const Offset end = detail::position_of(from) + move.step;
    return {from, detail::moved_to(modes_[move.to].state, end), number};
  }

  [[nodiscard]] std::shared_ptr<const detail::SharedLayout> lay_out(
      Occupancy map, const std::optional<SharedCells>& shared) const {
    using detail::operator-;
    std::vector<Layout::Stand> stands;
    for (const Mode<State>& mode : modes_) {
      if (mode_of(mode.state) != stands.size()) {
        throw Error("mode " + std::to_string(stands.size()), "repeats an earlier mode");
      }
      stands.push_back({mode.cells, mode.can_wait});
    }
    std::vector<Layout::Move> moves;
    for (const PrimitiveType& primitive : primitives_) {
      const std::string place = "primitive " + std::to_string(moves.size());
      moves.push_back({mode_of(primitive.from, place.c_str()),
                       mode_of(primitive.to, place.c_str()),
                       detail::position_of(primitive.to) - detail::position_of(primitive.from),
                       primitive.duration,
                       {std::begin(primitive.sweeps), std::end(primitive.sweeps)}});
    }
    if (!traits_.empty() && traits_.size() != moves.size()) {
      throw Error("traits",
                  fmt::format("there are {} for {} primitives", traits_.size(), moves.size()));
    }
    for (std::size_t i = 0; i < traits_.size(); ++i) {
      moves[i].needs = traits_[i].needs_free;
      moves[i].discomfort = traits_[i].discomfort;
    }
    const int layers = detail::HasZ<State> ? map.depth() : 1;
    return detail::share_layout(std::move(map), layers, std::move(stands), std::move(moves),
                                shared);
  }

  std::vector<Mode<State>> modes_;
  std::vector<PrimitiveType> primitives_;
  std::vector<PrimitiveTraits> traits_;
  std::shared_ptr<const detail::SharedLayout> shared_;
};

namespace detail {

MAMP_LAZY Owned<BaseGraph> index_lattice(const LatticeLayout& layout, const Passages& passages,
                                         const Closures& closures, Budget& budget);

/// Translates between a lattice's states and its LatticeIndex. A class derived from Lattice gets
/// this form only if it asks, by specializing IndexedForm: it may have changed the motions.
template <class LatticeType>
class IndexedLattice {
 public:
  using State = typename LatticeType::State;

  IndexedLattice(const LatticeType& lattice, Budget& /*budget*/) : lattice_(lattice) {}

  Owned<BaseGraph> index(const Closures& closures, Budget& budget) const {
    return index_lattice(lattice_.layout(), lattice_.shared_->passages, closures, budget);
  }

  [[nodiscard]] StateId id(const State& state) const {
    return static_cast<StateId>(lattice_.index(state));
  }

  [[nodiscard]] State state(StateId id) const {
    const auto at = static_cast<Cell>(id / lattice_.modes().size());
    const Cell width = lattice_.occupancy().width();
    const Cell height = lattice_.occupancy().height();
    return moved_to(lattice_.modes()[id % lattice_.modes().size()].state,
                    {static_cast<int>(at % width), static_cast<int>(at / width % height),
                     static_cast<int>(at / width / height)});
  }

  [[nodiscard]] typename LatticeType::Motion motion(const State& from, MotionId motion) const {
    return lattice_.motion(from, motion);
  }

 private:
  const LatticeType& lattice_;
};

template <class State, class PrimitiveType>
struct IndexedForm<Lattice<State, PrimitiveType>> {
  using Type = IndexedLattice<Lattice<State, PrimitiveType>>;
};

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/lattice.hpp"
#endif
