// A round with the user's types taken out, and the numbers of the states that say how far it is.
//
// Such a state is a layer and a state of the agent's own graph. Layer k is leg k, which leads to
// stop k or, if it is the last, to the goal. One more layer is for an agent that has ended its
// round, and one for an agent that awaits its release.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>

#include "mamp/model/error.hpp"
#include "mamp/search/any_graph.hpp"

namespace mamp::detail {

class GoalSequence {
 public:
  struct Stage {
    std::size_t layer;
    StateId base;
  };

  /// A way to spend the time until the release: the leg that the agent is then on, and when.
  using Release = std::pair<std::size_t, Tick>;

  explicit GoalSequence(const AnyAgent& agent)
      : name_(agent.name),
        start_{agent.start},
        legs_(agent.legs),
        layers_(static_cast<StateId>(legs_.size() + 2)),
        vanishes_(agent.vanish) {
    for (const StateId goal : legs_.back().ends) {
      std::size_t leg = legs_.size() - 1;
      while (leg > 0 && ends_leg(leg - 1, goal)) --leg;
      first_endings_.push_back(leg);
      first_ending_ = std::min(first_ending_, leg);
    }
    Tick served = 0;
    for (std::size_t leg = 0; agent.release > 0; served += legs_[leg++].dwell) {
      releases_.push_back({past_waypoints(leg, start()), std::max(agent.release, served)});
      if (!is_stop(leg, start())) break;
    }
  }

  [[nodiscard]] const Buffer<Leg>& legs() const { return legs_; }
  [[nodiscard]] std::size_t stops() const { return legs_.size() - 1; }
  [[nodiscard]] std::size_t ended() const { return legs_.size(); }
  [[nodiscard]] std::size_t unreleased() const { return legs_.size() + 1; }
  [[nodiscard]] bool vanishes() const { return vanishes_; }
  [[nodiscard]] StateId start() const { return start_.front(); }

  /// None without a release. Stops at the start are served meanwhile.
  [[nodiscard]] const Buffer<Release>& releases() const { return releases_; }

  /// The states in which a leg may begin.
  [[nodiscard]] const Buffer<StateId>& origins(std::size_t leg) const {
    return leg == 0 ? start_ : legs_[leg - 1].ends;
  }

  [[nodiscard]] bool is_stop(std::size_t leg, StateId base) const {
    return leg < stops() && ends_leg(leg, base);
  }

  /// A stop without a dwell is served by arriving.
  [[nodiscard]] std::size_t past_waypoints(std::size_t leg, StateId base) const {
    while (is_stop(leg, base) && legs_[leg].dwell == 0) ++leg;
    return leg;
  }

  /// Whether an arrival may be the last: the state is a goal, and all stops still to come are
  /// there.
  [[nodiscard]] bool may_end(std::size_t leg, StateId base) const {
    if (leg < first_ending_) return false;
    const Buffer<StateId>& goals = legs_.back().ends;
    const StateId* const goal = std::lower_bound(goals.begin(), goals.end(), base);
    return goal != goals.end() && *goal == base &&
           leg >= first_endings_[static_cast<std::size_t>(goal - goals.begin())];
  }

  /// Whether the agent vanishes where it starts, and so never moves.
  [[nodiscard]] bool stays_to_vanish() const { return vanishes_ && may_end(0, start()); }

  /// What a stop adds to the cost. It adds nothing if it is served after the last arrival.
  [[nodiscard]] Tick least_dwell(std::size_t stop) const {
    return stop < first_ending_ ? legs_[stop].dwell : 0;
  }

  [[nodiscard]] Tick dwell_from(std::size_t leg) const {
    Tick sum = 0;
    for (; leg < stops(); ++leg) sum += legs_[leg].dwell;
    return sum;
  }

  /// The layers take turns page by page, so that the numbers need no count of the graph's states.
  [[nodiscard]] StateId id(std::size_t layer, StateId base) const {
    const std::uint64_t number =
        (std::uint64_t{base / page} * layers_ + layer) * page + base % page;
    if (number >= std::numeric_limits<StateId>::max()) [[unlikely]] {
      throw Error(name_,
                  "has too many stops for so large a graph: the stops plus 3, times the "
                  "states, must be below 2^32");
    }
    return static_cast<StateId>(number);
  }

  [[nodiscard]] Stage stage(StateId state) const {
    return {state / page % layers_, state / page / layers_ * page + state % page};
  }

  /// Without the last ones, if those can be served where the agent parks.
  [[nodiscard]] std::size_t stops_left(StateId state) const {
    return first_ending_ - std::min(leg(state), first_ending_);
  }

  /// The leg that an agent is on, or is about to begin.
  [[nodiscard]] std::size_t leg(StateId state) const {
    const std::size_t layer = stage(state).layer;
    return layer == unreleased() ? 0 : std::min(layer, stops());
  }

 private:
  static constexpr StateId page = 256;

  [[nodiscard]] bool ends_leg(std::size_t leg, StateId base) const {
    return is_in_sorted(legs_[leg].ends, base);
  }

  std::string name_;
  Buffer<StateId> start_;
  Buffer<Leg> legs_;
  StateId layers_;
  bool vanishes_;
  Buffer<std::size_t> first_endings_;  // by goal: the first leg that may end there
  std::size_t first_ending_ = std::numeric_limits<std::size_t>::max();
  Buffer<Release> releases_;
};

}  // namespace mamp::detail
