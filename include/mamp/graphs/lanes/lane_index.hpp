// A roadmap laid out for search. The heuristics need no cells, and a state's own are worked out
// when a search first comes there. Any number of threads may ask.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "mamp/graphs/geometry/vicinity.hpp"
#include "mamp/graphs/lanes/lane_network.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/heuristics/backward_search.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class LaneIndex final : public BaseGraph {
 public:
  class Reversed final : public ReverseGraph {
   public:
    using Distance = std::uint32_t;  ///< unless the times need more

    /// A consistent lower bound on the time from one state to any other: the distance at top speed.
    struct Guide {
      const LaneNetwork& network;
      Point from;
      double ticks_per_unit;

      Tick operator()(StateId to) const {
        const Point way = point_of(network.place(to).pose) - from;
        return static_cast<Tick>(
            std::min(std::sqrt(dot(way, way)) * ticks_per_unit, static_cast<double>(max_tick)));
      }
    };

    Reversed(LaneIndex& index, std::span<const Cell> walls)
        : ReverseGraph(walls), index_(index), vicinity_(index.new_vicinity()) {
      Poll poll(index.budget_);
      for (const Cell wall : walls) index.add_to(vicinity_, wall, poll);
    }

    Owned<Heuristic> heuristic(const Trip& trip) override {
      return search_backwards(*this, trip, index_.budget_);
    }

    template <class Visit>
    void for_each_predecessor(StateId state, Aim aim, Visit visit) {
      for (const LaneNetwork::Id number : index_.network_.entering(state)) {
        const LaneNetwork::Motion& motion = index_.network_.motions()[number];
        if (!is_walled(motion.from, number)) visit(motion.from, toll(motion, aim));
      }
    }

    [[nodiscard]] Guide guide(StateId from) const {
      const LaneNetwork& network = index_.network_;
      const double ticks = static_cast<double>(network.ticks_per_second()) / network.robot().speed;
      return {network, point_of(network.place(from).pose), ticks * (1 - 1e-5)};
    }

    [[nodiscard]] Tick longest_motion() const { return index_.longest_motion_; }

    [[nodiscard]] bool is_walled(StateId from, MotionId motion) const {
      return index_.is_in(vicinity_, from) &&
             sweeps_any(find_arc(index_.expanded(from).arcs, motion), walls());
    }

   private:
    LaneIndex& index_;
    Vicinity vicinity_;
  };

  LaneIndex(const LaneNetwork& network, const Closures& closures, Budget& budget)
      : network_(network),
        budget_(budget),
        charge_(budget),
        arena_(budget),
        closing_(new_vicinity()),
        reversed_(*this, closures.walls()) {
    charge_.add((network.state_count() + network.layout().places().size()) * sizeof(void*));
    states_ = std::vector<std::atomic<const Expansion*>>(network.state_count());
    places_ =
        std::vector<std::atomic<const std::span<const Cell>*>>(network.layout().places().size());
    Poll poll(budget);
    for (const Sweep& window : closures.windows()) add_to(closing_, window.cell, poll);
    for (const LaneNetwork::Motion& motion : network.motions()) {
      longest_motion_ = std::max(longest_motion_, motion.duration);
    }
  }

  ReverseGraph& reversed() override { return reversed_; }

  Owned<ReverseGraph> reversed_with(std::span<const Cell> walls) override {
    return make_owned<Reversed>(*this, walls);
  }

  Place place(StateId state) override {
    std::atomic<const std::span<const Cell>*>& slot = places_[state / network_.gears()];
    if (slot.load(std::memory_order_acquire) == nullptr) {
      const std::vector<Cell> cells = network_.cells(state);
      const std::scoped_lock lock(mutex_);
      if (slot == nullptr) slot = &arena_.make(arena_.copy(cells));
    }
    return {0, *slot.load(std::memory_order_acquire), state % network_.gears() == 0};
  }

  void arcs(StateId state, Buffer<Arc>& out) override {
    out.assign(expanded(state).arcs);
    out.erase_if([&](const Arc& arc) { return reversed_.is_walled(state, arc.motion); });
  }

  void hold_whole_motions() override { whole_motions_ = true; }

  [[nodiscard]] bool waits_anywhere() const override { return network_.gears() == 1; }
  [[nodiscard]] bool is_committed(StateId state) const override {
    return network_.place(state).node == LaneLayout::none;
  }
  [[nodiscard]] bool is_narrow() const override { return true; }
  [[nodiscard]] bool near_closure(StateId state) const override { return is_in(closing_, state); }
  [[nodiscard]] bool has_discomfort() const override { return network_.robot().reverse; }

 private:
  struct Expansion {
    std::span<const Arc> arcs;
  };

  [[nodiscard]] Vicinity new_vicinity() const {
    const int reach = static_cast<int>(network_.reach()) + 1;
    return {network_.grid().size.width, network_.grid().size.height, reach, reach / 2};
  }

  void add_to(Vicinity& vicinity, Cell cell, Poll& poll) const {
    const auto [width, height] = network_.grid().size;
    poll();
    if (cell < 0 || cell / width >= height) return;
    vicinity.add(static_cast<int>(cell % width), static_cast<int>(cell / width), poll);
  }

  /// A robot's reference point may be off the grid. The edge is then no further from any cell.
  [[nodiscard]] bool is_in(const Vicinity& vicinity, StateId state) const {
    if (vicinity.empty()) return false;
    const CellGrid& grid = network_.grid();
    const Point at = to_grid(grid.origin, grid.cell_size, point_of(network_.place(state).pose));
    return vicinity.covers(static_cast<int>(std::clamp<double>(at.x, 0, grid.size.width - 1)),
                           static_cast<int>(std::clamp<double>(at.y, 0, grid.size.height - 1)));
  }

  const Expansion& expanded(StateId state) {
    if (const Expansion* known = states_[state].load(std::memory_order_acquire)) return *known;
    budget_.check();
    Buffer<Arc> arcs;
    std::vector<std::vector<Sweep>> sweeps;
    for (const LaneNetwork::Id number : network_.leaving(state)) {
      const LaneNetwork::Motion& motion = network_.motions()[number];
      arcs.push_back({motion.to, number, motion.duration, 0, {}, motion.discomfort});
      sweeps.push_back(sweeps_of(motion));
    }
    const std::scoped_lock lock(mutex_);
    if (states_[state] != nullptr) return *states_[state];
    for (std::size_t i = 0; i < arcs.size(); ++i) arcs[i].sweeps = arena_.copy(sweeps[i]);
    return *(states_[state] = &arena_.make(Expansion{arena_.copy(arcs)}));
  }

  std::vector<Sweep> sweeps_of(const LaneNetwork::Motion& motion) {
    std::vector<Sweep> sweeps = network_.sweeps(motion);
    if (whole_motions_) {
      hold_throughout(sweeps, motion.duration, place(motion.from).cells, place(motion.to).cells);
    }
    return sweeps;
  }

  const LaneNetwork& network_;
  Budget& budget_;
  Charge charge_;
  std::mutex mutex_;
  Arena arena_;
  std::vector<std::atomic<const Expansion*>> states_;
  std::vector<std::atomic<const std::span<const Cell>*>> places_;
  Vicinity closing_;  // of the timed closures
  Reversed reversed_;
  Tick longest_motion_ = 0;
  bool whole_motions_ = false;
};

}  // namespace mamp::detail
