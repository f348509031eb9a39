// Looks along corridors: chains of states with only one way on, in which agents cannot pass.
#pragma once

#include <cstddef>

#include "mamp/solvers/rule_based/configuration.hpp"

namespace mamp::detail {

class Corridors {
 public:
  using Member = Configuration::Member;

  explicit Corridors(Configuration& configuration) : config_(configuration) {}

  /// Another agent on `member`'s graph that stands in this state, or `nobody`.
  [[nodiscard]] Member standing_in(Member member, StateId state) const {
    IndexedGraph* const graph = config_.task(member).graph;
    const Place place = graph->place(state);
    const Member other =
        place.cells.empty() ? nobody : config_.occupant(place.base + place.cells[0]);
    const bool there = other != nobody && other != member && config_.at(other) == state;
    return there && config_.task(other).graph == graph ? other : nobody;
  }

  /// Whether the step from `behind` to `ahead` leads into a corridor or a dead end.
  bool leads_on(Member member, StateId behind, StateId ahead) {
    return exits(member, behind, ahead).count < 2;
  }

  /// Whether `pusher`, from `behind`, would push `pushed` from `ahead` along a corridor until that
  /// ends or the pusher is home, and leave it wanting to come back. `wants` says whether a
  /// step takes an agent nearer to its goal.
  template <class Wants>
  bool must_swap(Member pusher, Member pushed, StateId behind, StateId ahead, Wants wants) {
    for (std::size_t length = 0; length < longest && wants(pusher, behind, ahead); ++length) {
      const Exits on = exits(pusher, behind, ahead);
      if (on.count >= 2) return false;
      if (on.count == 0) break;
      behind = std::exchange(ahead, on.last);
    }
    return wants(pushed, ahead, behind) &&
           (config_.task(pusher).is_goal(behind) || wants(pusher, behind, ahead));
  }

  /// Whether going on from `behind` through `ahead` comes to a place with two ways on.
  bool has_fork(Member member, StateId behind, StateId ahead) {
    const StateId origin = behind;
    for (std::size_t length = 0; length < longest && ahead != origin; ++length) {
      const Exits on = exits(member, behind, ahead);
      if (on.count != 1) return on.count >= 2;
      behind = std::exchange(ahead, on.last);
    }
    return false;
  }

 private:
  static constexpr std::size_t longest = 4096;

  struct Exits {
    std::size_t count = 0;
    StateId last = 0;
  };

  /// The ways on from `ahead`. A niche in which somebody is at home is none.
  Exits exits(Member member, StateId behind, StateId ahead) {
    Exits found;
    config_.arcs(member, ahead, arcs_);
    for (const Arc& arc : arcs_) {
      if (arc.to == behind || is_taken_niche(member, arc.to)) continue;
      found = {found.count + 1, arc.to};
      if (found.count == 2) break;
    }
    return found;
  }

  bool is_taken_niche(Member member, StateId state) {
    const Member other = standing_in(member, state);
    if (other == nobody || !config_.home(other)) return false;
    config_.arcs(member, state, niche_arcs_);
    return niche_arcs_.size() == 1;
  }

  Configuration& config_;
  Buffer<Arc> arcs_;
  Buffer<Arc> niche_arcs_;
};

}  // namespace mamp::detail
