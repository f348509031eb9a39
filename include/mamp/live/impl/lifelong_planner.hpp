// Lifelong planning with a rolling horizon: what a FleetPlanner does.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/live/fleet_planner.hpp"
#include "mamp/live/planning/improver.hpp"
#include "mamp/live/planning/releases.hpp"
#include "mamp/live/planning/rescuer.hpp"
#include "mamp/live/planning/site.hpp"
#include "mamp/model/round.hpp"

namespace mamp::detail {

MAMP_LAZY class LifelongPlanner final : public AnyFleet {
 public:
  explicit LifelongPlanner(const FleetSettings& settings)
      : settings_(settings),
        lasting_(no_limits_),
        site_(lasting_),
        timeline_(settings.delay_safe),
        improver_(timeline_, site_.closures(), settings.seed, lasting_),
        rescuer_(timeline_, site_.closures(), settings.seed, lasting_) {
    for (const auto& [name, time] : {std::pair{"horizon", settings.horizon},
                                     {"lead", settings.lead},
                                     {"patience", settings.patience}}) {
      if (time >= 0 && time <= max_tick / 64) continue;
      throw Error(name, phrase({"must be from 0 to ", max_tick / 64, " ticks"}));
    }
  }

  Budget& lasting() override { return lasting_; }
  [[nodiscard]] const FleetSettings& settings() const override { return settings_; }
  [[nodiscard]] std::size_t robots_ever() const override { return robots_ever_; }

  [[nodiscard]] AnyGraph& graph(std::size_t robot) const override {
    return *member_of(robot).cache->own();
  }

  [[nodiscard]] const std::string& name(std::size_t robot) const override {
    return member_of(robot).name;
  }

  [[nodiscard]] std::shared_ptr<AnyGraph> find_graph(
      FunctionRef<bool(const AnyGraph&)> wanted) const override {
    for (const Member* member : members()) {
      if (wanted(*member->cache->own())) return member->cache->own();
    }
    return nullptr;
  }

  [[nodiscard]] bool has_room(std::vector<Cell> cells) const override {
    return claimant(std::move(cells)) == nullptr;
  }

  std::size_t add_robot(std::shared_ptr<AnyGraph> graph, StateId start, std::string name,
                        Tick not_before) override {
    if (members().size() >= max_agents) {
      throw Error(name, phrase({"more than ", max_agents, " robots"}));
    }
    if (const std::string fault = time_fault("not_before", not_before); !fault.empty()) {
      throw Error(name, fault);
    }
    if (const Member* other = claimant(graph->cells(start))) {
      throw Error(name, "the start is in the way of " + other->name);
    }
    Member member;
    member.cache = cache_for(std::move(graph));
    member.cache->explore();
    member.name = std::move(name);
    member.at = start;
    member.since = now_;
    member.not_before = not_before;
    member.home = {{start}};
    member.aim_anew(now_);
    measure(member);
    member.number = robots_ever_++;
    upset();
    return timeline_.add(std::move(member)).number;
  }

  void remove_robot(std::size_t robot) override {
    Member& member = member_of(robot);
    if (member.breakdown) site_.open(*member.breakdown);
    rescuer_.abandon();
    for (Member* other : members()) other->settled_regret = -1;
    timeline_.remove(member);
  }

  void add_stop(std::size_t robot, Leg stop) override {
    member_of(robot).cache->explore();
    member_of(robot).add_stop({std::move(stop.ends), stop.dwell}, now_);
  }

  void cancel_stops(std::size_t robot, std::size_t count) override {
    member_of(robot).cancel_stops(count, now_);
  }

  void set_home(std::size_t robot, Leg home) override {
    member_of(robot).cache->explore();
    member_of(robot).set_home({std::move(home.ends)}, now_);
  }

  void set_broken(std::size_t robot, bool broken) override {
    Member& member = member_of(robot);
    if (broken == member.breakdown.has_value()) return;
    if (broken) return fence_in(member);
    site_.open(std::exchange(member.breakdown, std::nullopt).value());
    member.nearest_since = now_;
  }

  std::size_t close(std::vector<Cell> cells, Interval during) override {
    check_window(during);
    if (during.empty()) during = {0, 0};
    return site_.close(std::move(cells), {during.begin, std::min(during.end, forever)});
  }

  void open(std::size_t closure) override {
    if (closure >= site_.count()) throw Error(phrase({"closure ", closure}), "was never made");
    site_.open(closure);
  }

  void report(std::size_t robot, std::size_t actions, Tick now) override {
    Member& member = member_of(robot);
    if (actions > member.actions) {
      throw Error(member.name, phrase({"reports ", actions, " actions, but only ", member.actions,
                                       " are released"}));
    }
    set_time(now);
    if (member.drop_done(actions, now_, settings_.delay_safe) && member.breakdown) fence_in(member);
  }

  ReplanResult replan(Tick now, const Settings& limits) override {
    check_settings(limits);
    Budget budget(limits);
    set_time(now);
    released_at_ = -1;
    ReplanResult result{until_limit([&] { return replan(limits, budget); })};
    for (const Member* member : members()) {
      if (member->breakdown || !member->hindrance) continue;
      result.holdups.push_back(
          {member->number, *member->hindrance, explain(*member, *member->hindrance)});
    }
    return result;
  }

  void release(std::size_t robot, Tick now, OnAction take) override {
    Member& member = member_of(robot);
    set_time(now);
    settle(false);
    const Releases releases(timeline_, site_.closures(), now_, settings_.lead);
    if (settings_.delay_safe) {
      releases.by_progress(member);
    } else if (std::exchange(released_at_, now_) != now_) {
      releases.by_the_clock();
    }
    member.hand_out(take);
  }

  void preview(std::size_t robot, OnAction take) const override {
    const Member& member = member_of(robot);
    for (std::size_t i = member.handed; i < member.moves.size(); ++i) member.tell(i, take);
  }

  [[nodiscard]] RobotStatus status(std::size_t robot) const override {
    return member_of(robot).status();
  }

 private:
  // In the time that a robot takes to leave its cells:
  static constexpr Tick usual_horizon = 16;
  static constexpr Tick usual_lead = 3;
  static constexpr Tick patience_in_horizons = 2;
  static constexpr Tick sight_in_horizons = 2;
  static constexpr double share_for_tables = 0.75;  // of a replan's time

  [[nodiscard]] const Buffer<Member*>& members() const { return timeline_.members(); }

  [[nodiscard]] Member& member_of(std::size_t number) const {
    const auto found =
        std::partition_point(members().begin(), members().end(),
                             [&](const Member* any) { return any->number < number; });
    if (found == members().end() || (*found)->number != number) {
      throw Error(phrase({"robot ", number}), "is not in the fleet");
    }
    return **found;
  }

  /// A robot that stands on one of these cells, or is released to drive over one.
  [[nodiscard]] const Member* claimant(std::vector<Cell> cells) const {
    small_sort(cells.data(), cells.data() + cells.size());
    for (const Member* member : members()) {
      bool claims = false;
      member->for_each_released_cell(
          [&](Cell cell) { claims = claims || is_in_sorted(cells, cell); });
      if (claims) return member;
    }
    return nullptr;
  }

  /// Robots on one graph object share it.
  std::shared_ptr<GraphCache> cache_for(std::shared_ptr<AnyGraph> graph) {
    for (const Member* other : members()) {
      if (other->cache->own() == graph) return other->cache;
    }
    return std::make_shared<GraphCache>(std::move(graph), settings_.delay_safe, lasting_);
  }

  Status replan(const Settings& limits, Budget& budget) {
    budget.check();
    settle(true);
    const bool all_seen = look_ahead(limits);
    rescuer_.note_progress(now_, settings_.patience);
    // A rescue comes after the catching up. If that never ends in time, it must come before.
    if (rescuer_.under_way() || !caught_up_) rescue(false, budget);
    caught_up_ = false;
    catch_up(budget);
    caught_up_ = true;
    if (rescue(all_seen, budget)) catch_up(budget);
    if (!all_seen) return limits.stop.stop_requested() ? Status::cancelled : Status::timeout;
    if (!settings_.improve) return Status::feasible;
    const Status end = until_limit([&] {
      improver_.polish(budget);
      return Status::feasible;
    });
    return end == Status::timeout ? Status::feasible : end;
  }

  /// Reports may come out of order, so the latest time counts.
  void set_time(Tick now) {
    if (const std::string fault = time_fault("it", now); !fault.empty()) throw Error("now", fault);
    if (!std::exchange(has_time_, true)) {
      for (Member* member : members()) member->aim_anew(now);
    }
    now_ = std::max(now_, now);
  }

  void measure(Member& member) {
    member.step = std::max<Tick>(shortest_motion(member.graph(), member.at), 1);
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
    return any_in(members(), [&](const Member* member) {
      return !member->unreleased().empty() && member->unreleased().front().depart < now_;
    });
  }

  /// Whether all robots' tables are ready. Those that are not go on growing in the next replan.
  bool look_ahead(Settings limits) {
    limits.time_limit *= share_for_tables;
    Budget budget(limits);
    const auto age = [&](std::uint32_t i) { return members()[i]->aim_since; };
    objectives_ = Buffer<WindowedObjective>(timeline_.slots());
    bool all = true;
    for (const std::uint32_t i : order_by(members().size(), age)) {
      Member* const member = members()[i];
      member->objective = &objectives_[member->slot];
      if (member->breakdown) continue;
      member->cache->set_walls(site_.closures().walls());
      try {
        objectives_[member->slot] =
            WindowedObjective(*member, site_, now_, settings_.horizon, budget);
      } catch (const Interrupted&) {
        all = false;
      }
    }
    for (Member* member : members()) member->cache->trim(settings_.cache_limit);
    return all;
  }

  void catch_up(Budget& budget) {
    improver_.begin(now_, settings_.horizon);
    improver_.catch_up(!settings_.improve, budget);  // or else polishing pushes, and harder
  }

  bool rescue(bool all_tried, Budget& budget) {
    if (!rescuer_.help(now_, settings_.patience, all_tried, budget)) return false;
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
  Improver<> improver_;
  Rescuer<> rescuer_;
  Buffer<WindowedObjective> objectives_;  // by slot, of the replan under way
  std::size_t robots_ever_ = 0;
  Tick now_ = 0;
  bool has_time_ = false;
  Tick released_at_ = -1;  // by the clock, since the last replan
  bool upset_ = false;
  bool caught_up_ = true;  // all robots had their turn in the last replan
};

template <class Lazy>
Owned<AnyFleet> make_fleet(const FleetSettings& settings) {
  return make_owned<LifelongPlanner<Lazy>>(settings);
}

}  // namespace mamp::detail
