// The first half of the repair: replans agents that collide (Li et al., "MAPF-LNS2", AAAI 2022).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "mamp/solvers/repair/replanner.hpp"
#include "mamp/solvers/rivalries.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

class CollisionRemoval {
 public:
  explicit CollisionRemoval(Replanner& replanner)
      : replanner_(replanner),
        fleet_(replanner.fleet()),
        random_(replanner.random()),
        pinned_(replanner.by_trip().size()) {
    for (const AgentId agent : replanner.by_trip()) {
      mean_trip_ += replanner.task(agent).shortest + replanner.task(agent).step;
    }
    mean_trip_ = mean_trip_ / std::max<Tick>(static_cast<Tick>(pinned_.size()), 1) + 1;
  }

  /// Avoids the others where that is cheap. Each `doubling` doubles the detour and the search that
  /// avoiding a collision is worth.
  void plan_softly(AgentId agent, int doublings) {
    Query query = soft_query(agent, doublings);
    if (replanner_.replan(query)) return;
    query.tolerance = 0;
    query.complete = true;
    if (!replanner_.replan(query)) replanner_.give_up(agent);
  }

  [[nodiscard]] Group colliding() const {
    Group agents = replanner_.by_trip();
    agents.erase_if([&](AgentId agent) { return fleet_.rivals(agent).empty(); });
    return agents;
  }

  /// Replans a colliding agent and some around it, and keeps that if no more pairs collide. The
  /// more tries there have been since the last progress, the more it takes on.
  void try_once(std::uint64_t tries, Rivalries& rivalries) {
    const Group movable = unpinned(colliding());
    if (movable.empty() || (any_pinned_ && tries > pinned_tries)) return pin({});
    const AgentId first = random_.among(movable);
    if (tries > 1)
      rivalries.count(first, fleet_.rivals(first)[tries % fleet_.rivals(first).size()]);

    const int urgency =
        std::min(static_cast<int>(std::bit_width(tries / calm_tries)), most_urgency);
    const std::size_t before = fleet_.colliding_pairs();
    const int doublings = 1 + random_.below(urgency + 1);
    const bool dodged = urgency > 0 && random_.below(2) == 0 && dodge(first);
    Group group = unpinned(dodged ? fleet_.rivals(first) : around(first, 3 + std::min(urgency, 2)));
    random_.shuffle(group.begin(), group.end());
    for (const AgentId agent : group) {
      dodged || urgency == 0 ? replanner_.lift(agent) : lift_with_claims(agent, urgency);
    }
    for (const AgentId agent : group) {
      plan_softly(agent, doublings);
      // A large claim may collide where the path that replaces it will not.
      if (urgency == 0 && fleet_.colliding_pairs() > before) break;
    }
    fleet_.colliding_pairs() <= before ? fleet_.keep() : fleet_.undo();
  }

  /// Leaves these agents' paths alone, and frees all others, for as long as there is progress.
  void pin(const Group& agents) {
    std::fill(pinned_.begin(), pinned_.end(), false);
    for (const AgentId agent : agents) pinned_[agent] = true;
    any_pinned_ = !agents.empty();
  }

  [[nodiscard]] bool any_pinned() const { return any_pinned_; }

  [[nodiscard]] Group unpinned(Group agents) const {
    agents.erase_if([&](AgentId agent) { return pinned_[agent]; });
    return agents;
  }

 private:
  static constexpr Replanner::Style brisk{0.25, 500};
  static constexpr Tick trips_per_collision = 3;  // the penalty, in mean trips
  static constexpr std::uint64_t calm_tries = 8;  // urgency is 1 after these, 2 after twice as many
  static constexpr int most_urgency = 10;
  static constexpr std::uint64_t pinned_tries = 32;

  [[nodiscard]] Query soft_query(AgentId agent, int doublings) const {
    return {.agent = agent,
            .greed = brisk.greed,
            .penalty = std::min(trips_per_collision * mean_trip_ << doublings, collisions_first),
            .patience = brisk.patience << doublings,
            .tolerance = doublings > 1 ? 0 : replanner_.task(agent).step};
  }

  /// Two agents can trap each other at their starts or goals in either order of planning. So this
  /// one claims its start for a random while, and may claim its goal too.
  void lift_with_claims(AgentId agent, int urgency) {
    const Path& old = fleet_.path(agent);
    const Tick leaves = replanner_.moment(agent) << random_.below(3 + std::min(urgency, 3));
    Path claim = replanner_.claim_on_start(agent, leaves);
    if (random_.below(2) == 0) {
      const Tick arrives = random_.below(old.cost() + 1);
      for (const Sweep& held : old.holds) {
        if (held.end == forever) claim.holds.push_back({held.cell, arrives, forever});
      }
      coalesce(claim.holds);
    }
    fleet_.set(agent, std::move(claim));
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
    return replanner_.replan(query);
  }

  /// An agent, its rivals and their neighbours: 1, 2, 4 or more, with `sizes` sizes to draw from.
  Group around(AgentId agent, int sizes) {
    const std::size_t size = std::size_t{1} << random_.below(sizes);
    Group group{agent};
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const AgentId rival : fleet_.rivals(group[i])) {
        if (group.size() < size) Replanner::join(group, rival);
      }
    }
    replanner_.add_neighbours(group, size);
    return group;
  }

  Replanner& replanner_;
  Fleet& fleet_;
  Random& random_;
  Buffer<bool> pinned_;  // by agent
  bool any_pinned_ = false;
  Tick mean_trip_ = 0;
};

}  // namespace mamp::detail
