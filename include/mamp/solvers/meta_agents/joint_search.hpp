// A few agents searched together, with all others left out. That gives a lower bound on their cost
// at any moment, and in the end their best plan or the proof that they have none.
//
// It makes passes over ever more exact versions of their problem: first on a slow clock and without
// timed closures. So its effort follows neither the tick nor closures that play no part.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/meta_agents/joint_pass.hpp"

namespace mamp::detail {

class JointSearch {
 public:
  /// `known` is a lower bound.
  JointSearch(Instance& instance, Group members, Tick known, Budget& budget)
      : instance_(instance), members_(std::move(members)), budget_(budget), lower_bound_(known) {
    Ground ground{.grain = instance.margin};
    Buffer<Arc> arcs;
    for (const AgentId agent : members_) {
      instance.tasks[agent].graph->arcs(instance.tasks[agent].start, arcs);
      for (const Arc& arc : arcs) ground.note(arc);
    }
    set_clock(ground);
    begin_pass();
  }

  [[nodiscard]] const Group& members() const { return members_; }

  /// `forever` if they have no plan.
  [[nodiscard]] Tick lower_bound() const { return lower_bound_; }

  /// Their best, once it is found.
  [[nodiscard]] const std::optional<Solution>& plan() const { return plan_; }

  /// False once it has its answer, or has given up.
  [[nodiscard]] bool open() const { return static_cast<bool>(pass_); }

  [[nodiscard]] std::uint64_t effort() const { return effort_ + (pass_ ? pass_->effort() : 0); }

  [[nodiscard]] std::size_t bytes() const { return pass_ ? pass_->bytes() : 0; }

  /// Closes the search, unless another pass begins. Its bound stands.
  void end_pass() {
    effort_ = effort();
    pass_.reset();
  }

  void step() {
    if (!deadlock_sought_ && effort() > deadlock_effort) return seek_deadlock();
    if (!pass_->clock_fits()) {
      set_clock(pass_->ground());
      return begin_pass();
    }
    lower_bound_ = std::max(lower_bound_, pass_->lower_bound());
    if (lower_bound_ == forever) return end_pass();
    if (pass_->arrived()) return conclude(pass_->motions());
    if (!pass_->expand()) end_pass();
  }

 private:
  static constexpr std::uint64_t deadlock_effort = 1 << 19;
  static constexpr Tick first_beats_per_motion = 8;  // at least; and fewer than twice as many

  /// Uneven durations or a long margin make for many beats, but a dead end is one at any pace.
  void seek_deadlock() {
    deadlock_sought_ = true;
    JointPass untimed(instance_, members_, {.stopped = true}, 0, budget_);
    bool sound = true;
    while (sound && !untimed.exhausted() && !untimed.arrived() &&
           untimed.effort() < deadlock_effort) {
      sound = untimed.expand();
    }
    effort_ += untimed.effort();
    if (sound && untimed.exhausted()) lower_bound_ = forever;
  }

  void set_clock(const Ground& ground) {
    clock_.beat = clock_.grain = std::max<Tick>(ground.grain, 1);
    while (ground.grain > 0 && 2 * clock_.beat * beats_per_motion_ <= ground.quickest) {
      clock_.beat *= 2;
    }
  }

  void begin_pass() {
    end_pass();
    const Tick beats =
        std::min<Tick>(clock_.beats_before(horizon_), std::numeric_limits<std::int32_t>::max());
    pass_ = make_owned<JointPass>(instance_, members_, clock_, static_cast<std::uint32_t>(beats),
                                  budget_);
  }

  /// Takes what a pass has found as the plan if it is one, and else begins a more exact pass.
  void conclude(Solution motions) {
    Tick makespan = 0;
    for (const Buffer<TimedMotion>& own : motions) makespan = std::max(makespan, arrival(own));
    const Tick reopens = clock_.lag() == 0 ? last_closure_met(motions) : forever;
    if (reopens == 0) {
      if (makespan <= max_tick) plan_ = std::move(motions);
      return end_pass();
    }
    if (clock_.lag() > 0) {
      clock_.beat /= 2;
      beats_per_motion_ *= 2;
    }
    horizon_ = std::max({2 * horizon_, makespan + clock_.beat, reopens == forever ? 0 : reopens});
    horizon_ = std::min(horizon_, instance_.closures.last_change());
    begin_pass();
  }

  /// The end of the last window that the motions run into; 0 if there is none.
  [[nodiscard]] Tick last_closure_met(const Solution& motions) const {
    Tick last = 0;
    for (std::size_t i = 0; i < members_.size() && instance_.closures.timed(); ++i) {
      for (const Sweep& held : instance_.path(members_[i], motions[i]).holds) {
        last = std::max(last, instance_.closures.met_until(held));
      }
    }
    return last;
  }

  Instance& instance_;
  Group members_;
  Budget& budget_;
  Tick lower_bound_;
  Tick beats_per_motion_ = first_beats_per_motion;
  bool deadlock_sought_ = !instance_.techniques.deadlock_pass;
  Clock clock_;
  Tick horizon_ = 0;  // ticks
  Owned<JointPass> pass_;
  std::optional<Solution> plan_;
  std::uint64_t effort_ = 0;  // of the passes before
};

}  // namespace mamp::detail
