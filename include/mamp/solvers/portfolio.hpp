// Runs the searches in turns, and keeps the best solution and the best lower bound. Together these
// two are the proof, whichever searches they came from.
//
// Turns are measured in work, not in time, and the searches exchange nothing within a round. So a
// round's two lanes give the same result side by side as one after the other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "mamp/model/budget.hpp"
#include "mamp/model/buffer.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/solvers/ecbs_ct.hpp"
#include "mamp/solvers/optimal_search.hpp"
#include "mamp/solvers/parallel.hpp"
#include "mamp/solvers/repair_search.hpp"
#include "mamp/solvers/techniques.hpp"

namespace mamp::detail {

struct Best {
  std::optional<Tick> cost;
  Solution solution;
  Tick lower_bound = 0;
};

class Portfolio {
 public:
  Portfolio(Instance& instance, const Settings& settings, const Techniques& techniques,
            Budget& budget)
      : instance_(instance), settings_(settings), techniques_(techniques), budget_(budget) {}

  /// Returns when the goal is met. Calls `improved` after each better solution.
  void run(unsigned threads, const std::function<void()>& improved) {
    improved_ = improved;
    best_.lower_bound = instance_.lone_bound();
    budget_.progress().lower_bound = best_.lower_bound;
    try {
      if (settings_.solver == Solver::ecbs_ct || instance_.size() == 0) run_published();
      if (!goal_met(best_.cost)) run_together(threads);
    } catch (const Interrupted&) {
      collect();
      throw;
    }
  }

  [[nodiscard]] const Best& best() const { return best_; }

  void add_to(Statistics& statistics) const {
    for (const Search* search : searches()) search->add_to(statistics);
  }

 private:
  static constexpr std::uint64_t shortest_round = 1 << 8;
  static constexpr std::uint64_t longest_round = 1 << 14;
  static constexpr std::uint64_t stalled_share = 8;     // a stalled repair gets one part in so many
  static constexpr std::uint64_t head_start_share = 4;  // times the work for the first solution

  /// Ends a round early, from the lane that looks for solutions.
  struct GoalMet {};

  void run_published() {
    focal_ = std::make_unique<EcbsCt>(instance_, settings_.suboptimality, budget_);
    while (!focal_->finished()) {
      step(*focal_);
      collect();
    }
  }

  void run_together(unsigned threads) {
    if (techniques_.repair) head_start();
    if (goal_met(best_.cost)) return;
    optimal_ = std::make_unique<OptimalSearch>(instance_, techniques_, budget_);
    for (std::uint64_t round = shortest_round; !goal_met(best_.cost);) {
      try {
        parallel_for(2, threads, budget_, [&](std::size_t lane) {
          lane == 0 ? look_for_solutions(round) : work_on(*optimal_, round);
        });
        collect();
      } catch (const GoalMet&) {
        collect(optimal_.get());  // how far that lane came depends on the threads
      }
      round = std::min(2 * round, longest_round);
    }
  }

  /// Most problems need no tree at all: the repair's first solutions are within the bound.
  void head_start() {
    repair_ = std::make_unique<RepairSearch>(instance_, settings_.seed, budget_);
    if (best_.cost) repair_->adopt(best_.solution);
    while (!repair_->cost() && !repair_->stalled()) step(*repair_);
    collect();
    const std::uint64_t end = head_start_share * repair_->work();
    const double w = settings_.suboptimality;
    while (w > 1 && repair_->cost() && !within(w, repair_->cost()) && repair_->work() < end) {
      step(*repair_);
    }
    collect();
  }

  /// The repair, and while that is stalled the focal tree, which is complete.
  void look_for_solutions(std::uint64_t round) {
    const bool stalled = !repair_ || repair_->stalled();
    if (repair_) {
      if (best_.cost && !within_cost(repair_->cost(), *best_.cost)) repair_->adopt(best_.solution);
      work_on(*repair_,
              stalled && best_.cost && !settings_.improve ? round / stalled_share : round);
    }
    const double w = settings_.suboptimality;
    if (stalled && techniques_.focal_tree && w > 1 && !within(w, best_.cost)) {
      if (!focal_) focal_ = std::make_unique<EcbsCt>(instance_, w, budget_);
      work_on(*focal_, round);
    }
  }

  void step(Search& search) {
    budget_.check();
    search.step();
  }

  void work_on(Search& search, std::uint64_t round) {
    search.allow(round);
    while (search.may_go_on()) {
      step(search);
      if (&search != optimal_.get() && goal_met(search.cost())) throw GoalMet{};
    }
  }

  static bool within_cost(std::optional<Tick> cost, Tick limit) { return cost && *cost <= limit; }

  [[nodiscard]] bool within(double w, std::optional<Tick> cost) const {
    return within_cost(cost, cost_limit(w, best_.lower_bound));
  }

  [[nodiscard]] bool goal_met(std::optional<Tick> cost) const {
    return within(settings_.improve ? 1 : settings_.suboptimality, cost);
  }

  [[nodiscard]] Buffer<const Search*> searches() const {
    Buffer<const Search*> all{repair_.get(), focal_.get(), optimal_.get()};
    all.erase_if([](const Search* search) { return search == nullptr; });
    return all;
  }

  void collect(const Search* except = nullptr) {
    const Search* better = nullptr;
    for (const Search* search : searches()) {
      if (search == except) continue;
      best_.lower_bound = std::max(best_.lower_bound, search->lower_bound());
      const std::optional<Tick> least = better != nullptr ? better->cost() : best_.cost;
      if (search->cost() && !within_cost(least, *search->cost())) better = search;
    }
    budget_.progress().lower_bound = best_.lower_bound;
    if (better == nullptr) return;
    best_.solution = better->solution();
    best_.cost = budget_.progress().cost = better->cost();
    budget_.start_proof_time();
    improved_();
  }

  Instance& instance_;
  const Settings& settings_;
  Techniques techniques_;
  Budget& budget_;
  std::function<void()> improved_;
  std::unique_ptr<RepairSearch> repair_;
  std::unique_ptr<EcbsCt> focal_;
  std::unique_ptr<OptimalSearch> optimal_;
  Best best_;
};

}  // namespace mamp::detail
