// The search that proves lower bounds, and the optimum if given the time: a tree over all agents,
// guided by short runs of the same search on each pair that collides (Li et al., IJCAI 2019).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "mamp/solvers/optimal/optimal_tree.hpp"
#include "mamp/solvers/optimal/path_diagram.hpp"
#include "mamp/solvers/search.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

class OptimalSearch final : public Search, private PairOracle {
 public:
  /// Its bound and its solution are for `members`, with all others left out.
  OptimalSearch(Instance& instance, Group members, const Techniques& techniques, Budget& budget)
      : Search(instance, budget),
        members_(std::move(members)),
        least_symmetry_(techniques.least_symmetry),
        budget_(budget),
        charge_(budget),
        rules_(budget),
        traffic_(instance.closures, instance.margin, budget),
        pair_(instance, scipp_, *this, rules_, without_pair_bounds(techniques), budget),
        all_(instance, scipp_, *this, rules_, techniques, budget) {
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
    if (const auto pair = all_.take_last_split()) rivalries_.count(pair->first, pair->second);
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
  static constexpr int nodes_per_pair = 32;
  static constexpr Tick most_grains_per_motion = 8;

  struct Facts {
    std::optional<Tick> extra_cost;
    std::optional<bool> inseparable;
  };

  static Techniques without_pair_bounds(Techniques techniques) {
    techniques.pair_bounds = false;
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
    pair_.tree().clear();
    pair_.tree().add_member(a);
    pair_.tree().add_member(b);
    pair_.start();
    const std::uint64_t end = work() + work_per_pair;
    for (int node = 0; node < nodes_per_pair && work() < end; ++node) {
      if (pair_.lower_bound() == forever || pair_.solved()) break;
      pair_.step();
    }
    const Tick bound = pair_.lower_bound();
    return facts(a, b).extra_cost = bound == forever ? forever : bound - a.cost - b.cost;
  }

  bool inseparable(const Route& a, const Route& b) override {
    // Where the grain is fine, a delay of one grain is no progress.
    for (const Route* route : {&a, &b}) {
      if (instance_.tasks[route->rules->agent].step > most_grains_per_motion * instance_.grain) {
        return false;
      }
    }
    std::optional<bool>& known = facts(a, b).inseparable;
    if (!known) {
      const std::optional<PathDiagram> first = wide_diagram(a);
      const std::optional<PathDiagram> second = first ? wide_diagram(b) : std::nullopt;
      known = first && second && must_collide(*first, *second, budget_, other_work_);
    }
    return *known;
  }

  std::optional<PathDiagram> wide_diagram(const Route& route) {
    route.rules->collect(constraints_);
    traffic_.reset(nobody_else_, route.rules->agent, constraints_, false);
    PathDiagram diagram(instance_.tasks[route.rules->agent], traffic_, route.cost, instance_.grain,
                        budget_);
    other_work_ += diagram.size();
    if (least_symmetry_ > 0 && diagram.state_count() <= route.motions.size() + least_symmetry_)
      return {};
    return diagram;
  }

  Group members_;
  std::size_t least_symmetry_;
  Budget& budget_;
  Charge charge_;
  Arena rules_;
  HoldIndex nobody_else_;
  Traffic traffic_;
  Buffer<Constraint> constraints_;
  OptimalTree pair_;
  OptimalTree all_;
  IdMap rules_ids_;
  IdMap pair_ids_;
  Buffer<Facts> facts_;
  std::uint64_t step_began_ = 0;
};

}  // namespace mamp::detail
