// The speeds at which a robot with an acceleration may pass from one piece of a lane to the next.
//
// Rung 0 is rest. Full acceleration over half a piece leads from each rung to the next, and the top
// speed and the limits are rungs too. A shorter lane could climb none of those, so at its ends
// there are fine rungs in between.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mamp/graphs/lanes/lane_layout.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class SpeedLadder {
 public:
  using Id = LaneLayout::Id;

  /// `layout` must outlive it.
  SpeedLadder(const LaneLayout& layout, const Robot& robot)
      : layout_(layout), acceleration_(robot.acceleration.value_or(0)) {
    if (!robot.acceleration) return;
    const double gain = acceleration_ * layout.piece();  // in the square of the speed
    const double steps = robot.speed * robot.speed / gain;
    if (steps > most_steps) {
      throw Error("acceleration",
                  fmt::format("is too low for this speed on lanes: {:g}", acceleration_));
    }
    const auto states = static_cast<double>(layout.places().size()) * (steps + 1);
    const double shortest = mark_short_lanes();
    const double needed = std::ceil(layout.piece() / 2 / shortest);
    const auto parts =
        static_cast<int>(std::clamp(std::min(needed, ample_states / states), 1.0, most_parts));
    add_limits();
    for (int part = 1; part < steps * parts; ++part) {
      rungs_.push_back({std::sqrt(gain * part / parts), part % parts != 0});
    }
    merge_alike();
  }

  /// Without rest.
  [[nodiscard]] Id size() const { return static_cast<Id>(rungs_.size() - 1); }
  [[nodiscard]] double speed(Id rung) const { return rungs_[rung].speed; }

  /// Visits the rungs at both ends of a piece, but for pairs that lie too far apart.
  template <class Visit>
  void for_each_shift(const LaneLayout::Link& link, Visit visit) const {
    const auto serves = [&](Id rung, Id place) {
      return !rungs_[rung].fine || by_short_lane_[place];
    };
    const auto square = [&](Id rung) { return speed(rung) * speed(rung); };
    const double most = 2.001 * acceleration_ * length_of(link);
    for (Id from = 0, lowest = 0; from <= size(); ++from) {
      if (!serves(from, link.from)) continue;
      while (square(lowest) < square(from) - most) ++lowest;
      for (Id to = lowest; to <= size() && square(to) <= square(from) + most; ++to) {
        if (serves(to, link.to)) visit(from, to);
      }
    }
  }

 private:
  struct Rung {
    double speed = 0;
    bool fine = false;
  };

  static constexpr std::size_t most_limits = 8;  // that get a rung of their own
  static constexpr double most_parts = 8;
  static constexpr double most_steps = 1 << 20;
  static constexpr double ample_states = 1 << 22;  // fine rungs make no more

  [[nodiscard]] double length_of(const LaneLayout::Link& link) const {
    return norm(point_of(layout_.places()[link.to].pose) -
                point_of(layout_.places()[link.from].pose));
  }

  /// Returns the length of the shortest piece.
  double mark_short_lanes() {
    by_short_lane_.resize(layout_.places().size());
    double shortest = layout_.piece();
    for (const LaneLayout::Link& link : layout_.links()) {
      if (link.lane == LaneLayout::none || length_of(link) >= layout_.piece() / 2) continue;
      shortest = std::min(shortest, length_of(link));
      by_short_lane_[link.from] = by_short_lane_[link.to] = true;
    }
    return shortest;
  }

  /// The highest and the lowest are always among them, so that no lane forces a halt.
  void add_limits() {
    std::vector<double> limits;
    for (const LaneLayout::Link& link : layout_.links()) limits.push_back(link.limit);
    std::sort(limits.begin(), limits.end());
    limits.erase(std::unique(limits.begin(), limits.end()), limits.end());
    const std::size_t count = std::min(limits.size(), most_limits);
    for (std::size_t i = 0; i < count; ++i) {
      rungs_.push_back({limits[i == 0 ? 0 : i * (limits.size() - 1) / (count - 1)]});
    }
  }

  /// They must be apart, so that a speed in a plan file names one.
  void merge_alike() {
    std::sort(rungs_.begin(), rungs_.end(), [](Rung a, Rung b) { return a.speed < b.speed; });
    std::size_t kept = 0;
    for (const Rung rung : rungs_) {
      if (kept > 0 && rung.speed < rungs_[kept - 1].speed * 1.001) {
        rungs_[kept - 1].fine = rungs_[kept - 1].fine && rung.fine;
      } else {
        rungs_[kept++] = rung;
      }
    }
    rungs_.resize(kept);
  }

  const LaneLayout& layout_;
  double acceleration_;
  std::vector<Rung> rungs_ = std::vector<Rung>(1);  // rising
  std::vector<bool> by_short_lane_;                 // by place
};

}  // namespace mamp::detail
