// When a simulated robot fails to drive.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "mamp/model/time.hpp"

namespace mamp::cli {

/// Stalls and the times between them take turns. Each lasts up to twice its mean, at random.
class Stalls {
 public:
  Stalls(double share, Tick mean, std::uint64_t seed)
      : share_(share), mean_(static_cast<double>(mean)), random_(seed) {}

  /// The first time from `now` on at which it is not stalled. Times never go back.
  Tick over_by(Tick now) {
    if (share_ == 0) return now;
    if (now - stall_.end > static_cast<Tick>(skipped_means * mean_)) stall_.end = now;
    while (stall_.end <= now) {
      stall_.begin = stall_.end + draw(mean_ * (1 - share_) / share_);
      stall_.end = stall_.begin + draw(mean_);
    }
    return now < stall_.begin ? now : stall_.end;
  }

 private:
  static constexpr double skipped_means = 1000;  // a robot at rest for so long begins afresh

  Tick draw(double mean) {
    const auto fraction = [&] { return std::ldexp(static_cast<double>(random_() >> 11U), -53); };
    const double ticks = 2 * mean * fraction();
    return static_cast<Tick>(std::min(ticks + fraction(), static_cast<double>(max_tick)));
  }

  double share_;
  double mean_;
  std::mt19937_64 random_;
  Interval stall_{0, 0};
};

}  // namespace mamp::cli
