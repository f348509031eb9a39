// What both halves of the LNS do to an overlay: take agents out, and plan them anew around the
// rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/lns/partial_scipp.hpp"
#include "mamp/solvers/lns/table_overlay.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

/// How long an agent without a path keeps its start, so as not to be run over there.
inline Tick moment(const Task& task) { return task.release() + std::max<Tick>(2 * task.step, 1); }

inline Path claim_on_start(const Task& task, Tick until) {
  Path claim;
  for (const Cell cell : sorted_cells(task, task.start)) claim.holds.push_back({cell, 0, until});
  coalesce(claim.holds);
  return claim;
}

/// One for each thread.
class Replanner {
 public:
  /// How a search trades its path's cost for its own effort. See Query.
  struct Style {
    double greed;
    std::uint64_t patience;
  };

  static constexpr Style careful{0.05, 5000};

  Replanner(Instance& instance, const PathTable& table, Budget& budget)
      : instance_(instance),
        scipp_(instance.closures, instance.margin, instance.techniques.partial_expansion, budget),
        overlay_(table, budget) {}

  /// Begins a try, which owes nothing to those before it. It throws OutOfWork after `most_work`.
  void begin(std::uint64_t seed, std::uint64_t most_work) {
    random_ = Random(seed);
    scipp_.restart_count();
    scipp_.limit_work(most_work);
  }

  Effort end() {
    overlay_.undo();
    return scipp_.effort();
  }

  TableOverlay& overlay() { return overlay_; }
  [[nodiscard]] const Techniques& techniques() const { return instance_.techniques; }
  Random& random() { return random_; }
  AgentId anyone() { return random_.below(instance_.size()); }

  [[nodiscard]] const Task& task(AgentId agent) const { return instance_.tasks[agent]; }

  [[nodiscard]] Tick delay(AgentId agent) const {
    return overlay_.path(agent).cost() - task(agent).shortest;
  }

  /// Takes an agent's path away.
  void lift(AgentId agent) {
    overlay_.set(agent, claim_on_start(task(agent), moment(task(agent))));
  }

  /// No bound is proven or respected.
  std::optional<Path> find(Query query) {
    query.proves = false;
    query.lower_bound = 2 * max_tick;  // admits all nodes to FOCAL
    std::optional<Answer> answer =
        scipp_.search(instance_.tasks[query.agent], overlay_.index(), query);
    return answer ? std::optional(std::move(answer->path)) : std::nullopt;
  }

  /// Gives the query's agent a new path, if there is one to `find`.
  bool replan(const Query& query) {
    std::optional<Path> path = find(query);
    if (path) overlay_.set(query.agent, std::move(*path));
    return path.has_value();
  }

  /// After `find` has failed with nothing but closures in the way.
  [[noreturn]] void give_up(AgentId agent) const { give_up_on(agent, instance_, scipp_); }

  /// Undoes all changes unless replanning the group leaves no collisions and a cost of at most
  /// `limit`.
  void replan_within(Group& group, Tick limit, Style style) {
    random_.shuffle(group.begin(), group.end());
    Tick slack = limit - overlay_.cost();
    for (const AgentId agent : group) {
      slack += delay(agent);
      lift(agent);
    }
    for (const AgentId agent : group) {
      const Query query{.agent = agent,
                        .max_cost = task(agent).shortest + slack,
                        .soft = false,
                        .greed = style.greed,
                        .patience = style.patience,
                        .tolerance = task(agent).step};
      if (!replan(query)) return overlay_.undo();
      slack -= delay(agent);
    }
    if (overlay_.colliding_pairs() > 0 || overlay_.cost() > limit) overlay_.undo();
  }

  static void join(Group& group, AgentId agent) {
    if (!is_in(group, agent)) group.push_back(agent);
  }

  /// Adds agents that use a cell of the group's paths at about the same time.
  void add_neighbours(Group& group, std::size_t size) {
    Group nearby;
    for (std::size_t tries = 0; tries < 8 * size && group.size() < size; ++tries) {
      const AgentId member = random_.among(group);
      if (overlay_.path(member).holds.empty()) continue;
      const auto [cell, begin, end] = random_.among(overlay_.path(member).holds);
      const Tick time_apart = 4 * task(member).step;
      nearby.clear();
      overlay_.index().for_each(cell, {begin - time_apart, end + time_apart},
                                [&](const Hold& hold) {
                                  if (hold.agent != member) nearby.push_back(hold.agent);
                                  return true;
                                });
      if (!nearby.empty()) join(group, random_.among(nearby));
    }
  }

 private:
  Instance& instance_;
  PartialScipp scipp_;
  TableOverlay overlay_;
  Random random_{0};
};

}  // namespace mamp::detail
