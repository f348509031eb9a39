// Cells are the resources that agents compete for: squares, voxels, lanes, doors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/model/time.hpp"
#include "mamp/support/sort.hpp"

namespace mamp {

/// Any number will do; numbers from 0 to a few million are the quickest to look up.
using Cell = std::int64_t;

/// A cell held during `[begin, end)`. A motion counts from its departure, a plan from tick 0.
struct Sweep {
  Cell cell = 0;
  Tick begin = 0;
  Tick end = 0;

  bool operator==(const Sweep&) const = default;
};

/// Two agents in one cell.
struct Collision {
  Cell cell = 0;
  Interval during;
  std::size_t first = 0;
  std::size_t second = 0;

  bool operator==(const Collision&) const = default;
};

namespace detail {

/// Why a motion's duration or sweeps are out of range; empty if they are not.
template <class Sweeps>
std::string timing_fault(Tick duration, const Sweeps& sweeps) {
  if (duration < 1 || duration > max_tick) {
    return phrase({"lasts ", duration, " ticks; a motion lasts from 1 to ", max_tick});
  }
  for (const auto& sweep : sweeps) {
    if (sweep.begin < 0 || sweep.end <= sweep.begin || sweep.end > duration) {
      return phrase({"has a sweep over [", sweep.begin, ", ", sweep.end,
                     "); it needs 0 <= begin < end <= ", duration, ", the duration"});
    }
  }
  return {};
}

inline std::string discomfort_fault(Tick discomfort) {
  if (discomfort >= 0 && discomfort <= max_tick) return {};
  return phrase({"has a discomfort of ", discomfort, " ticks; it is from 0 to ", max_tick});
}

/// Refuses a motion with a `timing_fault`.
template <class Sweeps>
void check_timing(const std::string& place, Tick duration, const Sweeps& sweeps) {
  const std::string fault = timing_fault(duration, sweeps);
  if (!fault.empty()) throw Error(place, fault);
}

/// The greatest divisor of `grain` and all the times of some sweeps.
template <class Sweeps>
Tick common_grain(Tick grain, const Sweeps& sweeps) {
  for (const auto& sweep : sweeps) {
    if (grain == 1) break;
    grain = std::gcd(std::gcd(grain, sweep.begin), sweep.end == forever ? 0 : sweep.end);
  }
  return grain;
}

/// By cell, and then by beginning.
inline bool precedes(const Sweep& a, const Sweep& b) {
  return a.cell != b.cell ? a.cell < b.cell : a.begin < b.begin;
}

/// Sorts an array of sweeps, and joins those of one cell that overlap or touch. `before` is
/// `precedes`, and may look at the clock too.
template <class Sweeps, class Before>
void coalesce(Sweeps& sweeps, Before before) {
  large_sort(sweeps.data(), sweeps.data() + sweeps.size(), before);
  std::size_t kept = 0;
  for (const Sweep& sweep : sweeps) {
    if (kept > 0 && sweeps[kept - 1].cell == sweep.cell && sweep.begin <= sweeps[kept - 1].end) {
      sweeps[kept - 1].end = std::max(sweeps[kept - 1].end, sweep.end);
    } else {
      sweeps[kept++] = sweep;
    }
  }
  sweeps.resize(kept);
}

struct Precedes {
  bool operator()(const Sweep& a, const Sweep& b) const { return precedes(a, b); }
};

template <class Sweeps>
void coalesce(Sweeps& sweeps) {
  coalesce(sweeps, Precedes{});
}

/// Leaves one sweep over all of a duration for each cell, and for those of a motion's two ends.
template <class Sweeps>
void hold_throughout(Sweeps& sweeps, Tick duration, std::span<const Cell> from = {},
                     std::span<const Cell> to = {}) {
  for (const std::span<const Cell> end : {from, to}) {
    for (const Cell cell : end) sweeps.push_back({cell});
  }
  for (Sweep& sweep : sweeps) sweep = {sweep.cell, 0, duration};
  coalesce(sweeps);
}

}  // namespace detail
}  // namespace mamp
