// What the solvers have in common: they work in small steps, so that several can take turns.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/model/result.hpp"
#include "mamp/search/scipp.hpp"
#include "mamp/solvers/conflict_graph.hpp"
#include "mamp/solvers/instance.hpp"

namespace mamp::detail {

class Search {
 public:
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Throws Infeasible on proving that there is no solution, and Interrupted at a limit.
  virtual void step() = 0;

  /// A step that does not hold up the other searches. One that would take longer than all before it
  /// is given up, to be tried again with the larger allowance that this earns.
  void short_step() {
    scipp_.limit_work(step_allowance());
    try {
      step();
    } catch (const OutOfWork&) {
      take_back_step();
    }
  }

  /// Whether it has nothing more to give.
  [[nodiscard]] bool finished() const { return finished_; }

  [[nodiscard]] Tick lower_bound() const { return lower_bound_; }

  /// The cost of its best collision-free solution, if it has one.
  [[nodiscard]] std::optional<Tick> cost() const { return cost_; }

  /// Needs `cost()`.
  [[nodiscard]] virtual Solution solution() const = 0;

  /// A plan for a part of the fleet that it has found since the last call.
  std::optional<Draft> take_draft() { return std::exchange(draft_, std::nullopt); }

  [[nodiscard]] const ConflictGraph& conflict_graph() const { return conflicts_; }

  /// A clock that runs alike on every machine, in units of about one low-level expansion.
  [[nodiscard]] std::uint64_t work() const {
    constexpr std::uint64_t each_search = 32;
    const Effort low = low_level();
    return low.work + other_work_ + each_search * (low.searches + expansions_ + repairs_);
  }

  /// Begins a turn. A step that overran the last turn is paid for from this one.
  void allow(std::uint64_t more_work) {
    allowed_ = (allowed_ == 0 ? work() : std::min(allowed_, work())) + more_work;
  }

  [[nodiscard]] bool may_go_on() const { return !finished_ && !idle_ && work() < allowed_; }

  void add_to(Statistics& statistics) const {
    statistics.high_level_expansions += expansions_;
    statistics.low_level_searches += low_level().searches;
    statistics.low_level_expansions += low_level().expansions;
    statistics.repairs += repairs_;
  }

 protected:
  /// To find a plan, for each agent. More is a bad sign.
  static constexpr std::uint64_t usual_work = 1 << 13;

  Search(Instance& instance, Budget& budget)
      : instance_(instance), scipp_(instance.closures, instance.margin, budget) {}

  [[nodiscard]] std::uint64_t step_allowance() const { return work() + least_step; }

  /// Mends what a step has left half done when SCIPP ran out of work.
  virtual void take_back_step() {}

  [[nodiscard]] Infeasible exhausted() const {
    if (scipp_.ever_overflowed()) throw too_late();
    return {"every way to resolve the agents' collisions was ruled out"};
  }

  Instance& instance_;
  Scipp scipp_;
  Effort delegated_;  ///< to other SCIPPs
  bool finished_ = false;
  bool idle_ = false;  ///< until it is told of more to do
  std::optional<Draft> draft_;
  ConflictGraph conflicts_;
  Tick lower_bound_ = 0;
  std::optional<Tick> cost_;
  std::uint64_t expansions_ = 0;
  std::uint64_t repairs_ = 0;
  std::uint64_t other_work_ = 0;

 private:
  static constexpr std::uint64_t least_step = 1 << 15;

  [[nodiscard]] Effort low_level() const { return scipp_.effort() += delegated_; }

  std::uint64_t allowed_ = 0;
};

}  // namespace mamp::detail
