// Prioritized planning, then large-neighbourhood search: first to remove the collisions, then to
// lower the cost. It finds good plans fast, and proves nothing.
//
// Each step plans a batch of tries side by side, and then takes them one by one, each if it is
// still good after those before it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

#include "mamp/solvers/lns/collision_removal.hpp"
#include "mamp/solvers/lns/cost_lowering.hpp"
#include "mamp/solvers/lns/payoffs.hpp"
#include "mamp/solvers/lns/priority_order.hpp"
#include "mamp/solvers/lns/tidying.hpp"
#include "mamp/solvers/lns/worker_pool.hpp"
#include "mamp/solvers/search.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

class Lns final : public Search {
 public:
  Lns(Instance& instance, std::uint64_t seed, Budget& budget)
      : Search(instance, budget),
        budget_(budget),
        random_(seed),
        order_(instance),
        table_(instance, budget),
        pool_(instance, table_, budget),
        queue_(order_.by_trip()) {
    lift_all();
  }

  void step() override {
    const auto before = distance_from_best();
    if (fresh_start_) {
      adopt(*std::exchange(fresh_start_, std::nullopt));
    } else if (!all_planned()) {
      plan_next();
    } else if (offered_) {
      graft(*std::exchange(offered_, std::nullopt));
    } else {
      cost_ ? lower_cost() : remove_collisions();
    }
    if (all_planned() && table_.colliding_pairs() == 0) cost_ = table_.cost();
    if (distance_from_best() < before) note_progress();
  }

  /// Goes on from another search's solution, from its next step on.
  void start_over(Solution solution) {
    fresh_start_ = std::move(solution);
    tries_ = 0;
  }

  /// Goes on from a solution at once, and tidies these agents' paths.
  void tidy(const Solution& solution, const Group& agents, std::uint64_t work) {
    adopt(solution);
    Buffer<Try> tries = run(
        1, [&](std::size_t /*i*/, Replanner& replanner) { tidy_up(replanner, agents); }, work);
    take(tries.front(), [&] { return table_.colliding_pairs() == 0; });
    cost_ = table_.cost();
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
    if (tight_ || swamped() || overtaxed_) return true;
    if (work() > began_ + usual_work * instance_.size()) return true;
    return order_.any_pinned() ? tries_ >= many_tries / 2 : slowed() && tries_ >= few_tries;
  }

  /// The agents that it needs help with.
  [[nodiscard]] Group in_trouble() const {
    return !all_planned() || swamped() ? instance_.everyone() : colliding();
  }

  [[nodiscard]] bool stalled() const { return slowed() && tries_ >= many_tries; }

  [[nodiscard]] Solution solution() const override { return table_.solution(); }

 private:
  static constexpr std::size_t agents_per_collision = 12;  // with fewer, the LNS is swamped
  static constexpr std::size_t few_collisions = 32;
  static constexpr std::size_t chance_collisions = 4;  // which say nothing of the site
  static constexpr std::uint64_t few_tries = 4;
  static constexpr std::uint64_t many_tries = 32;

  /// An agent that runs into one from its own batch is planned again in the next. The tries that
  /// took most work are taken first, so that those to be made again are cheap.
  void plan_next() {
    Group batch;
    batch.append(
        std::span(queue_.begin() + planned_, std::min(batch_size(), queue_.size() - planned_)));
    Buffer<Try> tries = run(batch.size(), [&](std::size_t i, Replanner& replanner) {
      replanner.overlay().propose(batch[i],
                                  CollisionRemoval(replanner, order_).soft_path(batch[i], 0));
    });
    Group done;
    Group again;
    const auto ease = [&](std::uint32_t i) { return -static_cast<Tick>(tries[i].effort.work); };
    for (const std::uint32_t i : order_by(tries.size(), ease)) {
      const AgentId agent = batch[i];
      (take(tries[i], [&] { return !meets_any(agent, done); }) ? done : again).push_back(agent);
    }
    planned_ += done.size();
    std::copy(again.begin(), again.end(), queue_.begin() + planned_);
    if (!tight_ && shows_tightness()) take_long_trips_first();
  }

  /// Whether those that have parked early leave the others no way round.
  [[nodiscard]] bool shows_tightness() const {
    return instance_.techniques.long_trips_first && planned_ <= 2 * few_collisions &&
           table_.colliding_pairs() > std::max(planned_ / 2, chance_collisions) &&
           instance_.is_narrow();
  }

  /// Begins the first pass again. Short trips then wait to park until the long ones have passed.
  void take_long_trips_first() {
    tight_ = true;
    planned_ = 0;
    queue_ = order_.by_trip();
    std::reverse(queue_.begin(), queue_.end());
    lift_all();
  }

  void lift_all() {
    for (const AgentId agent : queue_) {
      budget_.check();
      table_.set(agent, claim_on_start(instance_.tasks[agent], moment(instance_.tasks[agent])));
      table_.keep();
    }
  }

  [[nodiscard]] bool meets_any(AgentId agent, const Group& others) const {
    return any_in(table_.rivals(agent), [&](AgentId rival) { return is_in(others, rival); });
  }

  /// Each try is for another pair, unless tries have been failing.
  void remove_collisions() {
    Group movable = order_.unpinned(colliding());
    if (movable.empty() || (order_.any_pinned() && tries_ >= many_tries)) {
      ++tries_;
      return order_.pin({});
    }
    random_.shuffle(movable.begin(), movable.end());
    Group firsts;
    for (const AgentId agent : movable) {
      const bool apart = !meets_any(agent, firsts);
      if (firsts.size() < batch_size() && (apart || firsts.size() * few_tries < tries_)) {
        firsts.push_back(agent);
      }
    }
    Buffer<Try> tries = run(firsts.size(), [&](std::size_t i, Replanner& replanner) {
      CollisionRemoval(replanner, order_).try_once(firsts[i], tries_ + 1);
    });
    for (const AgentId first : firsts) {
      const Group& rivals = table_.rivals(first);
      if (tries_++ > 0) conflicts_.count(first, rivals[tries_ % rivals.size()]);
      ++repairs_;
    }
    for (Try& tried : tries) {
      const std::size_t before = table_.colliding_pairs();
      take(tried, [&] { return table_.colliding_pairs() <= before; });
    }
  }

  void lower_cost() {
    const CostLowering::Method method =
        gaps_ && payoffs_.choose() == 0 ? CostLowering::slipping : CostLowering::displacing;
    Buffer<Try> tries = run(batch_size(), [&](std::size_t /*i*/, Replanner& replanner) {
      CostLowering(replanner).try_once(method);
    });
    for (Try& tried : tries) {
      const Tick before = table_.cost();
      take(tried, [&] { return table_.colliding_pairs() == 0 && table_.cost() <= before; });
      payoffs_.record(method, before - table_.cost(), tried.effort.work);
      ++repairs_;
      ++tries_;
    }
  }

  Buffer<Try> run(std::size_t jobs, WorkerPool::Job job, std::optional<std::uint64_t> work = {}) {
    Buffer<Try> tries = pool_.run(jobs, random_, work.value_or(step_allowance()), job);
    for (const Try& tried : tries) {
      delegated_ += tried.effort;
      overtaxed_ = overtaxed_ || tried.out_of_work;
    }
    return tries;
  }

  /// Makes a try's changes, and keeps them if the fleet is then `good`.
  bool take(Try& tried, FunctionRef<bool()> good) {
    for (auto& [agent, path] : tried.changes) table_.set(agent, std::move(path));
    const bool kept = !tried.changes.empty() && good();
    kept ? table_.keep() : table_.undo();
    batch_.record(tried, !tried.changes.empty() && !kept);
    if (kept && cost_) cost_ = table_.cost();
    return kept;
  }

  [[nodiscard]] Group colliding() const {
    Group agents = order_.by_trip();
    agents.erase_if([&](AgentId agent) { return table_.rivals(agent).empty(); });
    return agents;
  }

  [[nodiscard]] std::size_t batch_size() const {
    return instance_.techniques.batches ? batch_.get() : 1;
  }

  [[nodiscard]] bool all_planned() const { return planned_ == instance_.size(); }

  /// Whether most of its work has come after its last progress.
  [[nodiscard]] bool slowed() const { return work() - last_progress_ > last_progress_ - began_; }

  [[nodiscard]] bool swamped() const {
    return table_.colliding_pairs() > std::max(planned_ / agents_per_collision, few_collisions);
  }

  [[nodiscard]] std::tuple<std::size_t, std::size_t, Tick> distance_from_best() const {
    return {instance_.size() - planned_, table_.colliding_pairs(), cost_.value_or(0)};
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

  /// Nothing if the agent has these motions already.
  std::optional<Path> new_path(AgentId agent, const Buffer<TimedMotion>& motions) {
    budget_.check();
    if (cost_ && table_.path(agent).motions == motions) return {};
    other_work_ += motions.size() / 4;
    return instance_.path(agent, motions);
  }

  void adopt(const Solution& solution) {
    for (const AgentId agent : order_.by_trip()) {
      if (std::optional<Path> path = new_path(agent, solution[agent])) {
        table_.set(agent, std::move(*path));
      }
    }
    table_.keep();
    planned_ = instance_.size();
    gaps_ = instance_.techniques.slipping;
    begin_anew();
  }

  /// Takes a draft's paths, and replans those who are in their way. While collisions remain, the
  /// draft's agents are pinned: replanning one of them would tangle them up again.
  void graft(const Draft& draft) {
    order_.pin(draft.agents);
    Buffer<Try> tries = run(1, [&](std::size_t /*i*/, Replanner& replanner) {
      TableOverlay& overlay = replanner.overlay();
      for (std::size_t i = 0; i < draft.agents.size(); ++i) {
        const AgentId agent = draft.agents[i];
        if (std::optional<Path> path = new_path(agent, draft.motions[i])) {
          overlay.set(agent, std::move(*path));
        }
      }
      Group displaced;
      for (const AgentId agent : draft.agents) {
        displaced.append(order_.unpinned(overlay.rivals(agent)));
      }
      sort_unique(displaced);
      if (cost_) {
        replanner.replan_within(displaced, *cost_, Replanner::careful);
      } else {
        CollisionRemoval(replanner, order_).plan_while_work_lasts(displaced);
      }
    });
    take(tries.front(), [] { return true; });
    if (!cost_) begin_anew();
  }

  Budget& budget_;
  Random random_;
  PriorityOrder order_;
  PathTable table_;
  WorkerPool pool_;
  BatchSize batch_;
  Payoffs payoffs_;
  /// The first pass takes short trips first: they then park early, instead of waiting for long
  /// trips to pass. On a tight site it is the other way round.
  Group queue_;
  std::size_t planned_ = 0;  // of the queue
  std::optional<Solution> fresh_start_;
  std::optional<Draft> offered_;
  bool tight_ = false;
  bool gaps_ = false;        // its own plans have few to slip through, but those of others may have
  bool overtaxed_ = false;   // a try has been given up since the last progress
  std::uint64_t tries_ = 0;  // since the last progress

  // As work:
  std::uint64_t began_ = 0;  // when it last took over a solution or a draft
  std::uint64_t last_progress_ = 0;
};

}  // namespace mamp::detail
