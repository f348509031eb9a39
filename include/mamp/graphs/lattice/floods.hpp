// Runs a lattice's wavefronts: in which unit, how far, and on any number of threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice/pace.hpp"
#include "mamp/graphs/lattice/wavefront.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class Floods {
 public:
  /// The share of its time that a way may lose to rounding, unless a caller asks for less.
  static constexpr double most_loss = 1.0 / 16;

  struct Order {
    /// How far it goes beyond the starts; see `horizon`. Nothing: just to them.
    std::optional<std::size_t> level{};
    Aim aim = Aim::quick;
    std::span<const Offset> only{};  ///< see Wavefront::begin
    double loss = most_loss;
  };

  Floods(const LatticeLayout& layout, const MotionMasks& leaving, MotionMasks::Payer& payer)
      : layout_(layout),
        leaving_(leaving),
        payer_(payer),
        pace_(layout),
        modes_(static_cast<StateId>(layout.stands().size())),
        width_(static_cast<StateId>(layout.map().width())) {
    for (const LatticeLayout::Move& move : layout.moves()) {
      step_ = std::min(step_, move.duration);
      exact_unit_ = std::gcd(exact_unit_, std::gcd(move.duration, move.discomfort));
    }
  }

  [[nodiscard]] bool possible() const { return layout_.layers() == 1 && exact_unit_ > 0; }

  [[nodiscard]] Budget& budget() const { return payer_.budget; }
  [[nodiscard]] const LatticeLayout& layout() const { return layout_; }
  [[nodiscard]] const Pace& pace() const { return pace_; }

  [[nodiscard]] Wavefront<> new_wavefront() const { return {layout_, leaving_, payer_}; }

  /// The largest that rounds a way's time down by no more than this share.
  [[nodiscard]] Tick rough_unit(double loss = most_loss) const {
    return std::max(static_cast<Tick>(static_cast<double>(step_) * std::min(loss, most_loss)),
                    exact_unit_);
  }

  [[nodiscard]] Spot spot(StateId state) const {
    const StateId at = state / modes_;
    return {{static_cast<int>(at % width_), static_cast<int>(at / width_)}, state % modes_};
  }

  /// How far a flood goes for a trip: it leaves room for a detour, four times longer at each level.
  [[nodiscard]] Tick horizon(Tick trip, std::size_t level) const {
    Tick detour = trip / 32 + 4 * step_;
    for (; level > 0 && detour < max_tick; --level) detour *= 4;
    return level > 0 ? forever : std::min(trip + detour, forever);
  }

  /// Room for what the heuristics keep, until the solve ends.
  template <class T>
  T* allocate(std::size_t count) {
    const std::scoped_lock lock(mutex_);
    return kept_.allocate<T>(count);
  }

  /// Floods from the goals to each start's horizon, and calls `use` with the wavefront. It misses
  /// starts that have no way, or only one too long for 16 bits to measure within its `loss`.
  template <class Use>
  void flood(std::span<const StateId> starts, std::span<const StateId> goals, const Order& order,
             Use use) {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) idle_.push_back(make_owned<Wavefront<>>(layout_, leaving_, payer_));
    Owned<Wavefront<>> front = std::move(idle_.back());
    idle_.pop_back();
    lock.unlock();
    run(*front, starts, goals, order);
    use(*front);
    lock.lock();
    idle_.push_back(std::move(front));
  }

 private:
  static constexpr Tick usual_winding = 3;  // a way's length over the straight line's
  static constexpr Tick spare_steps = 64;

  [[nodiscard]] Box box_round(std::span<const StateId> states) const {
    Box box{spot(states.front()).at};
    for (const StateId state : states) box.add(spot(state).at);
    return box;
  }

  void run(Wavefront<>& front, std::span<const StateId> starts, std::span<const StateId> goals,
           const Order& order) const {
    const Box from = box_round(starts);
    const Box to = box_round(goals);
    Tick straight = 0;
    for (const StateId start : starts) {
      straight = std::max(straight, pace_.least_time(to.gap_to({spot(start).at})));
    }
    const Tick coarsest = rough_unit(order.loss);
    const Tick likely = (usual_winding * straight + spare_steps * step_) / at_goal + 1;
    Poll poll(payer_.budget);
    for (Tick unit = std::max(likely, exact_unit_);; unit *= 2) {
      front.begin(from, std::min(unit, coarsest), order.aim, order.only);
      for (const StateId goal : goals) {
        poll();
        front.add_goal(spot(goal));
      }
      if (reach_all(front, starts, order.level) || !front.deep() || unit >= coarsest) return;
    }
  }

  bool reach_all(Wavefront<>& front, std::span<const StateId> starts,
                 std::optional<std::size_t> level) const {
    bool all = true;
    for (const StateId start : starts) {
      const auto far_enough = [&] {
        const Tick trip = front.time_from(spot(start));
        return level ? horizon(trip, *level) : trip;
      };
      while (front.horizon() < far_enough()) front.advance();
      all = all && front.time_from(spot(start)) < forever;
    }
    return all;
  }

  const LatticeLayout& layout_;
  const MotionMasks& leaving_;
  MotionMasks::Payer& payer_;
  Pace pace_;
  StateId modes_;
  StateId width_;
  Tick step_ = max_tick;  // the shortest motion
  Tick exact_unit_ = 0;   // the largest that rounds no duration
  std::mutex mutex_;
  Arena kept_{payer_.budget, Arena::Size::large};
  Buffer<Owned<Wavefront<>>> idle_;
};

}  // namespace mamp::detail
