// Runs the searches, and keeps the best solution and the best lower bound that any has found.
// Together these two are the proof, whichever searches they came from.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/solvers/ecbs_ct.hpp"
#include "mamp/solvers/optimal_search.hpp"
#include "mamp/solvers/parallel.hpp"
#include "mamp/solvers/repair_search.hpp"

namespace mamp::detail {

struct Best {
  std::optional<Tick> cost;
  Solution solution;
  Tick lower_bound = 0;
};

class Portfolio {
 public:
  Portfolio(Instance& instance, const Settings& settings, const Techniques& techniques, Budget& budget)
      : instance_(instance), settings_(settings), techniques_(techniques), budget_(budget) {}

  /// Returns when the bound is proven. Calls `improved` after each better solution.
  void run(unsigned /*threads*/, const std::function<void()>& improved) {
    for (const Task& task : instance_.tasks) best_.lower_bound += task.shortest;
    if (settings_.solver == Solver::automatic && (settings_.suboptimality == 1 || (instance_.size() <= 4 && !TUNE(lns, 0)))) {
      searches_.push_back(std::make_unique<OptimalSearch>(instance_, techniques_, budget_));
    } else if (settings_.solver == Solver::ecbs_ct) {
      searches_.push_back(std::make_unique<EcbsCt>(instance_, settings_.suboptimality, budget_));
    } else {
      searches_.push_back(std::make_unique<RepairSearch>(instance_, settings_.seed, budget_));
    }
    Search& search = *searches_.front();
    while (!search.finished() && !(search.cost() && *search.cost() <= cost_limit(settings_.suboptimality, best_.lower_bound))) {
      budget_.check();
      search.step();
      best_.lower_bound = std::max(best_.lower_bound, search.lower_bound());
    }
    best_.cost = search.cost();
    best_.solution = search.solution();
    improved();
  }

  [[nodiscard]] const Best& best() const { return best_; }

  void add_to(Statistics& statistics) const {
    for (const auto& search : searches_) search->add_to(statistics);
  }

 private:
  Instance& instance_;
  const Settings& settings_;
  Techniques techniques_;
  Budget& budget_;
  std::vector<std::unique_ptr<Search>> searches_;
  Best best_;
};

}  // namespace mamp::detail
