// A draft's seconds as ticks.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include "mamp/io/problems/problem_draft.hpp"

namespace mamp::detail {

enum class Rounding { down, up };

inline Tick to_ticks(double seconds, Tick ticks_per_second, Rounding rounding) {
  const double exact = seconds * static_cast<double>(ticks_per_second);
  if (!(exact >= 0 && exact <= static_cast<double>(max_tick))) {
    throw Error("", fmt::format("{:g} s is {:g} ticks; a time is from 0 to {} ticks", seconds,
                                exact, max_tick));
  }
  constexpr double noise = 1e-14;  // so that 1.1 s is 1100 ticks either way
  return static_cast<Tick>(rounding == Rounding::up ? std::ceil(exact * (1 - noise))
                                                    : std::floor(exact * (1 + noise)));
}

/// Rounded up.
inline Tick to_ticks(const Seconds& time, const ProblemDraft& draft) {
  return blame(time.source,
               [&] { return to_ticks(time.value, draft.ticks_per_second, Rounding::up); });
}

}  // namespace mamp::detail
