// The lasting planner with the user's types taken out.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/live/fleet_settings.hpp"
#include "mamp/live/planning/improver.hpp"
#include "mamp/live/planning/releases.hpp"
#include "mamp/live/planning/rescuer.hpp"
#include "mamp/live/planning/site.hpp"
#include "mamp/model/round.hpp"

namespace mamp::detail {

class FleetCore {
 public:
  explicit FleetCore(const FleetSettings& settings)
      : settings_(settings),
        lasting_(no_limits_),
        site_(lasting_),
        timeline_(settings.delay_safe),
        improver_(timeline_, site_.closures(), settings.seed, lasting_),
        rescuer_(timeline_, site_.closures(), settings.seed, lasting_) {}

  [[nodiscard]] const FleetSettings& settings() const { return settings_; }
  [[nodiscard]] const Buffer<Member*>& members() const { return timeline_.members(); }
  [[nodiscard]] Tick now() const { return now_; }
  [[nodiscard]] std::size_t robots_ever() const { return robots_ever_; }

  /// For all that outlives a replan, and so must not be left half done at its deadline.
  Budget& lasting() { return lasting_; }

  Site& site() { return site_; }

  [[nodiscard]] Member& member(std::size_t number) const {
    const auto found =
        std::partition_point(members().begin(), members().end(),
                             [&](const Member* any) { return any->number < number; });
    if (found == members().end() || (*found)->number != number) {
      throw Error(fmt::format("robot {}", number), "is not in the fleet");
    }
    return **found;
  }

  /// A robot that stands on one of these cells, or is released to drive over one.
  [[nodiscard]] const Member* claimant(std::vector<Cell> cells) const {
    std::sort(cells.begin(), cells.end());
    for (const Member* member : members()) {
      bool claims = false;
      member->for_each_released_cell([&](Cell cell) {
        claims = claims || std::binary_search(cells.begin(), cells.end(), cell);
      });
      if (claims) return member;
    }
    return nullptr;
  }

  Member& add(std::shared_ptr<Territory> territory, StateId start, std::string name,
              Tick not_before) {
    Member member;
    member.territory = std::move(territory);
    member.name = std::move(name);
    member.at = start;
    member.since = now_;
    member.not_before = not_before;
    member.home = {{start}};
    member.aim_anew(now_);
    measure(member);
    member.number = robots_ever_++;
    upset();
    return timeline_.add(std::move(member));
  }

  void remove(Member& member) {
    if (member.breakdown) site_.open(*member.breakdown);
    rescuer_.abandon();
    for (Member* other : members()) other->settled_regret = -1;
    timeline_.remove(member);
  }

  void set_broken(Member& member, bool broken) {
    if (broken == member.breakdown.has_value()) return;
    if (broken) return fence_in(member);
    site_.open(std::exchange(member.breakdown, std::nullopt).value());
    member.nearest_since = now_;
  }

  void report(Member& member, std::size_t actions, Tick now) {
    set_time(now);
    std::size_t done = 0;
    while (done < member.handed && member.moves[done].actions <= actions) ++done;
    if (done == 0) return;
    const Move last = member.moves[done - 1];
    member.at = last.arc.to;
    member.done_until = last.arrive();
    member.since = settings_.delay_safe ? now_ : std::min(last.arrive(), now_);
    std::copy(member.moves.begin() + done, member.moves.end(), member.moves.begin());
    member.moves.resize(member.moves.size() - done);
    member.released -= done;
    member.handed -= done;
    if (member.breakdown) fence_in(member);
  }

  void release(Member& member, Tick now) {
    set_time(now);
    settle(false);
    const Releases releases(timeline_, site_.closures(), now_, settings_.lead);
    if (settings_.delay_safe) return releases.by_progress(member);
    if (std::exchange(released_at_, now_) != now_) releases.by_the_clock();
  }

  Status replan(Tick now, const Settings& limits) {
    Budget budget(limits);
    set_time(now);
    released_at_ = -1;
    return until_limit([&] {
      budget.check();
      settle(true);
      const bool all_seen = look_ahead(limits);
      rescuer_.note_progress(outlooks_, now_, settings_.patience);
      if (rescuer_.under_way() || std::exchange(behind_, true)) rescue(false, budget);
      catch_up(budget);
      behind_ = false;
      if (rescue(all_seen, budget)) catch_up(budget);
      if (!all_seen) return limits.stop.stop_requested() ? Status::cancelled : Status::timeout;
      if (!settings_.improve) return Status::feasible;
      const Status end = until_limit([&] {
        improver_.polish(budget);
        return Status::feasible;
      });
      return end == Status::timeout ? Status::feasible : end;
    });
  }

 private:
  // In the time that a robot takes to leave its cells:
  static constexpr Tick usual_horizon = 16;
  static constexpr Tick usual_lead = 3;
  static constexpr Tick patience_in_horizons = 2;
  static constexpr Tick sight_in_horizons = 2;
  static constexpr double share_for_fields = 0.75;  // of a replan's time

  /// Reports may come out of order, so the latest time counts.
  void set_time(Tick now) {
    if (const std::string fault = time_fault("it", now); !fault.empty()) throw Error("now", fault);
    if (!std::exchange(has_time_, true)) {
      for (Member* member : members()) member->aim_anew(now);
    }
    now_ = std::max(now_, now);
  }

  void measure(Member& member) {
    Buffer<Arc> arcs;
    member.graph().arcs(member.at, arcs);
    for (const Arc& arc : arcs) {
      member.step = &arc == arcs.begin() ? arc.duration : std::min(member.step, arc.duration);
    }
    member.grain = std::max<Tick>(member.graph().grain(), 1);
    if (robots_ever_ > 0) return;
    const Tick body_time =
        std::min(body_time_at(member.at, member.graph(), lasting_), max_tick / 1024);
    if (settings_.horizon == 0) settings_.horizon = usual_horizon * body_time;
    if (settings_.lead == 0) settings_.lead = usual_lead * body_time;
    if (settings_.patience == 0) settings_.patience = patience_in_horizons * settings_.horizon;
  }

  /// Closes all that a broken robot may be standing on.
  void fence_in(Member& member) {
    if (member.breakdown) site_.open(*member.breakdown);
    std::vector<Cell> cells;
    member.for_each_released_cell([&](Cell cell) { cells.push_back(cell); });
    member.breakdown = site_.close(std::move(cells), {});
    if (member.pinned) timeline_.unpin_all();
    member.moves.resize(member.released);
    upset();
  }

  /// The plan may now lead through a robot or a closure.
  void upset() {
    upset_ = true;
    rescuer_.abandon();
  }

  /// Makes the plan safe again. With `afresh`, its times follow the reports in any case.
  void settle(bool afresh) {
    if (site_.update(now_, sight_in_horizons * settings_.horizon)) {
      upset();
      for (Member* member : members()) {
        member->settled_regret = -1;
        member->next_rescue = 0;
        member->escape.reset();
        member->refuge = {};
      }
    }
    if (settings_.delay_safe) {
      Poll poll(lasting_);
      if (upset_ || afresh) timeline_.retime(now_, site_.closures(), poll);
    } else if (upset_ || (released_at_ != now_ && any_overdue())) {
      timeline_.cut_all();
    }
    upset_ = false;
  }

  /// A move that was not released in time cannot be made on time.
  [[nodiscard]] bool any_overdue() const {
    return std::any_of(members().begin(), members().end(), [&](const Member* member) {
      return !member->unreleased().empty() && member->unreleased().front().depart < now_;
    });
  }

  /// Whether all robots' fields are ready. Those that are not go on growing in the next replan.
  bool look_ahead(Settings limits) {
    limits.time_limit *= share_for_fields;
    Budget budget(limits);
    Buffer<Member*> by_age = members();
    small_sort(by_age.begin(), by_age.end(), [](const Member* a, const Member* b) {
      return std::pair(a->aim_since, a->number) < std::pair(b->aim_since, b->number);
    });
    outlooks_.assign(timeline_.slots(), {});
    bool all = true;
    for (Member* member : by_age) {
      if (member->breakdown) continue;
      member->territory->set_walls(site_.closures().walls());
      try {
        outlooks_[member->slot] = Outlook(*member, site_, now_, settings_.horizon, budget);
      } catch (const Interrupted&) {
        all = false;
      }
    }
    for (Member* member : by_age) member->territory->trim(settings_.cache_limit);
    return all;
  }

  void catch_up(Budget& budget) {
    improver_.begin(outlooks_, now_, settings_.horizon);
    improver_.catch_up(!settings_.improve, budget);  // or else polishing pushes, and harder
  }

  bool rescue(bool all_tried, Budget& budget) {
    if (!rescuer_.help(outlooks_, now_, settings_.patience, all_tried, budget)) return false;
    for (Member* member : members()) member->settled_regret = -1;
    settle(true);
    return true;
  }

  FleetSettings settings_;
  Settings no_limits_{.time_limit = std::chrono::duration<double>::max(),
                      .memory_limit = std::numeric_limits<std::size_t>::max()};
  Budget lasting_;
  Site site_;
  Timeline timeline_;
  Improver improver_;
  Rescuer rescuer_;
  std::vector<Outlook> outlooks_;  // by slot, of the replan under way
  std::size_t robots_ever_ = 0;
  Tick now_ = 0;
  bool has_time_ = false;
  Tick released_at_ = -1;  // by the clock, since the last replan
  bool upset_ = false;
  bool behind_ = false;  // the last replan ended before all robots had had their turn
};

}  // namespace mamp::detail
