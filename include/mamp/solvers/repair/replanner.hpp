// What both halves of the repair do to a fleet: take agents out, and plan them anew around the
// rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/search/scipp.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/repair/fleet.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

class Replanner {
 public:
  /// How a search trades its path's cost for its own effort. See Query.
  struct Style {
    double greed;
    std::uint64_t patience;
  };

  static constexpr Style careful{0.05, 5000};

  /// All agents begin lifted.
  Replanner(Instance& instance, Scipp& scipp, std::uint64_t seed, Budget& budget)
      : instance_(instance), scipp_(scipp), random_(seed), fleet_(instance, budget) {
    Buffer<std::pair<Tick, AgentId>> trips;
    for (const AgentId agent : instance.everyone()) trips.push_back({task(agent).shortest, agent});
    std::sort(trips.begin(), trips.end());
    for (const auto& trip : trips) {
      budget.check();
      by_trip_.push_back(trip.second);
      lift(trip.second);
      fleet_.keep();
    }
  }

  Fleet& fleet() { return fleet_; }
  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  Random& random() { return random_; }

  /// All agents, the shortest trip first.
  [[nodiscard]] const Group& by_trip() const { return by_trip_; }

  [[nodiscard]] const Task& task(AgentId agent) const { return instance_.tasks[agent]; }

  [[nodiscard]] Tick delay(AgentId agent) const {
    return fleet_.path(agent).cost() - task(agent).shortest;
  }

  /// Takes an agent's path away. It keeps its start for a moment, so as not to be run over there.
  void lift(AgentId agent) { fleet_.set(agent, claim_on_start(agent, moment(agent))); }

  [[nodiscard]] Tick moment(AgentId agent) const { return std::max<Tick>(2 * task(agent).step, 1); }

  [[nodiscard]] Path claim_on_start(AgentId agent, Tick until) const {
    Path claim;
    for (const Cell cell : cells_of(task(agent), task(agent).start)) {
      claim.holds.push_back({cell, 0, until});
    }
    coalesce(claim.holds);
    return claim;
  }

  /// Gives the query's agent a new path, if SCIPP finds one. No bound is proven or respected.
  bool replan(Query query) {
    query.proves = false;
    query.lower_bound = 2 * max_tick;  // admits all nodes to FOCAL
    std::optional<Answer> answer =
        scipp_.search(instance_.tasks[query.agent], fleet_.index(), query);
    if (answer) fleet_.set(query.agent, std::move(answer->path));
    return answer.has_value();
  }

  /// After `replan` has failed with nothing but closures in the way.
  [[noreturn]] void give_up(AgentId agent) const { give_up_on(agent, instance_, scipp_); }

  /// Keeps all changes if replanning the group leaves no collisions and a cost of at most `limit`,
  /// and else undoes them.
  void replan_within(Group& group, Tick limit, Style style) {
    random_.shuffle(group.begin(), group.end());
    Tick slack = limit - fleet_.cost();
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
      if (!replan(query)) return fleet_.undo();
      slack -= delay(agent);
    }
    fleet_.colliding_pairs() == 0 && fleet_.cost() <= limit ? fleet_.keep() : fleet_.undo();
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
        if (hold.agent != member) near.push_back(hold.agent);
        return true;
      });
      if (!near.empty()) join(group, random_.among(near));
    }
  }

 private:
  Instance& instance_;
  Scipp& scipp_;
  Random random_;
  Fleet fleet_;
  Group by_trip_;
};

}  // namespace mamp::detail
