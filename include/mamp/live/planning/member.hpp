// One robot of a running fleet: where it is, what it has yet to do, and how it is getting on.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "mamp/live/any_fleet.hpp"
#include "mamp/live/planning/escape.hpp"
#include "mamp/live/planning/graph_cache.hpp"
#include "mamp/search/hold_index.hpp"

namespace mamp::detail {

/// A motion, or the dwell at a stop.
struct Move {
  StateId from = 0;  ///< where the move before ended, or that state `halted`
  Arc arc;
  Tick depart = 0;
  bool serves = false;
  std::size_t actions = 0;  ///< once it is handed out: how many the robot has had with it

  static Move serving(StateId at, Tick dwell, Tick depart) {
    return {at, {at, 0, dwell}, depart, true};
  }

  [[nodiscard]] Tick arrive() const { return depart + arc.duration; }
};

using Moves = Buffer<Move>;

class WindowedObjective;

struct Member {
  std::shared_ptr<GraphCache> cache;
  std::string name;
  std::size_t number = 0;  ///< the user's, never used again
  AgentId slot = 0;
  Tick step = 1;   ///< its shortest motion from its start
  Tick grain = 1;  ///< divides all its graph's times

  StateId at = 0;  ///< before `moves`
  Tick since = 0;  ///< when the first of them could begin
  Tick not_before = 0;
  Moves moves;               ///< those not yet reported done
  std::size_t released = 0;  ///< of those; they never change, but for their times
  std::size_t handed = 0;    ///< of those, to the user
  std::size_t actions = 0;   ///< all that it has been handed
  Tick done_until = -1;      ///< its holds that end by then are over
  Buffer<Sweep> holds;
  std::optional<std::size_t> awaits;     ///< the robot that ends its release
  std::optional<std::size_t> breakdown;  ///< the region that is closed round it
  bool pinned = false;                   ///< its moves are part of a rescue

  Buffer<Target> stops;  ///< those whose dwell is not yet released
  Target home;
  Target refuge;  ///< in place of a home that it has no way to
  Owned<Escape> escape;

  // Of the replan under way:
  const WindowedObjective* objective = nullptr;
  double cost = 0;    ///< of its plan
  double weight = 1;  ///< of that cost, among the others'

  std::optional<Holdup::Cause> hindrance;
  Tick aim_since = 0;      ///< it has been bound for its present destination
  Tick nearest = forever;  ///< the least time to that, so far
  Tick nearest_since = 0;
  int failed_rescues = 0;
  Tick next_rescue = 0;        ///< not before
  double settled_regret = -1;  ///< what its last tries left; below 0 if it is to be tried anyway

  [[nodiscard]] IndexedGraph& graph() const { return cache->graph(); }
  [[nodiscard]] std::span<const Move> unreleased() const {
    return {moves.begin() + released, moves.end()};
  }

  /// Of the site's closures.
  [[nodiscard]] const Closures& heeded(const Closures& all) const {
    return escape ? escape->closures() : all;
  }

  /// Where its release ends, and from when it is free to go on.
  [[nodiscard]] StateId frontier() const {
    return released > 0 ? moves[released - 1].arc.to : cache->halted(at);
  }
  [[nodiscard]] Tick frontier_time(Tick now) const {
    return std::max({now, not_before, released > 0 ? moves[released - 1].arrive() : 0});
  }

  void aim_anew(Tick now) {
    aim_since = nearest_since = frontier_time(now);
    nearest = forever;
    failed_rescues = 0;
    next_rescue = 0;
    settled_regret = -1;
  }

  void add_stop(Target stop, Tick now) {
    if (stops.empty()) aim_anew(now);
    settled_regret = -1;
    stops.push_back(std::move(stop));
  }

  /// Drops the first `count` of its stops, or all. Standing holds the same cells as serving, so the
  /// plan stays safe.
  void cancel_stops(std::size_t count, Tick now) {
    count = std::min(count, stops.size());
    if (count == 0) return;
    Moves kept;
    kept.append(unreleased());
    kept.erase_if([](const Move& move) { return move.serves; });
    moves.resize(released);
    moves.append(kept);
    pinned = pinned && !kept.empty();
    drop_stops(count, now);
  }

  void drop_stops(std::size_t count, Tick now) {
    stops.drop_front(count);
    aim_anew(now);
  }

  void set_home(Target target, Tick now) {
    if (target.states == home.states) return;
    home = std::move(target);
    if (stops.empty()) aim_anew(now);
  }

  /// Forgets the moves that its first `done` actions complete. Returns whether there are any.
  bool drop_done(std::size_t done, Tick now, bool any_pace) {
    std::size_t count = 0;
    while (count < handed && moves[count].actions <= done) ++count;
    if (count == 0) return false;
    at = moves[count - 1].arc.to;
    done_until = moves[count - 1].arrive();
    since = any_pace ? now : std::min(done_until, now);
    moves.drop_front(count);
    released -= count;
    handed -= count;
    return true;
  }

  /// Its released moves that it has not had yet. If `take` throws, it has had none of them.
  void hand_out(OnAction take) {
    std::size_t count = actions;
    for (std::size_t i = handed; i < released; ++i) moves[i].actions = count += tell(i, take);
    handed = released;
    actions = count;
  }

  /// One of its moves as the user's actions. Returns how many those are.
  std::size_t tell(std::size_t place, OnAction take) const {
    auto [from, arc, depart, serves, count] = moves[place];
    const TimedMotion whole{arc.motion, arc.to, depart, depart + arc.duration};
    const auto parts = serves ? Buffer<TimedMotion>{whole} : cache->unfold(from, whole);
    for (const auto& [motion, to, begin, end] : parts) {
      take(std::exchange(from, to), serves ? std::nullopt : std::optional(motion), {begin, end});
    }
    return parts.size();
  }

  [[nodiscard]] RobotStatus status() const {
    RobotStatus result{stops.size(), false, awaits};
    for (std::size_t i = 0; i < released; ++i) result.stops += moves[i].serves ? 1U : 0U;
    result.at_home = result.stops == 0 && released == 0 && home.has(frontier());
    return result;
  }

  /// Those that it stands on or may drive over without a further release, some of them twice.
  template <class Visit>
  void for_each_released_cell(Visit visit) const {
    graph().for_each_cell(at, visit);
    for (const Move& move : std::span(moves.data(), released)) {
      for (const Sweep& sweep : move.arc.sweeps) visit(move.arc.base + sweep.cell);
    }
    graph().for_each_cell(frontier(), visit);
  }
};

inline std::string explain(const Member& member, Holdup::Cause cause) {
  const std::string aim = member.stops.empty() ? "its home" : "its next stop";
  switch (cause) {
    case Holdup::Cause::no_way:
      return member.name + " has no way to " + aim;
    case Holdup::Cause::shut_in:
      return member.name + " has no way out of a closed region";
    case Holdup::Cause::home_taken:
      return member.name + " has the same home as another robot";
    default:
      return member.name + " cannot get past the other robots to " + aim;
  }
}

}  // namespace mamp::detail
