// Brings a configuration's agents home one by one, as a person would. Whoever stands on the way
// drives to the nearest refuge off it, and has those on the way to that refuge moved in turn. That
// may be the very agent that it makes way for, which then backs out until there is room to pass.
//
// It moves along whole ways, not single motions, so a fine lattice is no harder for it than a grid.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/solvers/rule_based/way_finder.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/number_map.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

class PushAndSwap {
 public:
  using Member = Configuration::Member;

  /// `random` decides how readily agents are pushed aside, and where to. A way home that is cleared
  /// `in_stages` needs fewer refuges off it, but gives a far longer plan.
  PushAndSwap(Configuration& configuration, WayFinder& finder, Random& random,
              bool in_stages = false)
      : config_(configuration),
        random_(random),
        finder_(finder),
        plans_(configuration.size()),
        evictions_(configuration.size()),
        toll_(Tick{2} << random.below(3)),
        homesickness_(0.45 * random.below(3)),
        in_stages_(in_stages) {}

  /// Brings one agent home, and may drive others from theirs. False if it has to give up.
  bool bring_one_home() {
    drives_left_ = most_drives;
    if (fewest_legs_ == unset && !begin()) return false;
    if (config_.all_home()) return true;
    const std::optional<Member> member = next_to_go();
    if (!member) return false;
    if (drive_home(*member)) return true;
    // All moves so far were legal, and in a large configuration too many to throw away.
    drivers_.clear();
    cleared_ = {};
    return ++failed_drives_ <= config_.size() / members_per_failure;
  }

 private:
  enum class Purpose { go_home, make_way };

  /// An agent's way home if nobody were there.
  struct Plan {
    std::optional<StateId> from;
    Buffer<Member> crossed;  // whose goals it passes
  };

  static constexpr std::size_t unset = ~std::size_t{0};
  static constexpr std::size_t deepest = 32;        // the bits in `cleared_`
  static constexpr std::size_t most_drives = 1024;  // to bring one agent home
  static constexpr std::size_t members_per_failure = 8;
  static constexpr int stage_lengths = 4;  // of 1, 2, 4 or 8 body times
  static constexpr double haste = 2;       // the weight of the heuristic on the way home
  static constexpr Tick pusher_toll = 16;  // times the usual, for turning on one that is waiting

  /// An agent with stops is brought home leg by leg.
  [[nodiscard]] auto at_home(Member member) const {
    return [this, member, stops = stops_left(member)](StateId state) {
      const Task& task = config_.task(member);
      return task.is_goal(state) ||
             (task.stops_left(state) < stops && config_.can_stay(member, state));
    };
  }

  bool begin() {
    for (Member member = 0; member < config_.size(); ++member) {
      if (config_.task(member).goals.empty()) continue;
      config_.for_each_cell(member, config_.task(member).goals.front(),
                            [&](Cell cell) { goals_[cell] = member + 1; });
    }
    // One that is under way at the start cannot let others go first.
    for (Member member = 0; member < config_.size(); ++member) {
      if (config_.home(member) || config_.can_stay(member, config_.at(member))) continue;
      if (!drive(member, Purpose::make_way)) return false;
    }
    return true;
  }

  /// Of the agents with the most stops left, the one whose goal the fewest others have yet to pass:
  /// the depths of a dead end fill first.
  std::optional<Member> next_to_go() {
    Buffer<Member> away;
    Buffer<std::size_t> passing(config_.size());
    std::size_t legs = 0;
    for (Member member = 0; member < config_.size(); ++member) {
      if (config_.home(member)) continue;
      if (!update_plan(member)) return {};
      legs += 1 + stops_left(member);
      away.push_back(member);
      for (const Member other : plans_[member].crossed) ++passing[other];
    }
    setbacks_ = legs < fewest_legs_ ? 0 : setbacks_ + 1;
    fewest_legs_ = std::min(fewest_legs_, legs);
    if (setbacks_ > deepest + 2 * std::min<std::size_t>(config_.size(), 4 * deepest)) return {};
    random_.shuffle(away.begin(), away.end());
    return *std::min_element(away.begin(), away.end(), [&](Member a, Member b) {
      return std::pair(stops_left(b), passing[a]) < std::pair(stops_left(a), passing[b]);
    });
  }

  bool update_plan(Member member) {
    Plan& plan = plans_[member];
    if (plan.from == config_.at(member)) return true;
    plan = {config_.at(member), {}};
    const std::optional<Way> way = finder_.find(member, {at_home(member), haste});
    if (!way) return false;
    for (const Arc& arc : *way) {
      config_.for_each_cell(member, arc, [&](Cell cell) {
        const Member other = goals_.get(cell) - 1;
        if (other != nobody && other != member) plan.crossed.push_back(other);
      });
    }
    sort_unique(plan.crossed);
    return true;
  }

  bool drive_home(Member member) {
    const auto is_there = at_home(member);
    stage_ =
        in_stages_ ? times(body_time(member), Tick{1} << random_.below(stage_lengths)) : forever;
    while (drive(member, Purpose::go_home)) {
      if (is_there(config_.at(member))) return true;
    }
    return false;
  }

  void keep_first_stage(Member member, Way& way) const {
    Tick time = 0;
    for (std::size_t i = 0; i < way.size(); ++i) {
      time += way[i].duration;
      if (time >= stage_ && config_.can_rest(member, way[i].to)) way.resize(i + 1);
    }
  }

  /// Clears a way and takes it. All the ways that this drive has tried stay reserved
  /// until then: an agent that is itself pushed back finds the others still out of its way.
  bool drive(Member member, Purpose purpose) {
    if (drivers_.size() == deepest) return false;
    const std::uint32_t own_bit = std::uint32_t{1} << drivers_.size();
    drivers_.push_back(member);
    if (config_.home(member)) ++evictions_[member];
    Buffer<Cell> reserved;
    for (bool arrived = false; !arrived;) {
      if (drives_left_-- == 0) return false;
      const StateId from = config_.at(member);
      std::optional<Way> way = find_way(member, purpose);
      if (!way) return false;
      if (purpose == Purpose::go_home) keep_first_stage(member, *way);
      for (const Arc& arc : *way) {
        config_.for_each_cell(member, arc, [&](Cell cell) {
          if ((std::exchange(cleared_[cell], cleared_.get(cell) | own_bit) & own_bit) == 0) {
            reserved.push_back(cell);
          }
        });
      }
      // Whoever has made way is off these ways for good, so one look at each motion is enough.
      for (const Arc& arc : *way) {
        while (config_.at(member) == from && config_.blocker(member, arc) != nobody) {
          if (!drive(config_.blocker(member, arc), Purpose::make_way)) return false;
        }
      }
      arrived = config_.at(member) == from && is_clear(member, *way);
      if (!arrived) continue;
      for (const Arc& arc : *way) config_.move(member, arc);
    }
    for (const Cell cell : reserved) cleared_[cell] &= ~own_bit;
    drivers_.pop_back();
    return true;
  }

  [[nodiscard]] bool is_clear(Member member, const Way& way) const {
    return all_in(way, [&](const Arc& arc) { return config_.blocker(member, arc) == nobody; });
  }

  /// At most `max_tick`.
  static Tick times(Tick time, Tick factor) {
    return time < max_tick / factor ? time * factor : max_tick;
  }

  std::optional<Way> find_way(Member member, Purpose purpose) {
    const Tick usual = times(body_time(member), toll_);
    const auto toll = [&](Member other) {
      const auto waits = std::count(drivers_.begin(), drivers_.end(), other);
      return times(usual, (config_.home(other) ? 2 : 1) * (1 + pusher_toll * waits * waits));
    };
    if (purpose == Purpose::go_home) return finder_.find(member, {at_home(member), haste, toll});
    std::uint32_t others = 0;
    for (std::size_t i = 0; i < drivers_.size(); ++i) others |= drivers_[i] != member ? 1U << i : 0;
    const auto is_refuge = [&](StateId state) {
      if (!config_.can_rest(member, state)) return false;
      std::uint32_t bits = 0;
      config_.for_each_cell(member, state, [&](Cell cell) { bits |= cleared_.get(cell); });
      return (bits & others) == 0;
    };
    // From beyond the goal of the one going home, it would have to come back through that agent.
    const Tick trap = times(usual, 2 * pusher_toll << std::min(evictions_[member], 8));
    const auto retreat_toll = [&](const Arc& arc) {
      bool passes = false;
      config_.for_each_cell(member, arc, [&](Cell cell) {
        passes = passes || goals_.get(cell) - 1 == drivers_.front();
      });
      return passes && member != drivers_.front() ? trap : 0;
    };
    return finder_.find(member, {is_refuge, homesickness_, toll, retreat_toll});
  }

  [[nodiscard]] std::size_t stops_left(Member member) const {
    return config_.task(member).stops_left(config_.at(member));
  }

  /// How long an agent takes to get off all the cells that it stands on, and to where it has a
  /// choice: the scale of its detours.
  Tick body_time(Member member) {
    const Task& task = config_.task(member);
    if (graphs_.insert(key_of(task.graph))) {
      const auto is_off = [&](StateId state) {
        bool off = !task.graph->is_committed(state);
        config_.for_each_cell(member, state,
                              [&](Cell cell) { off = off && config_.occupant(cell) != member; });
        return off;
      };
      Tick time = 0;
      for (const Arc& arc : finder_.find(member, {is_off, 0}).value_or(Way{})) time += arc.duration;
      body_times_.push_back(std::max({time, task.step, Tick{1}}));
    }
    return body_times_[graphs_.find(key_of(task.graph)) - 1];
  }

  Configuration& config_;
  Random& random_;
  WayFinder& finder_;
  Buffer<Plan> plans_;
  Buffer<int> evictions_;  // by member: how often it has had to leave home
  Tick toll_;              // in body times
  double homesickness_;    // how much a refuge nearer the goal is worth
  bool in_stages_;
  Tick stage_ = forever;  // how much of the way home is cleared at once
  std::size_t drives_left_ = 0;
  std::size_t failed_drives_ = 0;
  std::size_t fewest_legs_ = unset;  // that all had yet to drive
  std::size_t setbacks_ = 0;         // agents brought home since then
  NumberMap goals_;                  // 1 + the member that parks on each cell
  Buffer<Member> drivers_;           // each waits for the next to make way
  NumberMap cleared_;                // for each cell, a bit for each of them on whose way it is
  IdMap graphs_;
  Buffer<Tick> body_times_;  // by graph
};

}  // namespace mamp::detail
