// Prioritized planning, then large-neighbourhood search: first to remove the collisions (Li et al.,
// "MAPF-LNS2", AAAI 2022), then to lower the cost. It finds good plans fast, and proves nothing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

#include "mamp/model/buffer.hpp"
#include "mamp/solvers/fleet.hpp"
#include "mamp/solvers/random.hpp"
#include "mamp/solvers/search.hpp"

namespace mamp::detail {

class RepairSearch final : public Search {
 public:
  RepairSearch(Instance& instance, std::uint64_t seed, Budget& budget)
      : Search(instance, budget),
        budget_(budget),
        random_(seed),
        fleet_(instance, budget),
        pinned_(instance.size()) {
    // Short trips first: they then park early, instead of waiting for long trips to pass.
    Buffer<std::pair<Tick, AgentId>> trips(instance.size());
    for (AgentId agent = 0; agent < trips.size(); ++agent)
      trips[agent] = {task(agent).shortest, agent};
    std::sort(trips.begin(), trips.end());
    for (const auto& trip : trips) order_.push_back(trip.second);
    for (const AgentId agent : order_) {
      mean_trip_ += task(agent).shortest + task(agent).step;
      lift(agent);
      fleet_.keep();
    }
    mean_trip_ = mean_trip_ / std::max<Tick>(instance.size(), 1) + 1;
  }

  void step() override {
    if (fresh_start_) return adopt(*std::exchange(fresh_start_, std::nullopt));
    const auto before = distance_from_best();
    if (offered_ && planned_ == order_.size()) {
      graft(*std::exchange(offered_, std::nullopt));
    } else if (planned_ < order_.size()) {
      plan_softly(order_[planned_], 0);
      fleet_.keep();
      ++planned_;
    } else {
      ++repairs_;
      ++failures_;
      fleet_.colliding_pairs() > 0 ? remove_collisions() : lower_cost();
    }
    if (planned_ == order_.size() && fleet_.colliding_pairs() == 0) cost_ = fleet_.cost();
    if (distance_from_best() < before) note_progress();
  }

  /// Goes on from another search's solution.
  void adopt(const Solution& solution) {
    for (const AgentId agent : order_) {
      budget_.check();
      fleet_.set(agent, instance_.path(agent, solution[agent]));
    }
    fleet_.keep();
    planned_ = order_.size();
    cost_ = fleet_.cost();
    began_ = work();
    note_progress();
  }

  /// Adopts a solution in its next step.
  void start_over(Solution solution) {
    fresh_start_ = std::move(solution);
    failures_ = 0;
  }

  /// Builds on a draft in its next step, unless it has a better solution.
  void offer(Draft draft) {
    offered_ = std::move(draft);
    if (!cost_) failures_ = 0;
    overtaxed_ = false;
  }

  /// Whether it is unlikely to remove the collisions soon.
  [[nodiscard]] bool needs_help() const {
    if (cost_) return false;
    if (swamped() || overtaxed_ || work() > began_ + usual_work * order_.size()) return true;
    return any_pinned_ ? failures_ >= 4 * few_failures : slowed() && failures_ >= few_failures;
  }

  /// The agents that it needs help with.
  [[nodiscard]] Group in_trouble() const {
    return planned_ < order_.size() || swamped() ? order_ : colliding();
  }

  /// Whether most of its work has come after its last progress.
  [[nodiscard]] bool stalled() const { return slowed() && failures_ >= many_failures; }

  [[nodiscard]] Solution solution() const override { return fleet_.solution(); }

 private:
  static constexpr Tick no_bound = 2 * max_tick;  // as a lower bound, it admits all nodes to FOCAL
  static constexpr double first_greed = 0.25;
  static constexpr double careful_greed = 0.05;
  static constexpr std::uint64_t first_patience = 500;
  static constexpr std::uint64_t careful_patience = 5000;
  static constexpr Tick trips_per_collision = 3;  // the penalty, in mean trips
  static constexpr int most_effort = 10;
  static constexpr std::size_t most_displaced = 6;
  static constexpr std::uint64_t usual_work = 1 << 13;     // for each agent; more is a bad sign
  static constexpr std::size_t agents_per_collision = 12;  // with fewer, the repair is swamped
  static constexpr std::size_t few_collisions = 32;
  static constexpr std::uint64_t few_failures = 4;
  static constexpr std::uint64_t many_failures = 32;

  void take_back_step() override {
    fleet_.undo();
    overtaxed_ = true;
  }

  [[nodiscard]] bool slowed() const { return work() - last_progress_ > last_progress_ - began_; }

  [[nodiscard]] bool swamped() const {
    return fleet_.colliding_pairs() > std::max(planned_ / agents_per_collision, few_collisions);
  }

  [[nodiscard]] Group colliding() const {
    Group agents = order_;
    agents.erase_if([&](AgentId agent) { return fleet_.rivals(agent).empty(); });
    return agents;
  }

  /// Takes a draft's paths, and replans those who are in their way. While collisions remain, the
  /// draft's agents are pinned: replanning one of them would tangle them up again.
  void graft(const Draft& draft) {
    unpin();
    if (!cost_) last_progress_ = began_ = work();
    for (std::size_t i = 0; i < draft.agents.size(); ++i) {
      budget_.check();
      fleet_.set(draft.agents[i], instance_.path(draft.agents[i], draft.motions[i]));
      pinned_[draft.agents[i]] = any_pinned_ = true;
    }
    if (draft.agents.size() == order_.size()) unpin();
    Group displaced;
    for (const AgentId agent : draft.agents) displaced.append(fleet_.rivals(agent));
    sort_unique(displaced);
    displaced.erase_if([&](AgentId agent) { return pinned_[agent]; });
    if (cost_) return replan_within(displaced, *cost_) ? fleet_.keep() : fleet_.undo();
    for (const AgentId agent : displaced) plan_softly(agent, 1);
    fleet_.keep();
  }

  void unpin() {
    if (std::exchange(any_pinned_, false)) std::fill(pinned_.begin(), pinned_.end(), false);
  }

  [[nodiscard]] const Task& task(AgentId agent) const { return instance_.tasks[agent]; }

  [[nodiscard]] Tick delay(AgentId agent) const {
    return fleet_.path(agent).cost() - task(agent).shortest;
  }

  [[nodiscard]] std::tuple<std::size_t, std::size_t, Tick> distance_from_best() const {
    return {order_.size() - planned_, fleet_.colliding_pairs(), cost_.value_or(0)};
  }

  void note_progress() {
    last_progress_ = work();
    overtaxed_ = false;
    failures_ = 0;
  }

  /// Takes an agent's path away. It keeps its start for a moment, so as not to be run over there.
  /// Two agents can trap each other at their starts or goals in either order of planning, so with
  /// `reach` it claims its start for a random while, and may claim its goal too.
  void lift(AgentId agent, int reach = 0) {
    const Task& own = task(agent);
    const Path& old = fleet_.path(agent);
    Path claim;
    const Tick moment = std::max<Tick>(2 * own.step, 1);
    const Tick leaves = reach == 0 ? moment : moment << random_.below(reach + 3);
    for (const Cell cell : cells_of(own, own.start)) claim.holds.push_back({cell, 0, leaves});
    if (reach > 0 && random_.below(2) == 0) {
      const Tick arrives = random_.below(old.cost() + 1);
      for (const Sweep& held : old.holds) {
        if (held.end == forever) claim.holds.push_back({held.cell, arrives, forever});
      }
    }
    coalesce(claim.holds);
    fleet_.set(agent, std::move(claim));
  }

  std::optional<Answer> search(Query query) {
    query.proves = false;
    return scipp_.search(instance_.tasks[query.agent], fleet_.index(), query);
  }

  /// Each level of effort doubles the detour and the search that avoiding a collision is worth.
  [[nodiscard]] Query soft_query(AgentId agent, int effort) const {
    return {.agent = agent,
            .lower_bound = no_bound,
            .greed = first_greed,
            .penalty = std::min(trips_per_collision * mean_trip_ << effort, collisions_first),
            .patience = first_patience << effort,
            .tolerance = effort > 1 ? 0 : task(agent).step};
  }

  void plan_softly(AgentId agent, int effort) {
    Query query = soft_query(agent, effort);
    std::optional<Answer> answer = search(query);
    if (!answer && std::exchange(query.tolerance, 0) > 0) answer = search(query);
    if (!answer) give_up_on(agent, instance_, scipp_);
    fleet_.set(agent, std::move(answer->path));
  }

  /// Replans a colliding agent and some around it. The longer that fails, the more it takes on.
  void remove_collisions() {
    const auto is_pinned = [&](AgentId agent) { return pinned_[agent]; };
    Group movable = colliding();
    movable.erase_if(is_pinned);
    if (movable.empty() || (any_pinned_ && failures_ > many_failures)) return unpin();
    const AgentId first = random_.among(movable);
    if (failures_ > 1)
      rivalries_.count(first, fleet_.rivals(first)[failures_ % fleet_.rivals(first).size()]);
    const std::size_t before = fleet_.colliding_pairs();
    const int stuck = std::min(static_cast<int>(std::bit_width(failures_ / 8)), most_effort);
    const int effort = 1 + random_.below(stuck + 1);
    const bool dodged = stuck > 0 && random_.below(2) == 0 && dodge(first);
    Group group = dodged ? fleet_.rivals(first) : around(first, 3 + std::min(stuck, 2));
    group.erase_if(is_pinned);
    random_.shuffle(group.begin(), group.end());
    for (const AgentId agent : group) lift(agent, dodged ? 0 : std::min(stuck, 3));
    for (const AgentId agent : group) {
      plan_softly(agent, effort);
      // A large claim may collide where the path that replaces it will not.
      if (stuck == 0 && fleet_.colliding_pairs() > before) break;
    }
    fleet_.colliding_pairs() <= before ? fleet_.keep() : fleet_.undo();
  }

  /// Makes an agent keep out of a rival's whole way, whoever it then runs into. This finds the
  /// bystanders that leave the two no room, such as those parked on the other ways to a goal.
  bool dodge(AgentId agent) {
    Buffer<Constraint> constraints;
    for (const Sweep& held : fleet_.path(random_.among(fleet_.rivals(agent))).holds) {
      constraints.push_back(Constraint::keep_out(held.cell, {held.begin, held.end}));
    }
    Query query = soft_query(agent, 1);
    query.constraints = constraints;
    std::optional<Answer> answer = search(query);
    if (answer) fleet_.set(agent, std::move(answer->path));
    return answer.has_value();
  }

  /// An agent, its rivals and their neighbours: 1, 2, 4 or more, with `sizes` sizes to draw from.
  Group around(AgentId agent, int sizes) {
    const std::size_t size = std::size_t{1} << random_.below(sizes);
    Group group{agent};
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const AgentId rival : fleet_.rivals(group[i])) {
        if (group.size() < size) join(group, rival);
      }
    }
    add_neighbours(group, size);
    return group;
  }

  /// Gives a delayed agent a quicker path, whoever is in its way, and replans those who are.
  void lower_cost() {
    const AgentId one = random_.among(order_);
    const AgentId other = random_.among(order_);
    const AgentId delayed = delay(one) >= delay(other) ? one : other;
    if (delay(delayed) == 0) return;
    const Tick before = fleet_.cost();
    std::optional<Answer> quicker = search({.agent = delayed,
                                            .lower_bound = no_bound,
                                            .max_cost = fleet_.path(delayed).cost() - 1,
                                            .greed = careful_greed,
                                            .penalty = 1 + random_.below(delay(delayed)) * 2 / 3,
                                            .patience = careful_patience});
    if (!quicker) return;
    fleet_.set(delayed, std::move(quicker->path));
    Group group = fleet_.rivals(delayed);
    if (group.size() > most_displaced) return fleet_.undo();
    if (!group.empty()) {
      group.push_back(delayed);
      add_neighbours(group, group.size() + random_.below(most_displaced));
      group.erase_if([&](AgentId agent) { return agent == delayed; });
    }
    replan_within(group, before) ? fleet_.keep() : fleet_.undo();
  }

  /// Without collisions, and for a fleet's cost of at most `limit`.
  bool replan_within(Group& group, Tick limit) {
    random_.shuffle(group.begin(), group.end());
    Tick slack = limit - fleet_.cost();
    for (const AgentId agent : group) {
      slack += delay(agent);
      lift(agent);
    }
    for (const AgentId agent : group) {
      std::optional<Answer> answer = search({.agent = agent,
                                             .lower_bound = no_bound,
                                             .max_cost = task(agent).shortest + slack,
                                             .soft = false,
                                             .greed = careful_greed,
                                             .patience = careful_patience,
                                             .tolerance = task(agent).step});
      if (!answer) return false;
      fleet_.set(agent, std::move(answer->path));
      slack -= delay(agent);
    }
    return fleet_.colliding_pairs() == 0 && fleet_.cost() <= limit;
  }

  static void join(Group& group, AgentId agent) {
    if (std::count(group.begin(), group.end(), agent) == 0) group.push_back(agent);
  }

  /// Adds agents that use a cell of the group's paths at about the same time.
  void add_neighbours(Group& group, std::size_t size) {
    Group near;
    for (std::size_t tries = 0; tries < 8 * size && group.size() < size; ++tries) {
      const AgentId member = random_.among(group);
      if (fleet_.path(member).holds.empty()) continue;
      const auto [cell, begin, end] = random_.among(fleet_.path(member).holds);
      const Tick near_time = 4 * task(member).step;
      near.clear();
      fleet_.index().for_each(cell, {begin - near_time, end + near_time}, [&](const Hold& hold) {
        if (hold.agent != member && hold.agent != nobody) near.push_back(hold.agent);
        return true;
      });
      if (!near.empty()) join(group, random_.among(near));
    }
  }

  Budget& budget_;
  Random random_;
  Fleet fleet_;
  Group order_;
  Buffer<bool> pinned_;  // by agent
  bool any_pinned_ = false;
  bool overtaxed_ = false;  // a step has been given up since the last progress
  std::optional<Solution> fresh_start_;
  std::optional<Draft> offered_;
  Tick mean_trip_ = 0;
  std::size_t planned_ = 0;
  std::uint64_t began_ = 0;          // as work: when it last took over a solution or a draft
  std::uint64_t last_progress_ = 0;  // as work
  std::uint64_t failures_ = 0;       // repairs since then
};

}  // namespace mamp::detail
