// The rides of a robot with bounded acceleration: each curve between several pairs of gears.
//
// Every curve has a ride from rest to rest, so the robot gets wherever it would without the bound.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/gearbox.hpp"
#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/driving/speed_profile.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class BrakingRides {
 public:
  BrakingRides(const Driver& driver, const Gearbox<>& gearbox, const std::vector<Track>& tracks)
      : driver_(driver), gearbox_(gearbox) {
    for (std::size_t number = 0; number < tracks.size(); ++number) {
      if (moves(tracks[number])) {
        add_all(tracks[number], number);
      } else {
        rides_.push_back(driver.steady_ride(tracks[number], number, driver.robot.speed));
      }
      if (rides_.size() > most_rides) {
        throw Error("acceleration", fmt::format("makes more than {} motions of the primitives; use "
                                                "fewer, or a coarser resolution",
                                                most_rides));
      }
    }
  }

  /// Before anything is worked out.
  static void check(const Driver& driver) {
    const double seconds = driver.robot.speed / driver.robot.acceleration.value_or(0);
    if (seconds > longest_ramp) {
      throw Error("acceleration", fmt::format("takes {:g} s to reach the speed, and the limit is "
                                              "{:g} s; check its units",
                                              seconds, longest_ramp));
    }
    if (driver.ticks_per_second < least_ticks_per_second) {
      throw Error("acceleration", fmt::format("needs at least {} ticks a second, not {}",
                                              least_ticks_per_second, driver.ticks_per_second));
    }
  }

  [[nodiscard]] std::vector<Ride> take() && { return std::move(rides_); }

 private:
  using Gear = Gearbox<>::Gear;

  static constexpr std::size_t most_rides = 200'000;
  static constexpr double longest_ramp = 60;  // seconds
  /// Rounding a duration up to ticks slows the whole ride, its ends too. A ride is left out if they
  /// lose more speed than so many seconds of braking take. With these ticks none of a ramp's does.
  static constexpr double most_slip = 0.05;
  static constexpr Tick least_ticks_per_second = 1000;

  /// Of all pairs of gears, those that speed up or slow down the most, or keep their speed.
  void add_all(const Track& track, std::size_t number) {
    const SpeedProfile profile(driver_, track, driver_.robot.speed);
    const std::vector<Gear>& starts = gearbox_.at_start(track);
    const std::vector<Gear>& ends = gearbox_.at_end(track);
    const auto allowed = [&](std::size_t i, std::size_t j) {
      return i < starts.size() && j < ends.size() && profile.allows(starts[i].speed, ends[j].speed);
    };
    const auto is_extreme = [&](std::size_t i, std::size_t j) {
      return i == 0 || j == 0 || !allowed(i - 1, j) || !allowed(i + 1, j) || !allowed(i, j - 1) ||
             !allowed(i, j + 1);
    };
    for (std::size_t i = 0; i < starts.size(); ++i) {
      for (std::size_t j = 0; j < ends.size(); ++j) {
        if (allowed(i, j) && (is_extreme(i, j) || starts[i].speed == ends[j].speed)) {
          add_pair(track, number, profile, starts[i], ends[j]);
        }
      }
    }
  }

  /// The quickest ride, and one within each zone's limit that it breaks. Of two that last as long,
  /// only the slower is kept: a plan file tells rides apart by their durations.
  void add_pair(const Track& track, std::size_t number, const SpeedProfile& profile, Gear start,
                Gear end) {
    const std::size_t first = rides_.size();
    double peak = 0;
    const auto add = [&](const SpeedProfile& within) {
      auto [seconds, schedule] = within.between(start.speed, end.speed);
      peak = 0;
      for (const Milestone& milestone : schedule) peak = std::max(peak, milestone.speed);
      const double ticks = whole_ticks(seconds, driver_.ticks_per_second);
      const double lost = 1 - seconds * static_cast<double>(driver_.ticks_per_second) / ticks;
      const double slip = std::max(start.speed, end.speed) * lost;
      if (slip > most_slip * driver_.robot.acceleration.value_or(0)) return;
      const Tick duration = checked_duration(ticks, number);
      if (rides_.size() > first && rides_.back().duration == duration) rides_.pop_back();
      rides_.push_back({number, start.number, end.number, duration, std::move(schedule)});
    };
    add(profile);
    for (auto limit = driver_.limits.rbegin(); limit != driver_.limits.rend(); ++limit) {
      if (*limit >= peak) continue;
      const SpeedProfile slow(driver_, track, *limit);
      if (slow.allows(start.speed, end.speed)) add(slow);
    }
  }

  const Driver& driver_;
  const Gearbox<>& gearbox_;
  std::vector<Ride> rides_;
};

}  // namespace mamp::detail
