// One try at a cheaper plan. It gives one robot a better way, whoever is in it. Those robots are
// planned anew in turn, and may displace others, but nobody who has been planned in this try. If
// one finds no way, it stays as it was, and the robot that displaced it tries again. That is the
// priority inheritance with backtracking of PIBT (Okumura et al., AIJ 2022), with whole ways for
// its steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "mamp/live/planning/timeline.hpp"
#include "mamp/live/planning/window_search.hpp"
#include "mamp/live/planning/windowed_objective.hpp"

namespace mamp::detail {

MAMP_LAZY class Chain {
 public:
  struct Style {
    std::size_t searches = 1;  ///< at most; the last may displace nobody
    double penalty = 0;        ///< for each robot that the first runs into
    Tick grace = 0;            ///< for how long after its release a robot is not displaced
    double allowance = 0;      ///< by how much the weighted cost may rise
  };

  Chain(Timeline& timeline, const Closures& closures, Budget& lasting)
      : timeline_(timeline), closures_(closures), search_(closures, lasting) {}

  /// Begins a replan, with all robots firm.
  void begin() {
    firm_until_.clear();
    firm_until_.resize(timeline_.slots(), forever);
  }

  /// Lets tries change a robot's plan.
  void admit(Member& member) {
    member.cost = cost_of(member);
    firm_until_[member.slot] = member.objective->ready();
  }

  /// The plan is safe afterwards, even if this throws.
  void try_once(Member& first, const Style& style, Budget& budget) {
    budget.check();
    style_ = style;
    gain_ = style.allowance;
    try {
      lift(first);
      end_try(place(first, style.penalty, budget));
    } catch (...) {
      end_try(false);
      throw;
    }
  }

 private:
  /// Times the first robot's penalty. Each further collision would make the chain branch.
  static constexpr double displaced_penalty = 16;

  struct Change {
    Member* member;
    Moves old_moves;
    double old_cost;
  };

  /// A plan that meets a closure is worse than any that does not.
  [[nodiscard]] double cost_of(const Member& member) const {
    const WindowedObjective& own = *member.objective;
    const Closures& heeded = member.heeded(closures_);
    const auto is_closed = [&](const Sweep& held) {
      return held.end > own.ready() &&
             heeded.met_until({held.cell, std::max(held.begin, own.ready()), held.end}) > 0;
    };
    const bool trespasses = !heeded.empty() && any_in(member.holds, is_closed);
    return own.cost(member.unreleased()) + (trespasses ? static_cast<double>(max_tick) : 0);
  }

  /// For a robot that is lifted, and stays so if this fails.
  bool place(Member& member, double penalty, Budget& budget) {
    const std::size_t mark = changes_.size();
    const double gain = gain_;
    firm_until_[member.slot] = forever;
    tried_.push_back(&member);
    while (style_.searches > 0) {
      const RightOfWay others{timeline_.index(), firm_until_, member.slot, style_.grace};
      const std::optional<Moves> moves =
          search_.find(member, others, --style_.searches > 0 ? penalty : 0, budget);
      if (!moves) return false;
      timeline_.set(member, *moves);
      member.cost = cost_of(member);
      gain_ -= member.weight * regret(member);
      const bool may_displace = gain_ >= 0 && lift_rivals(member);
      const std::size_t end = changes_.size();
      std::size_t next = mark;
      while (next < end &&
             place(*changes_[next].member, displaced_penalty * style_.penalty, budget)) {
        ++next;
      }
      if (may_displace && next == end) return true;
      timeline_.lift(member, member.objective->ready());
      take_back(mark);
      gain_ = gain;
      if (!may_displace) return false;
    }
    return false;
  }

  void lift(Member& member) {
    changes_.push_back({&member, {}, member.cost});
    changes_.back().old_moves.append(member.unreleased());
    timeline_.lift(member, member.objective->ready());
    gain_ += member.weight * regret(member);
  }

  /// False if the robot runs into what is firm. So safety rests on this, and not on the search.
  bool lift_rivals(const Member& member) {
    Buffer<AgentId> rivals;
    bool allowed = true;
    const Tick ready = member.objective->ready();
    timeline_.index().for_each_overlap(member.holds, [&](AgentId other, const Sweep& both) {
      if (other == member.slot || both.end <= ready) return;
      allowed = allowed && std::max(both.begin, ready) >= firm_until_[other];
      rivals.push_back(other);
    });
    sort_unique(rivals);
    if (!allowed || rivals.size() > style_.searches) return false;
    for (const AgentId rival : rivals) lift(timeline_[rival]);
    return true;
  }

  /// All changes but the first `count`.
  void take_back(std::size_t count) {
    for (; changes_.size() > count; changes_.pop_back()) {
      const auto& [member, old_moves, old_cost] = changes_.back();
      timeline_.set(*member, old_moves);
      member->cost = old_cost;
    }
  }

  void end_try(bool keep) {
    keep ? changes_.clear() : take_back(0);
    for (const Member* member : tried_) firm_until_[member->slot] = member->objective->ready();
    tried_.clear();
  }

  Timeline& timeline_;
  const Closures& closures_;
  WindowSearch<> search_;
  Buffer<Tick> firm_until_;  // by slot, in the replan under way

  // Of the try:
  Style style_;
  double gain_ = 0;  // at best, once the lifted robots are placed
  Buffer<Change> changes_;
  Buffer<Member*> tried_;
};

}  // namespace mamp::detail
