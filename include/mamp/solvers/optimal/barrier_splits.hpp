// Splits that part two agents on all of their paths at once. They do on any graph what
// rectangle and corridor reasoning do on a grid, and come from the agents' MDDs alone.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "mamp/solvers/constraint_tree.hpp"
#include "mamp/solvers/optimal/mdd.hpp"
#include "mamp/solvers/optimal/mutex_propagation.hpp"
#include "mamp/support/arena.hpp"

namespace mamp::detail {

/// The branches of a split, one for each of two agents. Both are empty if there is no such split.
using Barriers = std::array<std::span<const Constraint>, 2>;

/// A split holds under the rules of its routes, which must cost the least that these allow.
class BarrierSplits {
 public:
  using Routes = std::array<const Route*, 2>;

  /// Keeps the splits in `arena`, and adds its effort to `work`.
  BarrierSplits(Instance& instance, Arena& arena, std::uint64_t& work, Budget& budget)
      : instance_(instance),
        grain_(instance.grain),
        arena_(arena),
        work_(work),
        budget_(budget),
        traffic_(instance.closures, instance.margin, budget),
        mdds_{Mdd(grain_, budget), Mdd(grain_, budget)} {}

  /// Where the grain is fine, a delay of one grain is no progress.
  [[nodiscard]] bool suit(const Route& route) const {
    return task(route).step <= most_grains_per_motion * grain_;
  }

  /// One of the two is delayed, and before its barrier. Their delays grow in turns for as long as
  /// all paths with less still collide.
  ///
  /// Sound: two paths that break their branches keep to the MDDs until either comes to its
  /// barrier, or else for ever. The search found no two that do so without colliding.
  Barriers cost_split(const Routes& routes) {
    const std::uint64_t end = work_ + work_per_split;
    std::array<Tick, 2> delays{1, 1};  // in grains, as is the least that is known to be too much
    std::array<Tick, 2> too_much{forever, forever};
    if (!unfold(routes, 0, 1) || !unfold(routes, 1, 1) || !collide(routes, delays)) return {};
    const auto settled = [&](std::size_t side) {
      const std::size_t other = 1 - side;
      // More than the other's whole trip is a matter for the meta-agents.
      return delays[side] + 1 >= too_much[side] ||
             delays[side] * grain_ > task(*routes[other]).shortest ||
             (too_much[other] < forever && delays[side] > lopsided * delays[other]);
    };
    for (std::size_t side = 0; work_ < end && !(settled(0) && settled(1)); side = 1 - side) {
      if (settled(side)) continue;
      const bool doubles = too_much[side] == forever;
      std::array<Tick, 2> more = delays;
      more[side] = doubles ? 2 * delays[side] : (delays[side] + too_much[side]) / 2;
      if (doubles && !unfold(routes, side, more[side])) break;
      (collide(routes, more) ? delays : too_much)[side] = more[side];
    }
    return {arena_.copy(branches_[0]), arena_.copy(branches_[1])};
  }

  /// For each of two agents that can pass: it keeps clear of where it would meet all the other's
  /// best paths, or else the other is delayed, and before its own barrier.
  ///
  /// Sound as the cost split is: the first search rules out that this agent comes to its barrier
  /// while the other keeps to its MDD, and the second that the other comes to its own sooner.
  std::array<Barriers, 2> one_sided_splits(const Routes& routes) {
    std::array<Barriers, 2> splits;
    if (!unfold(routes, 0, 1) || !unfold(routes, 1, 1)) return splits;
    std::array<MutexSide, 2> both{mutex_side(routes, 0, 1), mutex_side(routes, 1, 1)};
    must_collide(both[0], both[1], MutexSide::Aim::barriers, budget_, work_);
    for (std::size_t side = 0; side < 2; ++side) {
      const Buffer<Constraint> barrier = both[side].barrier(grain_);
      if (barrier.empty()) continue;
      MutexSide dodging = both[side];
      MutexSide delayed = mutex_side(routes, 1 - side, 1);
      dodging.narrow();
      must_collide(dodging, delayed, MutexSide::Aim::barriers, budget_, work_);
      splits[side][side] = arena_.copy(barrier);
      splits[side][1 - side] = arena_.copy(branch(delayed, limit(*routes[1 - side], 1)));
    }
    return splits;
  }

 private:
  static constexpr Tick most_grains_per_motion = 8;
  static constexpr std::uint64_t work_per_split = 1 << 17;
  /// A branch with so many times the other's delay is rarely searched, so it need not be sharper.
  static constexpr Tick lopsided = 2;

  [[nodiscard]] Task& task(const Route& route) const { return instance_.tasks[route.rules->agent]; }

  [[nodiscard]] Tick limit(const Route& route, Tick delay) const {
    return route.cost + delay * grain_;
  }

  bool unfold(const Routes& routes, std::size_t side, Tick delay) {
    const Route& route = *routes[side];
    route.rules->collect(constraints_);
    traffic_.reset(nobody_else_, route.rules->agent, constraints_, false);
    const bool whole = mdds_[side].unfold(task(route), traffic_, {route.cost, limit(route, delay)});
    work_ += mdds_[side].vertices().size();
    return whole;
  }

  [[nodiscard]] MutexSide mutex_side(const Routes& routes, std::size_t side, Tick delay) const {
    return {mdds_[side], limit(*routes[side], delay)};
  }

  /// Whether all paths with less than these delays collide. If so, it sets `branches_`.
  bool collide(const Routes& routes, const std::array<Tick, 2>& delays) {
    MutexSide a = mutex_side(routes, 0, delays[0]);
    MutexSide b = mutex_side(routes, 1, delays[1]);
    if (!must_collide(a, b, MutexSide::Aim::verdict, budget_, work_)) return false;
    branches_ = {branch(a, limit(*routes[0], delays[0])), branch(b, limit(*routes[1], delays[1]))};
    return true;
  }

  [[nodiscard]] Buffer<Constraint> branch(const MutexSide& delayed, Tick least_cost) const {
    Buffer<Constraint> constraints = delayed.barrier(grain_);
    constraints.push_back(Constraint::arrive_from(least_cost));
    return constraints;
  }

  Instance& instance_;
  Tick grain_;
  Arena& arena_;
  std::uint64_t& work_;
  Budget& budget_;
  HoldIndex nobody_else_;
  Traffic traffic_;
  Buffer<Constraint> constraints_;
  std::array<Mdd, 2> mdds_;
  std::array<Buffer<Constraint>, 2> branches_;
};

}  // namespace mamp::detail
