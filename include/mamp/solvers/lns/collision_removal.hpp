// The first half of the LNS: replans agents that collide (Li et al., "MAPF-LNS2", AAAI 2022).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/solvers/lns/priority_order.hpp"
#include "mamp/solvers/lns/replanner.hpp"

namespace mamp::detail {

class CollisionRemoval {
 public:
  CollisionRemoval(Replanner& replanner, const PriorityOrder& order)
      : replanner_(replanner),
        order_(order),
        overlay_(replanner.overlay()),
        random_(replanner.random()) {}

  /// Avoids the others where that is cheap. Each `doubling` doubles the detour and the search that
  /// avoiding a collision is worth.
  Path soft_path(AgentId agent, int doublings) {
    Query query = soft_query(agent, doublings);
    if (std::optional<Path> path = replanner_.find(query)) return std::move(*path);
    query.tolerance = 0;
    query.complete = true;
    query.manner = Manner::plain;
    if (std::optional<Path> path = replanner_.find(query)) return std::move(*path);
    replanner_.give_up(agent);
  }

  void plan_while_work_lasts(const Group& agents) {
    try {
      for (const AgentId agent : agents) overlay_.set(agent, soft_path(agent, 1));
    } catch (const OutOfWork&) {  // the others still collide, which later tries will see
    }
  }

  /// Replans a colliding agent and some around it, and undoes that if more pairs collide. The more
  /// tries there have been since the last progress, the more it takes on.
  void try_once(AgentId first, std::uint64_t tries) {
    const int urgency =
        std::min(static_cast<int>(std::bit_width(tries / calm_tries)), most_urgency);
    const std::size_t before = overlay_.colliding_pairs();
    const int doublings = 1 + random_.below(urgency + 1);
    const bool dodged =
        urgency > 0 && random_.below(2) == 0 && replanner_.techniques().dodging && dodge(first);
    Group group =
        order_.unpinned(dodged ? overlay_.rivals(first) : around(first, 3 + std::min(urgency, 2)));
    random_.shuffle(group.begin(), group.end());
    for (const AgentId agent : group) {
      dodged || urgency == 0 || !replanner_.techniques().claims ? replanner_.lift(agent)
                                                                : lift_with_claims(agent, urgency);
    }
    for (const AgentId agent : group) {
      overlay_.set(agent, soft_path(agent, doublings));
      // A large claim may collide where the path that replaces it will not.
      if (urgency == 0 && overlay_.colliding_pairs() > before) break;
    }
    if (overlay_.colliding_pairs() > before) overlay_.undo();
  }

 private:
  static constexpr Replanner::Style brisk{1.0 / 3, 500};
  /// While fewer pairs collide, one more is cheaper to mend than to avoid by a long search.
  static constexpr std::size_t few_pairs = 16;
  static constexpr Tick trips_per_collision = 3;  // the penalty, in mean trips
  static constexpr std::uint64_t calm_tries = 8;  // urgency is 1 after these, 2 after twice as many
  static constexpr int most_urgency = 10;

  [[nodiscard]] Query soft_query(AgentId agent, int doublings) const {
    return {.agent = agent,
            .greed = brisk.greed,
            .penalty =
                std::min(trips_per_collision * order_.mean_trip() << doublings, collisions_first),
            .patience = brisk.patience << doublings,
            .ample_greed = overlay_.colliding_pairs() < few_pairs ? 0.5 : Query{}.ample_greed,
            .tolerance = doublings > 1 ? 0 : replanner_.task(agent).step,
            .manner = replanner_.task(agent).calm ? Manner::calm : Manner::plain};
  }

  /// Two agents can trap each other at their starts or goals in either order of planning. So this
  /// one claims its start for a random while, and may claim its goal too.
  void lift_with_claims(AgentId agent, int urgency) {
    const Path& old = overlay_.path(agent);
    const Tick leaves = moment(replanner_.task(agent)) << random_.below(3 + std::min(urgency, 3));
    Path claim = claim_on_start(replanner_.task(agent), leaves);
    if (random_.below(2) == 0) {
      const Tick arrives = random_.below(old.cost() + 1);
      for (const Sweep& held : old.holds) {
        if (held.end == forever) claim.holds.push_back({held.cell, arrives, forever});
      }
      coalesce(claim.holds);
    }
    overlay_.set(agent, std::move(claim));
  }

  /// Makes an agent keep out of a rival's whole way, whoever it then runs into. This finds the
  /// bystanders that leave the two no room, such as those parked on the other ways to a goal.
  bool dodge(AgentId agent) {
    Buffer<Constraint> constraints;
    for (const Sweep& held : overlay_.path(random_.among(overlay_.rivals(agent))).holds) {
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
      for (const AgentId rival : overlay_.rivals(group[i])) {
        if (group.size() < size) Replanner::join(group, rival);
      }
    }
    replanner_.add_neighbours(group, size);
    return group;
  }

  Replanner& replanner_;
  const PriorityOrder& order_;
  TableOverlay& overlay_;
  Random& random_;
};

}  // namespace mamp::detail
