// Numbers from text, the same in every locale.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>

#include "mamp/io/text/text.hpp"

namespace mamp::detail {

#ifdef __cpp_lib_to_chars
inline constexpr bool from_chars_reads_doubles = true;
#else
inline constexpr bool from_chars_reads_doubles = false;
#endif

/// What from_chars reads, for standard libraries that have it for integers only. It is slower.
inline std::optional<double> from_stream(std::string_view text) {
  if (text == "inf") return std::numeric_limits<double>::infinity();
  if (text.starts_with('+') ||
      text.find_first_not_of("0123456789+-.eE") != std::string_view::npos) {
    return std::nullopt;
  }
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  double value = 0;
  return stream >> value && stream.eof() ? std::optional(value) : std::nullopt;
}

template <class Number>
std::optional<Number> from_whole_text(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if constexpr (std::is_floating_point_v<Number> && !from_chars_reads_doubles) {
    return from_stream(text);
  } else {
    Number value{};
    const char* const end = text.data() + text.size();
    const std::from_chars_result read = std::from_chars(text.data(), end, value);
    if (read.ec != std::errc{} || read.ptr != end) return std::nullopt;
    return value;
  }
}

/// A finite decimal number.
inline std::optional<double> to_number(std::string_view text) {
  const std::optional<double> value = from_whole_text<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

/// A whole number from `least` to `most`. It may be written as 3.0 or 1e3.
inline std::optional<std::int64_t> to_integer(std::string_view text, std::int64_t least,
                                              std::int64_t most) {
  std::optional<std::int64_t> value = from_whole_text<std::int64_t>(text);
  if (!value) {
    const std::optional<double> real = to_number(text);
    if (!real || std::abs(*real) >= 0x1p53 || *real != std::floor(*real)) return std::nullopt;
    value = static_cast<std::int64_t>(*real);
  }
  return *value >= least && *value <= most ? value : std::nullopt;
}

inline bool has_decimal_comma(std::string_view text) {
  std::string with_point(text);
  std::replace(with_point.begin(), with_point.end(), ',', '.');
  return with_point != text && to_number(with_point).has_value();
}

/// Why `text` is not what was `wanted`, as in "a positive number".
inline std::string why_not_number(std::string_view text, std::string_view wanted) {
  return fmt::format("expected {}, found {}{}", wanted, in_quotes(text),
                     has_decimal_comma(text) ? "; write a decimal point, not a decimal comma, "
                                               "and no thousands separator"
                                             : "");
}

inline std::string why_not_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  return why_not_number(text, fmt::format("a whole number from {} to {}", least, most));
}

}  // namespace mamp::detail
