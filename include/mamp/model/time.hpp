// Time is a whole number of ticks, and every interval is half-open.
#pragma once

#include <cstdint>

namespace mamp {

using Tick = std::int64_t;

/// The latest time a problem or a plan may name. Sums over all agents then stay within a Tick.
inline constexpr Tick max_tick = Tick{1} << 44;

/// The end of an interval that has none.
inline constexpr Tick forever = Tick{1} << 61;

/// The ticks `begin` to `end - 1`.
struct Interval {
  Tick begin = 0;
  Tick end = forever;

  [[nodiscard]] bool empty() const { return end <= begin; }
  bool operator==(const Interval&) const = default;
};

}  // namespace mamp
