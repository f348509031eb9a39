#pragma once

#include <map>

#include "mamp/solvers/optimal_tree.hpp"
#include "mamp/solvers/search.hpp"

namespace mamp::detail {

class OptimalSearch final : public Search {
 public:
  OptimalSearch(Instance& instance, const Techniques& techniques, Budget& budget)
      : Search(instance, budget),
        rules_(budget),
        pair_(instance, scipp_, rules_, techniques, {}, budget),
        all_(instance, scipp_, rules_, techniques,
             techniques.pair_bounds ? OptimalTree::PairBounds([this](const Route& a, const Route& b) { return pair_bound(a, b); }) : nullptr, budget) {}

  ~OptimalSearch() { if (TUNE(stats, 0)) fprintf(stderr, "main %lu pair exp %lu pairs %zu cut %zu\n", all_.expansions, pair_.expansions, bounds_.size(), cut_); }

  void step() override {
    if (!started_) {
      if (all_.tree().size() < instance_.size()) {
        all_.tree().add_agent(1);
        return;
      }
      all_.start();
      started_ = true;
    }
    all_.step();
    expansions_ = all_.expansions + pair_.expansions;
    lower_bound_ = all_.lower_bound();
    if (lower_bound_ >= forever) throw exhausted();
    if (all_.solved()) {
      cost_ = lower_bound_;
      finished_ = true;
    }
  }

  [[nodiscard]] Solution solution() const override { return const_cast<OptimalTree&>(all_).tree().solution(); }

 private:
  std::optional<Tick> pair_bound(const Route& a, const Route& b) {
    const auto [found, fresh] = bounds_.try_emplace({a.rules, b.rules}, 0);
    if (!fresh) return found->second;
    pair_.tree().clear();
    pair_.tree().add_member(a);
    pair_.tree().add_member(b);
    pair_.start();
    for (int i = 0; i < TUNE(pair_nodes, 16) && !pair_.solved() && pair_.lower_bound() < forever; ++i) pair_.step();
    if (!pair_.solved()) pair_.step();
    if (!pair_.solved()) ++cut_;
    return found->second = pair_.lower_bound() >= forever ? forever : pair_.lower_bound() - a.cost - b.cost;
  }

  Arena rules_;
  OptimalTree pair_;
  OptimalTree all_;
  std::map<std::pair<const Rules*, const Rules*>, Tick> bounds_;
  std::size_t cut_ = 0;
  bool started_ = false;
};

}  // namespace mamp::detail
