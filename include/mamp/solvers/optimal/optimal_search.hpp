// The search that proves lower bounds, and the optimum if given the time: a tree over all agents,
// guided by short runs of the same search on each pair that collides (Li et al., IJCAI 2019).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "mamp/solvers/optimal/barrier_splits.hpp"
#include "mamp/solvers/optimal/cbs.hpp"
#include "mamp/solvers/search.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

class OptimalSearch final : public Search, private PairOracle {
 public:
  /// Its bound and its solution are for `members`, with all others left out.
  OptimalSearch(Instance& instance, Group members, Budget& budget)
      : Search(instance, budget),
        members_(std::move(members)),
        charge_(budget),
        rules_(budget),
        splits_(instance, rules_, other_work_, budget),
        pair_(instance, scipp_, *this, rules_, for_a_pair(instance.techniques), budget),
        all_(instance, scipp_, *this, rules_, instance.techniques, budget) {
    for (const AgentId agent : members_) lower_bound_ += instance.tasks[agent].shortest;
    if (members_.empty()) all_.start();
  }

  [[nodiscard]] const Group& members() const { return members_; }

  /// Breaks ties against meeting an agent that is no member.
  void prefer_to_avoid(AgentId agent, std::span<const Sweep> holds) {
    all_.tree().table().assign(instance_.size() + agent, holds);
  }

  void step() override {
    if (all_.tree().size() < members_.size()) return plan_root();
    step_began_ = work();
    if (!all_.solved()) all_.step();
    if (const auto pair = all_.take_last_split()) conflicts_.count(pair->first, pair->second);
    expansions_ = all_.expansions() + pair_.expansions();
    if (all_.lower_bound() == forever) throw exhausted();
    lower_bound_ = all_.lower_bound();
    if (all_.solved()) {
      cost_ = lower_bound_;
      finished_ = true;
    }
  }

  [[nodiscard]] Solution solution() const override { return all_.tree().solution(); }

 private:
  static constexpr std::uint64_t work_per_step = 1 << 12;
  static constexpr std::uint64_t work_per_pair = 1 << 17;
  static constexpr std::uint64_t mdd_work_per_pair = 1 << 11;  // its first splits say most
  static constexpr int nodes_per_pair = 32;
  static constexpr int quick_nodes_per_pair = 6;

  struct Facts {
    std::optional<Tick> extra_cost;
    std::optional<Barriers> cost_split;
    std::optional<std::array<Barriers, 2>> one_sided_splits;
  };

  static Techniques for_a_pair(Techniques techniques) {
    techniques.wdg_heuristic = techniques.one_sided_split = false;
    return techniques;
  }

  void take_back_step() override { all_.take_back_step(); }

  /// One agent a step.
  void plan_root() {
    const AgentId agent = members_[all_.tree().size()];
    lower_bound_ += all_.tree().add_agent(agent, 1).cost - instance_.tasks[agent].shortest;
    if (all_.tree().size() == members_.size()) all_.start();
  }

  /// Valid until the next call.
  Facts& facts(const Route& a, const Route& b) {
    const std::uint64_t first = rules_ids_.add(key_of(a.rules));
    const std::uint32_t id = pair_ids_.add(first << 32U | rules_ids_.add(key_of(b.rules)));
    if (id > facts_.size()) facts_.push_back({});
    charge_.raise_to(rules_ids_.bytes() + pair_ids_.bytes() + facts_.bytes());
    return facts_[id - 1];
  }

  std::optional<Tick> extra_cost(const Route& a, const Route& b) override {
    const std::optional<Tick> known = facts(a, b).extra_cost;
    if (known || work() > step_began_ + work_per_step) return known;
    // On long trips MDDs cost far more than the few plain splits that settle most pairs.
    const bool quick = instance_.techniques.quick_pairs && splits_.suit(a) && splits_.suit(b);
    Tick bound = search_pair(a, b, quick);
    if (quick && bound < forever && !pair_.solved()) {
      bound = std::max(bound, search_pair(a, b, false));
    }
    return facts(a, b).extra_cost = bound == forever ? forever : bound - a.cost - b.cost;
  }

  /// Gives a lower bound on the cost of the two.
  Tick search_pair(const Route& a, const Route& b, bool quick) {
    pair_.tree().clear();
    pair_.tree().add_member(a);
    pair_.tree().add_member(b);
    pair_.start(quick);
    const std::uint64_t end = work() + work_per_pair;
    const std::uint64_t end_of_mdds = other_work_ + mdd_work_per_pair;
    for (int left = quick ? quick_nodes_per_pair : nodes_per_pair; left > 0 && work() < end;
         --left) {
      if (pair_.lower_bound() == forever || pair_.solved() || other_work_ > end_of_mdds) break;
      pair_.step();
    }
    return pair_.lower_bound();
  }

  Barriers cost_split(const Route& a, const Route& b) override {
    if (!splits_.suit(a) || !splits_.suit(b)) return {};
    std::optional<Barriers>& known = facts(a, b).cost_split;
    if (!known) known = splits_.cost_split({&a, &b});
    return *known;
  }

  Barriers one_sided_split(const Route& a, const Route& b) override {
    if (!splits_.suit(a) || !splits_.suit(b)) return {};
    std::optional<std::array<Barriers, 2>>& known = facts(a, b).one_sided_splits;
    if (!known) known = splits_.one_sided_splits({&a, &b});
    if (crosses(a, (*known)[0][0])) return (*known)[0];
    return crosses(b, (*known)[1][1]) ? (*known)[1] : Barriers{};
  }

  static bool crosses(const Route& route, std::span<const Constraint> barrier) {
    return any_in(barrier, [&](const Constraint& rule) {
      return any_in(route.motions, [&](const TimedMotion& step) {
        return step.to == rule.cell && rule.during.begin <= step.arrive &&
               step.arrive < rule.during.end;
      });
    });
  }

  Group members_;
  Charge charge_;
  Arena rules_;
  BarrierSplits splits_;
  Cbs pair_;
  Cbs all_;
  IdMap rules_ids_;
  IdMap pair_ids_;
  Buffer<Facts> facts_;
  std::uint64_t step_began_ = 0;
};

}  // namespace mamp::detail
