// Which moves may be given to the robots for good. Either rule keeps the released moves, and the
// standing after them, free of collisions on their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "mamp/live/planning/timeline.hpp"
#include "mamp/model/closures.hpp"

namespace mamp::detail {

class Releases {
 public:
  Releases(const Timeline& timeline, const Closures& closures, Tick now, Tick lead)
      : timeline_(timeline), closures_(closures), now_(now), lead_(lead) {}

  /// At any pace: a move is released once all who come before it in its cells have reported that
  /// they are through. The first unreleased move of the whole plan waits only for released ones, so
  /// there is no deadlock.
  void by_progress(Member& member) const {
    member.awaits.reset();
    if (now_ < member.not_before) return;
    Tick ahead = 0;  // of the move that it is making
    for (std::size_t i = 1; i < member.released; ++i) ahead += member.moves[i].arc.duration;
    while (member.released < member.moves.size() && ahead < lead_ && !ends_last_stop(member)) {
      const Move& move = member.moves[member.released];
      member.awaits = first_in_the_way(member, move);
      if (member.awaits || is_closed(move, member.heeded(closures_))) return;
      if (member.released > 0) ahead += move.arc.duration;
      if (member.released == 0) member.since = now_;
      release_next(member);
    }
  }

  /// On time: all moves that begin within the lead, and whatever more it takes for each robot to
  /// end where it may stay.
  void by_the_clock() const {
    for (Member* member : timeline_.members()) {
      while (!member->unreleased().empty() && is_due(*member)) release_next(*member);
    }
    for (bool any = true; std::exchange(any, false);) {
      for (Member* member : timeline_.members()) {
        for (; !member->unreleased().empty() && !may_stay(*member); any = true) {
          release_next(*member);
        }
      }
    }
  }

 private:
  void release_next(Member& member) const {
    if (member.moves[member.released++].serves) member.drop_stops(1, now_);
    member.pinned = member.pinned && member.released < member.moves.size();
  }

  /// It is not sent home before the dwell is over, as a new stop may come meanwhile.
  static bool ends_last_stop(const Member& member) {
    return member.released > 0 && member.moves[member.released - 1].serves && member.stops.empty();
  }

  [[nodiscard]] std::optional<std::size_t> first_in_the_way(const Member& member,
                                                            const Move& move) const {
    std::optional<std::size_t> found;
    for (const Sweep& sweep : move.arc.sweeps) {
      timeline_.index().for_each(move.arc.base + sweep.cell, {0, move.depart},
                                 [&](const Hold& hold) {
                                   const Member& other = timeline_[hold.agent];
                                   if (&other != &member && hold.end > other.done_until) {
                                     found = other.number;
                                   }
                                   return !found;
                                 });
      if (found) break;
    }
    return found;
  }

  [[nodiscard]] bool is_closed(const Move& move, const Closures& closures) const {
    const Tick end = std::max(move.arrive(), now_ + move.arc.duration);
    return !closures.empty() && any_in(move.arc.sweeps, [&](const Sweep& sweep) {
      return closures.met_until({move.arc.base + sweep.cell, now_, end}) > 0;
    });
  }

  /// A stop without a dwell goes with the motion that reaches it.
  [[nodiscard]] bool is_due(const Member& member) const {
    const Move& move = member.unreleased().front();
    return move.depart < now_ + lead_ ||
           (move.serves && move.arrive() == member.frontier_time(now_));
  }

  [[nodiscard]] bool may_stay(const Member& member) const {
    const Place place = member.graph().place(member.frontier());
    bool may = place.can_wait;
    for (const Cell cell : place.cells) {
      timeline_.index().for_each(
          place.base + cell, {member.frontier_time(now_), forever}, [&](const Hold& hold) {
            const Member& other = timeline_[hold.agent];
            const Tick end = other.frontier_time(now_);
            const bool is_released =
                hold.begin < end ||
                (hold.begin == end &&
                 other.graph().place(other.frontier()).holds(place.base + cell));
            may = may && (&other == &member || !is_released);
            return may;
          });
    }
    return may;
  }

  const Timeline& timeline_;
  const Closures& closures_;
  Tick now_;
  Tick lead_;
};

}  // namespace mamp::detail
