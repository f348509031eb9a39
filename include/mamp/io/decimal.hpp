// Numbers as text for plan and CSV files, which may hold millions of them.
#pragma once

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string>

#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Appends a number rounded to six decimals, with at least one: 2.0, -0.125, 1.570796.
inline void append_decimal(std::string& text, double value) {
  constexpr std::int64_t one = 1'000'000;
  if (!(std::abs(value) < 1e12)) {
    if (!std::isfinite(value)) throw Error("plan", fmt::format("holds the number {}", value));
    text += fmt::format("{:.1f}", value);
    return;
  }
  const std::int64_t millionths = std::llround(std::abs(value) * one);
  std::array<char, 32> digits{'-'};
  char* const limit = digits.data() + digits.size();
  char* const first = digits.data() + (value < 0 && millionths > 0 ? 1 : 0);
  char* const point = std::to_chars(first, first + 16, millionths / one).ptr;
  // Adding one keeps the fraction's leading zeros, and its digit makes room for the point.
  char* end = std::to_chars(point, limit, millionths % one + one).ptr;
  *point = '.';
  while (end > point + 2 && end[-1] == '0') --end;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

/// Appends "seconds,x,y,angle".
inline void append_waypoint(std::string& text, const Waypoint& at) {
  append_decimal(text, at.seconds);
  for (const double value : {at.pose.x, at.pose.y, at.pose.angle}) {
    text += ',';
    append_decimal(text, value);
  }
}

}  // namespace mamp::detail
