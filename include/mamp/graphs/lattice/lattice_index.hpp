// A lattice laid out for search. A motion is a fixed step in the state number, so all that is
// stored for a state is a bit for each motion that may leave it, and for each that may enter it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "mamp/graphs/geometry/vicinity.hpp"
#include "mamp/graphs/lattice/floods.hpp"
#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice/motion_masks.hpp"
#include "mamp/graphs/lattice/rough_heuristic.hpp"
#include "mamp/graphs/lattice/wave_table.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/heuristics/backward_search.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class LatticeIndex final : public BaseGraph, public ReverseGraph {
 public:
  using Distance = std::uint32_t;  ///< unless the times need more

  /// A consistent lower bound on the time from one state to any other: the distance at top speed.
  class Guide {
   public:
    Guide(const LatticeIndex& index, StateId from) : index_(index), from_(index.position(from)) {}

    Tick operator()(StateId to) const {
      return index_.floods_.pace().least_time(index_.position(to) - from_);
    }

   private:
    const LatticeIndex& index_;
    Offset from_;
  };

  /// `bare` is the layout's passages without walls.
  LatticeIndex(const LatticeLayout& layout, const Passages& bare, const Closures& closures,
               Budget& budget)
      : LatticeIndex(layout, bare, closures.walls(), budget) {
    if (closures.timed()) note_windows(closures);
  }

  LatticeIndex(const LatticeLayout& layout, const Passages& bare, std::span<const Cell> walls,
               Budget& budget)
      : ReverseGraph(walls),
        layout_(layout),
        modes_(static_cast<StateId>(layout.stands().size())),
        width_(static_cast<StateId>(layout.map().width())),
        height_(static_cast<StateId>(layout.map().height())),
        own_cells_(layout.shared().numerator == 1 && layout.shared().denominator == 1 &&
                   layout.shared().width == layout.map().width() &&
                   layout.shared().height == layout.map().height()),
        bare_(bare),
        walled_(walls.empty() ? nullptr : make_owned<Passages>(layout, walls, budget)),
        passages_(walled_ ? *walled_ : bare),
        payer_{budget},
        floods_(layout, passages_.leaving, payer_) {
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      auto& jumps = entering_.emplace_back();
      for (const std::size_t number : stand.entering) jumps.push_back(jump(layout.moves()[number]));
    }
    for (const LatticeLayout::Move& move : layout.moves()) {
      jumps_.push_back(jump(move));
      sweeps_.push_back(move.sweeps.data());
    }
  }

  void hold_whole_motions() override {
    for (const LatticeLayout::Move& move : layout_.moves()) {
      payer_.budget.check();
      whole_sweeps_.push_back(layout_.whole_sweeps(move));
      sweeps_[whole_sweeps_.size() - 1] = whole_sweeps_.back().data();
      for (const auto& sweeps : whole_sweeps_.back()) {
        payer_.charge.add(sweeps.size() * sizeof(Sweep));
      }
    }
  }

  [[nodiscard]] bool waits_anywhere() const override {
    return std::all_of(layout_.stands().begin(), layout_.stands().end(),
                       [](const LatticeLayout::Stand& stand) { return stand.can_wait; });
  }

  Place place(StateId state) override {
    const auto [base, phase] = anchor(state);
    const LatticeLayout::Stand& stand = layout_.stands()[state % modes_];
    return {base, stand.cells[phase], stand.can_wait};
  }

  void arcs(StateId state, Buffer<Arc>& out) override {
    out.clear();
    const LatticeLayout::Anchor at = anchor(state);
    const std::vector<std::size_t>& leaving = layout_.stands()[state % modes_].leaving;
    passages_.leaving.for_each(
        position(state), state % modes_, leaving, payer_, [&](std::size_t number) {
          out.push_back({state + jumps_[number].step, static_cast<MotionId>(number),
                         jumps_[number].duration, at.base, sweeps_[number][at.phase],
                         jumps_[number].discomfort});
        });
  }

  [[nodiscard]] Tick grain() const override {
    Tick grain = 0;
    for (const LatticeLayout::Move& move : layout_.moves()) {
      grain = common_grain(std::gcd(grain, move.duration), move.offsets);
    }
    return grain;
  }

  [[nodiscard]] bool near_closure(StateId state) const override {
    const Offset at = position(state);
    return closing_.covers(at.x, at.y);
  }

  [[nodiscard]] bool has_discomfort() const override { return layout_.has_discomfort(); }

  Buffer<Rough> rough_heuristics(std::span<const StateId> starts, std::span<const StateId> goals,
                                 double loss, Aim aim) override {
    return flood_roughly(floods_, starts, goals, loss, has_discomfort() ? aim : Aim::quick);
  }

  ReverseGraph& reversed() override { return *this; }

  Owned<ReverseGraph> reversed_with(std::span<const Cell> walls) override {
    return make_owned<LatticeIndex>(layout_, bare_, walls, payer_.budget);
  }

  Owned<Heuristic> heuristic(const Trip& trip) override {
    if (!trip.start && floods_.possible()) return make_owned<WaveTable<>>(floods_, trip);
    return search_backwards(*this, trip, payer_.budget);
  }

  [[nodiscard]] Tick longest_motion() const {
    Tick longest = 0;
    for (const Jump& jump : jumps_) longest = std::max(longest, jump.duration);
    return longest;
  }

  template <class Visit>
  void for_each_predecessor(StateId state, Aim aim, Visit visit) {
    const StateId mode = state % modes_;
    passages_.entering.for_each(
        position(state), mode, entering_[mode], payer_,
        [&](const Jump& jump) { visit(state - jump.step, toll(jump, aim)); });
  }

  [[nodiscard]] Guide guide(StateId from) const { return {*this, from}; }

  [[nodiscard]] Offset position(StateId state) const {
    const StateId at = modes_ == 1 ? state : state / modes_;
    const StateId row = at / width_;
    const StateId layer = row < height_ ? 0 : row / height_;
    return {static_cast<int>(at % width_), static_cast<int>(row - layer * height_),
            static_cast<int>(layer)};
  }

 private:
  struct Jump {
    StateId step;  // modulo 2^32
    Tick duration;
    Tick discomfort;
  };

  /// Walls are left out, as the motions that meet them are.
  void note_windows(const Closures& closures) {
    constexpr int tile = 4;
    int reach = 0;
    for (const LatticeLayout::Move& move : layout_.moves()) {
      for (const Offset offset : move.needs) {
        for (const Offset span : {offset, offset - move.step}) {
          reach = std::max({reach, std::abs(span.x), std::abs(span.y)});
        }
      }
    }
    closing_ = Vicinity(layout_.map().width(), layout_.map().height(), reach, tile);
    Poll poll(payer_.budget);
    for (const Sweep& window : closures.windows()) {
      poll();
      layout_.for_each_map_cell(window.cell, [&](Offset at) { closing_.add(at.x, at.y, poll); });
    }
  }

  [[nodiscard]] Jump jump(const LatticeLayout::Move& move) const {
    return {static_cast<StateId>(layout_.index(move.step, move.to) - move.from), move.duration,
            move.discomfort};
  }

  [[nodiscard]] LatticeLayout::Anchor anchor(StateId state) const {
    return own_cells_ ? LatticeLayout::Anchor{state / modes_, 0} : layout_.anchor(position(state));
  }

  const LatticeLayout& layout_;
  StateId modes_;
  StateId width_;
  StateId height_;
  bool own_cells_;
  const Passages& bare_;
  Owned<Passages> walled_;
  const Passages& passages_;  // one of those two
  MotionMasks::Payer payer_;
  Floods<> floods_;
  Vicinity closing_;                          // of the timed closures, in any layer
  std::vector<Jump> jumps_;                   // by primitive
  Buffer<const std::vector<Sweep>*> sweeps_;  // by primitive, then phase
  std::vector<std::vector<std::vector<Sweep>>> whole_sweeps_;
  std::vector<std::vector<Jump>> entering_;  // by mode, then as Stand::entering
};

}  // namespace mamp::detail
