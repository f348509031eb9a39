// A lattice laid out for search. A motion is a fixed step in the state number, so all that is
// stored for a state is a bit for each motion that may leave it, and for each that may enter it.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "mamp/graphs/lattice/closure_reach.hpp"
#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice/motion_masks.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/model/indexed_graph.hpp"

namespace mamp::detail {

class LatticeIndex : public IndexedGraph {
 public:
  using Ways = LatticeIndex;
  using Distance = std::uint32_t;  ///< unless the times need more

  /// A consistent lower bound on the time from one state to any other: the distance at top speed.
  class Guide {
   public:
    Guide(const LatticeIndex& index, StateId from) : index_(index), from_(index.position(from)) {}

    Tick operator()(StateId to) const {
      const Offset step = index_.position(to) - from_;
      double ticks = taxicab_length(step) * index_.taxicab_pace_;
      if (index_.straight_pace_ > index_.taxicab_pace_) {  // else no motion is diagonal
        ticks = std::max(ticks, straight_length(step) * index_.straight_pace_);
      }
      return static_cast<Tick>(std::min(ticks, double{2 * max_tick}));
    }

   private:
    const LatticeIndex& index_;
    Offset from_;
  };

  /// The same lattice with other walls.
  LatticeIndex(const LatticeIndex& other, std::span<const Cell> walls, Budget& budget)
      : LatticeIndex(other.layout_, walls, budget) {}

  LatticeIndex(const LatticeLayout& layout, const Closures& closures, Budget& budget)
      : LatticeIndex(layout, closures.walls(), budget) {
    closure_reach_ = ClosureReach(layout, closures, budget);
  }

  LatticeIndex(const LatticeLayout& layout, std::span<const Cell> walls, Budget& budget)
      : layout_(layout),
        modes_(static_cast<StateId>(layout.stands().size())),
        width_(static_cast<StateId>(layout.map().width())),
        height_(static_cast<StateId>(layout.map().height())),
        own_cells_(layout.shared().numerator == 1 && layout.shared().denominator == 1 &&
                   layout.shared().width == layout.map().width() &&
                   layout.shared().height == layout.map().height()),
        masks_(layout, walls, budget) {
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      auto& jumps = entering_.emplace_back();
      for (const std::size_t number : stand.entering) jumps.push_back(jump(layout.moves()[number]));
    }
    for (const LatticeLayout::Move& move : layout.moves()) jumps_.push_back(jump(move));
    measure_paces();
  }

  Place place(StateId state) final {
    const auto [base, phase] = anchor(state);
    const LatticeLayout::Stand& stand = layout_.stands()[state % modes_];
    return {base, stand.cells[phase], stand.can_wait};
  }

  void arcs(StateId state, Buffer<Arc>& out) final {
    out.clear();
    const LatticeLayout::Anchor at = anchor(state);
    const std::vector<std::size_t>& leaving = layout_.stands()[state % modes_].leaving;
    masks_.for_each_leaving(state, [&](std::size_t rank) {
      const std::size_t number = leaving[rank];
      out.push_back({state + jumps_[number].step, static_cast<MotionId>(number),
                     jumps_[number].duration, at.base, layout_.moves()[number].sweeps[at.phase]});
    });
  }

  [[nodiscard]] Tick grain() const final {
    Tick grain = 0;
    for (const LatticeLayout::Move& move : layout_.moves()) {
      grain = common_grain(std::gcd(grain, move.duration), move.offsets);
    }
    return grain;
  }

  [[nodiscard]] bool near_closure(StateId state) const final {
    return closure_reach_.covers(position(state));
  }

  Ways& ways() { return *this; }

  [[nodiscard]] Tick longest_motion() const {
    Tick longest = 0;
    for (const Jump& jump : jumps_) longest = std::max(longest, jump.duration);
    return longest;
  }

  template <class Visit>
  void for_each_predecessor(StateId state, Visit visit) const {
    const Jump* jumps = entering_[state % modes_].data();
    masks_.for_each_entering(
        state, [&](std::size_t rank) { visit(state - jumps[rank].step, jumps[rank].duration); });
  }

  [[nodiscard]] Guide guide(StateId from) const { return {*this, from}; }
  [[nodiscard]] std::size_t state_count() const { return layout_.state_count(); }

 private:
  struct Jump {
    StateId step;  // modulo 2^32
    Tick duration;
  };

  static double straight_length(Offset step) {
    const double x = step.x;
    const double y = step.y;
    const double z = step.z;
    return std::sqrt(x * x + y * y + z * z);
  }

  static double taxicab_length(Offset step) {
    return std::abs(step.x) + std::abs(step.y) + std::abs(step.z);
  }

  [[nodiscard]] Jump jump(const LatticeLayout::Move& move) const {
    return {static_cast<StateId>(layout_.index(move.step, move.to) - move.from), move.duration};
  }

  [[nodiscard]] Offset position(StateId state) const {
    const StateId at = modes_ == 1 ? state : state / modes_;
    const StateId row = at / width_;
    const StateId layer = row < height_ ? 0 : row / height_;
    return {static_cast<int>(at % width_), static_cast<int>(row - layer * height_),
            static_cast<int>(layer)};
  }

  [[nodiscard]] LatticeLayout::Anchor anchor(StateId state) const {
    return own_cells_ ? LatticeLayout::Anchor{state / modes_, 0} : layout_.anchor(position(state));
  }

  void measure_paces() {
    for (const LatticeLayout::Move& move : layout_.moves()) {
      if (move.step == Offset{}) continue;
      const auto duration = static_cast<double>(move.duration);
      straight_pace_ = std::min(straight_pace_, duration / straight_length(move.step));
      taxicab_pace_ = std::min(taxicab_pace_, duration / taxicab_length(move.step));
    }
    // Shaved, so that rounding noise cannot make the guide inconsistent. Whole paces have none.
    constexpr double shave = 1 - 1e-6;
    straight_pace_ *= shave;
    if (taxicab_pace_ != std::floor(taxicab_pace_)) taxicab_pace_ *= shave;
  }

  const LatticeLayout& layout_;
  StateId modes_;
  StateId width_;
  StateId height_;
  bool own_cells_;
  MotionMasks masks_;
  ClosureReach closure_reach_;
  std::vector<Jump> jumps_;                  // by primitive
  std::vector<std::vector<Jump>> entering_;  // by mode, then as Stand::entering
  double straight_pace_ = max_tick;          // ticks a cell, at best
  double taxicab_pace_ = max_tick;
};

}  // namespace mamp::detail
