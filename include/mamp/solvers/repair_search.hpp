// Prioritized planning, then large-neighbourhood search: first to remove the collisions (Li et al.,
// "MAPF-LNS2", AAAI 2022), then to lower the cost. It finds good plans fast, and proves nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "mamp/solvers/fleet.hpp"
#include "mamp/solvers/random.hpp"
#include "mamp/solvers/search.hpp"

namespace mamp::detail {

class RepairSearch final : public Search {
 public:
  RepairSearch(Instance& instance, std::uint64_t seed, Budget& budget)
      : Search(instance, budget), random_(seed), fleet_(instance, budget), order_(instance.size()) {
    // Short trips first: they then park early, instead of waiting for long trips to pass.
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(),
                     [&](AgentId a, AgentId b) { return shortest(a) < shortest(b); });
    std::vector<Arc> arcs;
    Tick total = 0;
    for (const Task& task : instance.tasks) {
      task.graph->arcs(task.start, arcs);
      Tick longest = 1;
      for (const Arc& arc : arcs) longest = std::max(longest, arc.duration);
      Tick least = longest;
      for (const Arc& arc : arcs) least = std::min(least, arc.duration);
      step_.push_back(least);
      total += task.shortest;
    }
    mean_ = std::max<Tick>(total / std::max<Tick>(instance.size(), 1), 1);
    for (const AgentId agent : order_) lift(agent);
    fleet_.keep();
  }

  void step() override {
    const auto before =
        std::tuple(order_.size() - planned_, fleet_.colliding_pairs(), cost_.value_or(0));
    if (planned_ < order_.size()) {
      plan_next();
    } else if (fleet_.colliding_pairs() > 0) {
      remove_collisions();
    } else {
      lower_cost();
    }
    if (planned_ == order_.size() && fleet_.colliding_pairs() == 0) cost_ = fleet_.cost();
    if (std::tuple(order_.size() - planned_, fleet_.colliding_pairs(), cost_.value_or(0)) < before)
      last_progress_ = work();
    if (TUNE(trace, 0) && (repairs_ % (int)TUNE(trace, 0) == 0) && planned_ == order_.size())
      fprintf(stderr, "it %lu work %lu pairs %zu ratio %.4f\n", repairs_, work(),
              fleet_.colliding_pairs(), (double)fleet_.cost() / mean_ / order_.size());
  }

  [[nodiscard]] bool has_planned_all() const { return planned_ == order_.size(); }
  [[nodiscard]] bool stalled() const { return work() > 2 * last_progress_; }
  void adopt(const Solution& solution) {
    for (const AgentId agent : order_) {
      Path path{solution[agent], {}};
      add_holds(path, instance_.tasks[agent], instance_.margin);
      fleet_.set(agent, std::move(path));
    }
    fleet_.keep();
    planned_ = order_.size();
    cost_ = fleet_.cost();
  }
  std::uint64_t last_progress_ = 0;

  [[nodiscard]] Solution solution() const override { return fleet_.solution(); }

 private:
  [[nodiscard]] Tick shortest(AgentId agent) const { return instance_.tasks[agent].shortest; }
  [[nodiscard]] Tick delay(AgentId agent) const {
    return fleet_.path(agent).cost() - shortest(agent);
  }

  /// Takes an agent's path away. It keeps its start for a moment, so as not to be run over there.
  void lift(AgentId agent) {
    const Task& task = instance_.tasks[agent];
    Path standing;
    const Tick until = (Tick)(TUNE(stand, 2) * step_[agent]);
    if (until > 0)
      for (const Cell cell : cells_of(task, task.start)) standing.holds.push_back({cell, 0, until});
    coalesce(standing.holds);
    fleet_.set(agent, std::move(standing));
  }

  std::optional<Answer> search(const Query& query) {
    return scipp_.search(instance_.tasks[query.agent], fleet_.index(), query);
  }

  void plan_softly(AgentId agent, double penalty, double patience) {
    std::optional<Answer> answer = search({.agent = agent,
                                           .lower_bound = 2 * max_tick,
                                           .greed = TUNE(greed, 0.5),
                                           .penalty = (Tick)(penalty * mean_) + 1,
                                           .patience = (uint64_t)patience});
    if (!answer) throw instance_.stranded(agent);
    fleet_.set(agent, std::move(answer->path));
  }

  void plan_next() {
    plan_softly(order_[planned_++], TUNE(pp_penalty, 0.5), TUNE(pp_pat, 2000));
    fleet_.keep();
  }

  void add(std::vector<AgentId>& group, AgentId agent) {
    if (agent != nobody && std::find(group.begin(), group.end(), agent) == group.end())
      group.push_back(agent);
  }

  /// Adds agents that use the cells of the group's paths at about the same time.
  void add_neighbours(std::vector<AgentId>& group, std::size_t size) {
    for (std::size_t tries = 0; tries < 8 * size && group.size() < size; ++tries) {
      const AgentId member = random_.among(group);
      const std::vector<Sweep>& holds = fleet_.path(member).holds;
      if (holds.empty()) continue;
      const Sweep& sweep = random_.among(holds);
      const Tick around = (Tick)(TUNE(around, 4) * step_[member]);
      std::vector<AgentId> near;
      fleet_.index().for_each(sweep.cell, {sweep.begin - around, sweep.end + around},
                              [&](const Hold& hold) {
                                if (hold.agent != member) near.push_back(hold.agent);
                                return true;
                              });
      if (!near.empty()) add(group, random_.among(near));
    }
  }

  void remove_collisions() {
    ++repairs_;
    std::vector<AgentId> colliding;
    for (const AgentId agent : order_) {
      if (!fleet_.rivals(agent).empty()) colliding.push_back(agent);
    }
    std::vector<AgentId> group{random_.among(colliding)};
    const std::size_t size = std::size_t{1} << random_.below((int)TUNE(sizes, 4));
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const AgentId rival : fleet_.rivals(group[i])) {
        if (group.size() < size) add(group, rival);
      }
    }
    add_neighbours(group, size);
    random_.shuffle(group.begin(), group.end());
    const std::size_t before = fleet_.colliding_pairs();
    for (const AgentId agent : group) lift(agent);
    for (const AgentId agent : group) {
      plan_softly(agent, TUNE(penalty, 2), TUNE(pat, 5000));
      if (fleet_.colliding_pairs() > before + TUNE(over, 0)) break;
    }
    fleet_.colliding_pairs() <= before ? fleet_.keep() : fleet_.undo();
  }

  AgentId pick_delayed() {
    AgentId best = random_.among(order_);
    for (int i = 0; i < TUNE(tour, 2); ++i) {
      const AgentId other = random_.among(order_);
      if (delay(other) > delay(best)) best = other;
    }
    return best;
  }

  /// Gives one delayed agent a quicker path, and replans those that are in its way.
  void lower_cost() {
    ++repairs_;
    const AgentId first = pick_delayed();
    if (delay(first) == 0) return;
    const Tick before = fleet_.cost();
    const double greed = TUNE(greed2, 0.1);
    std::optional<Answer> quicker =
        search({.agent = first,
                .lower_bound = 2 * max_tick,
                .max_cost = fleet_.path(first).cost() - 1,
                .greed = greed,
                .penalty = 1 + random_.below((Tick)(delay(first) * TUNE(pfrac, 0.5)) + 1)});
    if (!quicker) return;
    fleet_.set(first, std::move(quicker->path));
    std::vector<AgentId> group = fleet_.rivals(first);
    if (group.size() > TUNE(eject, 6)) return fleet_.undo();
    if (!group.empty()) {
      group.push_back(first);
      add_neighbours(group, group.size() + random_.below((std::size_t)TUNE(extra, 1)));
      std::erase(group, first);
    }
    random_.shuffle(group.begin(), group.end());
    Tick slack = before - fleet_.cost();
    for (const AgentId agent : group) {
      slack += delay(agent);
      lift(agent);
    }
    for (const AgentId agent : group) {
      std::optional<Answer> answer = search({.agent = agent,
                                             .lower_bound = 2 * max_tick,
                                             .max_cost = shortest(agent) + slack,
                                             .soft = false,
                                             .greed = greed,
                                             .patience = (std::uint64_t)TUNE(maxexp, 5000)});
      if (!answer) return fleet_.undo();
      fleet_.set(agent, std::move(answer->path));
      slack -= delay(agent);
    }
    fleet_.keep();
  }

  Random random_;
  Fleet fleet_;
  std::vector<AgentId> order_;
  std::vector<Tick> step_;
  Tick mean_ = 1;
  std::size_t planned_ = 0;
};

}  // namespace mamp::detail
