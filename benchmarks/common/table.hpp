// Averages, and Markdown tables of them. A figure that does not exist is NaN, shown as a dash.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace mamp::bench {

inline constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

inline double mean(const std::vector<double>& values) {
  if (values.empty()) return no_figure;
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

inline double geometric_mean(std::vector<double> values) {
  for (double& value : values) value = std::log(value);
  return std::exp(mean(values));
}

inline double median(std::vector<double> values) {
  if (values.empty()) return no_figure;
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

inline double largest(const std::vector<double>& values) {
  return values.empty() ? no_figure : *std::max_element(values.begin(), values.end());
}

inline std::string fixed(double value, int decimals) {
  return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

/// Three significant digits, but at most four decimals and never an exponent.
inline std::string rounded(double value) {
  if (!std::isfinite(value) || value <= 0) return fixed(value, 0);
  return fixed(value, std::clamp(2 - static_cast<int>(std::floor(std::log10(value))), 0, 4));
}

/// "a of b".
inline std::string share_of(std::size_t part, std::size_t whole) {
  return fmt::format("{} of {}", part, whole);
}

class Table {
 public:
  explicit Table(std::vector<std::string> header) : header_(std::move(header)) {}

  void add_row(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }

  template <class... Cells>
  void add(const Cells&... cells) {
    add_row({fmt::format("{}", cells)...});
  }

  /// Ends in a blank line.
  [[nodiscard]] std::string markdown() const {
    if (rows_.empty()) return "No runs for this table.\n\n";
    std::string text = line(header_) + line(std::vector<std::string>(header_.size(), "---"));
    for (const auto& row : rows_) text += line(row);
    return text + "\n";
  }

 private:
  static std::string line(const std::vector<std::string>& cells) {
    return fmt::format("| {} |\n", fmt::join(cells, " | "));
  }

  std::vector<std::string> header_;
  std::vector<std::vector<std::string>> rows_;
};

/// Prints at once, even into a pipe.
inline void show(const std::string& text) {
  fmt::print("{}", text);
  static_cast<void>(std::fflush(stdout));
}

}  // namespace mamp::bench
