// Plans for tight places and crowds, where replanning whole paths in time gets nowhere. Each
// attempt moves one agent at a time until all are home, and then lets the moves overlap as far as
// they can. The plans are long, and prove nothing.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/solvers/rule_based/pibt.hpp"
#include "mamp/solvers/rule_based/push_and_swap.hpp"
#include "mamp/solvers/rule_based/scheduler.hpp"
#include "mamp/solvers/search.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

class RuleBasedSearch final : public Search {
 public:
  RuleBasedSearch(Instance& instance, std::uint64_t seed, Budget& budget)
      : Search(instance, budget), budget_(budget), random_(seed) {
    idle_ = true;
  }

  /// Makes one more attempt, for these agents and those of earlier calls. A plan for only some of
  /// the fleet leaves the others out, and is a draft but no solution.
  void take_on(const Group& agents) {
    group_.append(agents);
    sort_unique(group_);
    const std::size_t small = instance_.is_narrow() ? small_narrow_fleet : small_fleet;
    if (instance_.size() <= std::max(small, whole_fleet_share * group_.size())) {
      take_on_everyone();
    }
    idle_ = group_.empty();
  }

  void take_on_everyone() {
    if (!has_everyone()) group_ = instance_.everyone();
    idle_ = group_.empty();
  }

  [[nodiscard]] bool has_everyone() const { return group_.size() == instance_.size(); }

  void step() override {
    if (!attempt_) begin_attempt();
    Attempt& attempt = *attempt_;
    const std::uint64_t before = attempt.effort();
    bool goes_on = true;
    if (attempt.configuration.all_home()) {
      finish(attempt);
      goes_on = false;
    } else if (attempt.pibt && !attempt.pibt->stalled()) {
      attempt.pibt->step();
    } else {
      goes_on = attempt.push_and_swap.bring_one_home();
    }
    other_work_ += (attempt.effort() - before) / effort_per_work + 1;
    if (!goes_on) attempt_.reset();
    idle_ = !goes_on;
  }

  /// Whether it has had few attempts and no more than the usual work since its last plan.
  [[nodiscard]] bool promising() const {
    return attempts_ - last_success_.attempt <= few_attempts &&
           work() - last_success_.work < usual_work * std::max(group_.size(), 8 * small_fleet);
  }

  [[nodiscard]] Solution solution() const override { return solution_; }

 private:
  static constexpr std::size_t small_fleet = 16;
  static constexpr std::size_t small_narrow_fleet = 64;
  static constexpr std::size_t whole_fleet_share = 4;  // a group of one in so many takes all along
  static constexpr std::uint64_t few_attempts = 3;
  static constexpr std::size_t least_crowd = 24;
  static constexpr std::uint64_t effort_per_work = 8;
  static constexpr std::uint64_t effort_per_node = 8;

  struct Attempt {
    Attempt(Instance& instance, const Group& group, Tick closed_by, bool in_stages, Random& random,
            Budget& budget)
        : configuration(instance, group, closed_by, budget),
          finder(configuration, budget),
          push_and_swap(configuration, finder, random, in_stages) {}

    [[nodiscard]] std::uint64_t effort() const {
      return effort_per_node * finder.effort() + (pibt ? pibt->effort() : 0) + timing_effort;
    }

    Configuration configuration;
    WayFinder finder;
    PushAndSwap push_and_swap;
    Owned<Pibt> pibt;  // goes first, and leaves the stragglers
    std::uint64_t timing_effort = 0;
  };

  /// Most attempts are of the kind that suits the group's size, and shun what will close for good.
  void begin_attempt() {
    const bool unusual = ++attempts_ % 4 == 0;
    const Tick closed_by = attempts_ % 3 == 0 ? 0 : instance_.closures.last_change();
    const bool in_stages = instance_.techniques.stages &&
                           attempts_ - last_success_.attempt > 2 * few_attempts &&
                           attempts_ % 2 == 1;
    attempt_ = make_owned<Attempt>(instance_, group_, closed_by, in_stages, random_, budget_);
    if (instance_.techniques.pibt && (group_.size() >= least_crowd) != unusual) {
      attempt_->pibt = make_owned<Pibt>(attempt_->configuration, random_);
    }
  }

  void finish(Attempt& attempt) {
    std::optional<Solution> plan =
        Scheduler::of(attempt.configuration, instance_, budget_, attempt.timing_effort);
    if (!plan) return;
    const Tick cost = cost_of(*plan);
    if (plan->size() == instance_.size() && cost < cost_.value_or(forever)) {
      solution_ = *plan;
      cost_ = cost;
    }
    draft_ = Draft{attempt.configuration.group(), std::move(*plan)};
    last_success_ = {attempts_, work()};
  }

  Budget& budget_;
  Random random_;
  Group group_;  // sorted
  Owned<Attempt> attempt_;
  std::uint64_t attempts_ = 0;
  struct {
    std::uint64_t attempt = 0;
    std::uint64_t work = 0;
  } last_success_;
  Solution solution_;
};

}  // namespace mamp::detail
