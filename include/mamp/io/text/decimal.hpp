// Numbers as text for plan and CSV files, which may hold millions of them.
#pragma once

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline void append_integer(std::string& text, std::int64_t value) {
  std::array<char, 20> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

/// Appends a number rounded to six decimals, with at least one: 2.0, -0.125, 1.570796.
inline void append_decimal(std::string& text, double value) {
  if (!(std::abs(value) < 1e12)) {
    if (!std::isfinite(value)) throw Error("plan", fmt::format("holds the number {}", value));
    text += fmt::format("{:.1f}", value);
    return;
  }
  if (const auto whole = static_cast<std::int64_t>(value); static_cast<double>(whole) == value) {
    append_integer(text, whole);  // as are all the numbers of a plan on a grid
    text += '.';
    text += '0';
    return;
  }
  std::int64_t rest = std::llround(std::abs(value) * 1e6);
  if (value < 0 && rest > 0) text += '-';
  int decimals = 6;
  for (; decimals > 1 && rest % 10 == 0; --decimals) rest /= 10;
  std::array<char, 24> digits{};
  std::size_t first = digits.size();
  for (int place = 0; rest > 0 || place <= decimals; ++place, rest /= 10) {
    if (place == decimals) digits.at(--first) = '.';
    digits.at(--first) = static_cast<char>('0' + rest % 10);
  }
  text.append(&digits.at(first), digits.size() - first);
}

inline std::string decimal(double value) {
  std::string text;
  append_decimal(text, value);
  return text;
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
