// Prioritized planning, then large-neighbourhood search: first to remove the collisions, then to
// lower the cost. It finds good plans fast, and proves nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

#include "mamp/solvers/repair/collision_removal.hpp"
#include "mamp/solvers/repair/cost_lowering.hpp"
#include "mamp/solvers/repair/replanner.hpp"
#include "mamp/solvers/search.hpp"

namespace mamp::detail {

class RepairSearch final : public Search {
 public:
  RepairSearch(Instance& instance, std::uint64_t seed, Budget& budget)
      : Search(instance, budget),
        budget_(budget),
        replanner_(instance, scipp_, seed, budget),
        fleet_(replanner_.fleet()),
        removal_(replanner_),
        lowering_(replanner_) {}

  void step() override {
    step_began_ = work();
    const auto before = distance_from_best();
    if (fresh_start_) {
      adopt(*std::exchange(fresh_start_, std::nullopt));
    } else if (!all_planned()) {
      // Short trips first: they then park early, instead of waiting for long trips to pass.
      removal_.plan_softly(replanner_.by_trip()[planned_], 0);
      fleet_.keep();
      ++planned_;
    } else if (offered_) {
      graft(*std::exchange(offered_, std::nullopt));
    } else {
      ++repairs_;
      ++tries_;
      cost_ ? lowering_.try_once() : removal_.try_once(tries_, rivalries_);
      if (cost_) lowering_.record(*cost_ - fleet_.cost(), work() - step_began_);
    }
    if (all_planned() && fleet_.colliding_pairs() == 0) cost_ = fleet_.cost();
    if (distance_from_best() < before) note_progress();
  }

  /// Goes on from another search's solution, from its next step on.
  void start_over(Solution solution) {
    fresh_start_ = std::move(solution);
    tries_ = 0;
  }

  /// The cost of the solution that its next step goes on from.
  [[nodiscard]] std::optional<Tick> next_cost() const {
    return fresh_start_ ? cost_of(*fresh_start_) : cost_;
  }

  /// Builds on a draft in its next step, unless it has a better solution.
  void offer(Draft draft) { offered_ = std::move(draft); }

  /// Whether it is unlikely to remove the collisions soon.
  [[nodiscard]] bool needs_help() const {
    if (cost_ || fresh_start_ || (offered_ && all_planned())) return false;
    if (swamped() || overtaxed_ || work() > began_ + usual_work * instance_.size()) return true;
    return removal_.any_pinned() ? tries_ >= many_tries / 2 : slowed() && tries_ >= few_tries;
  }

  /// The agents that it needs help with.
  [[nodiscard]] Group in_trouble() const {
    return !all_planned() || swamped() ? instance_.everyone() : removal_.colliding();
  }

  [[nodiscard]] bool stalled() const { return slowed() && tries_ >= many_tries; }

  [[nodiscard]] Solution solution() const override { return fleet_.solution(); }

 private:
  static constexpr std::size_t agents_per_collision = 12;  // with fewer, the repair is swamped
  static constexpr std::size_t few_collisions = 32;
  static constexpr std::uint64_t few_tries = 4;
  static constexpr std::uint64_t many_tries = 32;

  [[nodiscard]] bool all_planned() const { return planned_ == instance_.size(); }

  /// Whether most of its work has come after its last progress.
  [[nodiscard]] bool slowed() const { return work() - last_progress_ > last_progress_ - began_; }

  [[nodiscard]] bool swamped() const {
    return fleet_.colliding_pairs() > std::max(planned_ / agents_per_collision, few_collisions);
  }

  [[nodiscard]] std::tuple<std::size_t, std::size_t, Tick> distance_from_best() const {
    return {instance_.size() - planned_, fleet_.colliding_pairs(), cost_.value_or(0)};
  }

  void note_progress() {
    last_progress_ = work();
    overtaxed_ = false;
    tries_ = 0;
  }

  void begin_anew() {
    began_ = work();
    note_progress();
  }

  void take_back_step() override {
    overtaxed_ = true;
    fleet_.undo();
    if (cost_) lowering_.record(0, work() - step_began_);
  }

  void set(AgentId agent, const Buffer<TimedMotion>& motions) {
    budget_.check();
    const Buffer<TimedMotion>& old = fleet_.path(agent).motions;
    if (cost_ && std::equal(old.begin(), old.end(), motions.begin(), motions.end())) return;
    fleet_.set(agent, instance_.path(agent, motions));
    other_work_ += motions.size() / 4;
  }

  void adopt(const Solution& solution) {
    for (const AgentId agent : replanner_.by_trip()) set(agent, solution[agent]);
    fleet_.keep();
    planned_ = instance_.size();
    lowering_.expect_gaps();
    begin_anew();
  }

  /// Takes a draft's paths, and replans those who are in their way. While collisions remain, the
  /// draft's agents are pinned: replanning one of them would tangle them up again.
  void graft(const Draft& draft) {
    for (std::size_t i = 0; i < draft.agents.size(); ++i) set(draft.agents[i], draft.motions[i]);
    removal_.pin(draft.agents);
    Group displaced;
    for (const AgentId agent : draft.agents)
      displaced.append(removal_.unpinned(fleet_.rivals(agent)));
    sort_unique(displaced);
    if (cost_) return replanner_.replan_within(displaced, *cost_, Replanner::careful);
    fleet_.keep();
    begin_anew();
    for (const AgentId agent : displaced) {
      removal_.plan_softly(agent, 1);
      fleet_.keep();
    }
  }

  Budget& budget_;
  Replanner replanner_;
  Fleet& fleet_;
  CollisionRemoval removal_;
  CostLowering lowering_;
  std::size_t planned_ = 0;  // in the first pass
  std::optional<Solution> fresh_start_;
  std::optional<Draft> offered_;
  bool overtaxed_ = false;   // a step has been given up since the last progress
  std::uint64_t tries_ = 0;  // since the last progress

  // As work:
  std::uint64_t began_ = 0;  // when it last took over a solution or a draft
  std::uint64_t last_progress_ = 0;
  std::uint64_t step_began_ = 0;
};

}  // namespace mamp::detail
