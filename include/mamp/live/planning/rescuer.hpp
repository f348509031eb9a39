// Sees to it that nobody starves: of the robots that come no nearer, the one that has been on its
// way the longest gets a Rescue. Its moves are then pinned, and the next must wait until they are
// released.
#pragma once

#include <algorithm>
#include <cstdint>

#include "mamp/live/planning/rescue.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

MAMP_LAZY class Rescuer {
 public:
  Rescuer(Timeline& timeline, const Closures& closures, std::uint64_t seed, Budget& lasting)
      : timeline_(timeline), closures_(closures), lasting_(lasting), random_(seed) {}

  /// Whether an attempt has run out of time. No plan may grow until it has ended.
  [[nodiscard]] bool under_way() const { return static_cast<bool>(rescue_); }

  /// For when a robot or a closure has changed.
  void abandon() { rescue_.reset(); }

  void note_progress(Tick now, Tick patience) const {
    for (Member* member : timeline_.members()) {
      const WindowedObjective& objective = *member->objective;
      if (objective.legs().empty()) continue;
      const bool stands = member->moves.empty() && now - member->nearest_since > patience;
      if (member->escape && stands) member->hindrance = Holdup::Cause::shut_in;
      const Tick left = objective.legs()[0].least;
      const bool is_there =
          !objective.legs()[0].serves && objective.legs()[0].to->has(objective.start());
      if (is_there) member->aim_anew(now);
      if (is_there) member->settled_regret = 0;
      if (is_there || left >= member->nearest) continue;
      if (member->nearest < forever) member->nearest_since = std::max(member->nearest_since, now);
      member->nearest = left;
    }
  }

  /// Returns whether it has made a new plan. If `all_tried` in this replan and none can move, it
  /// does not wait.
  bool help(Tick now, Tick patience, bool all_tried, Budget& budget) {
    if (!rescue_ && !begin(now, patience, all_tried)) return false;
    bool found = false;
    try {
      found = rescue_->search(budget);
    } catch (const Interrupted&) {
      timeline_.cut_all();
      throw;
    }
    if (found) rescue_->apply(timeline_, now);
    rescue_.reset();
    neediest_->nearest_since = found ? now : neediest_->nearest_since;
    neediest_->failed_rescues = found ? 0 : neediest_->failed_rescues + 1;
    if (neediest_->failed_rescues >= quick_attempts) {
      if (!closures_.timed()) neediest_->hindrance = Holdup::Cause::jammed;
      neediest_->next_rescue =
          now + (patience << std::min(neediest_->failed_rescues - quick_attempts, 4));
    }
    return found;
  }

 private:
  static constexpr int quick_attempts = Rescue<>::kinds_of_attempt;
  static constexpr Tick hopeful_patience = 4;  // times the usual, while its plan promises progress

  bool begin(Tick now, Tick patience, bool all_tried) {
    const Buffer<Member*>& all = timeline_.members();
    if (any_in(all, [](const Member* any) { return any->pinned; })) {
      return false;
    }
    const bool standstill = all_tried && all_in(all, [](const Member* any) {
                              return any->moves.empty() || any->breakdown;
                            });
    const Buffer<Member*> homing = bound_for_home();
    neediest_ = nullptr;
    for (Member* member : all) {
      const WindowedObjective& objective = *member->objective;
      if (objective.legs().empty() || member->escape || now < member->next_rescue) continue;
      if (!objective.legs()[0].serves && !is_in(homing, member)) {
        continue;
      }
      if (!starves(*member, objective, now, standstill ? 0 : patience)) continue;
      if (neediest_ == nullptr || member->aim_since < neediest_->aim_since) neediest_ = member;
    }
    if (neediest_ == nullptr) return false;
    // Those bound for home go together, or each would drive the last out again. As one of them may
    // have no way, some attempts take along only those who are there.
    Buffer<Member*> bound{neediest_};
    const bool all_go = neediest_->failed_rescues % quick_attempts != quick_attempts - 1;
    for (Member* member : neediest_->objective->legs()[0].serves ? Buffer<Member*>{} : homing) {
      if (all_go || member->home.has(member->objective->start())) bound.push_back(member);
    }
    rescue_ = make_owned<Rescue<>>(timeline_, bound, closures_, random_.below(~std::uint64_t{0}),
                                   lasting_);
    return true;
  }

  /// The idle robots, but for those whose home is another's: first those who are there already.
  [[nodiscard]] Buffer<Member*> bound_for_home() const {
    Buffer<Member*> homing;
    IdMap taken;
    for (const bool there : {true, false}) {
      for (Member* member : timeline_.members()) {
        const WindowedObjective& objective = *member->objective;
        if (objective.legs().empty() || objective.legs()[0].to != &member->home ||
            member->home.has(objective.start()) != there) {
          continue;
        }
        const StateId home = there ? objective.start() : member->home.states.front();
        bool is_free = true;
        member->graph().for_each_cell(home, [&](Cell cell) {
          is_free = is_free && taken.find(static_cast<std::uint64_t>(cell)) == 0;
        });
        if (!is_free) member->hindrance = Holdup::Cause::home_taken;
        if (!is_free) continue;
        member->graph().for_each_cell(
            home, [&](Cell cell) { taken.add(static_cast<std::uint64_t>(cell)); });
        homing.push_back(member);
      }
    }
    return homing;
  }

  /// A robot that is slow to drive what it has been released needs no help.
  [[nodiscard]] bool starves(const Member& member, const WindowedObjective& objective, Tick now,
                             Tick patience) const {
    const WindowedObjective::Leg& leg = objective.legs()[0];
    if (objective.ready() > objective.end() || (!leg.serves && leg.to->has(objective.start()))) {
      return false;
    }
    if (member.released > 0 && member.since + patience < now) return false;
    const auto gains = [&](const Move& move) {
      return move.serves || leg.to->table->at(move.arc.to) < member.nearest;
    };
    const bool hopeful = any_in(member.moves, gains);
    return now - member.nearest_since >= (hopeful ? hopeful_patience : 1) * patience;
  }

  Timeline& timeline_;
  const Closures& closures_;
  Budget& lasting_;
  Random random_;
  Owned<Rescue<>> rescue_;
  Member* neediest_ = nullptr;
};

}  // namespace mamp::detail
