// Line charts in SVG.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace mamp::bench {

/// Runs from its first tick to its last.
struct Axis {
  std::vector<double> ticks;
  bool logarithmic = false;

  /// Round ticks that cover `low` to `high`, at least `finest` apart.
  static Axis linear(double low, double high, double finest) {
    const double rough = std::max((high - low) / 5, finest);
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    double step = 10 * decade;
    for (const double factor : {5, 2, 1}) {
      if (factor * decade >= rough * 0.999) step = factor * decade;
    }
    Axis axis{{low}};
    while (axis.ticks.size() < 2 || axis.ticks.back() < high - step * 1e-6) {
      axis.ticks.push_back(low + static_cast<double>(axis.ticks.size()) * step);
    }
    return axis;
  }

  static Axis decades(double low, double high) {
    Axis axis{{std::pow(10, std::floor(std::log10(std::max(low, 1e-6))))}, true};
    while (axis.ticks.size() < 2 || axis.ticks.back() < high * 0.999) {
      axis.ticks.push_back(axis.ticks.back() * 10);
    }
    return axis;
  }

  /// From 0 at the first tick to 1 at the last.
  [[nodiscard]] double fraction(double value) const {
    const auto scaled = [&](double x) { return logarithmic ? std::log(std::max(x, ticks[0])) : x; };
    return (scaled(value) - scaled(ticks[0])) / (scaled(ticks.back()) - scaled(ticks[0]));
  }
};

struct Series {
  std::size_t style = 0;
  std::vector<std::array<double, 2>> points{};  ///< a NaN breaks the line
};

inline std::string svg_text(double x, double y, std::string_view text,
                            std::string_view attributes = "") {
  std::string escaped;
  for (const char letter : text) {
    escaped += letter == '&' ? "&amp;" : letter == '<' ? "&lt;" : std::string(1, letter);
  }
  return fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>\n", x, y, attributes, escaped);
}

inline std::string svg_path(std::string_view path, std::string_view colour, double width = 1,
                            std::string_view dashes = "none") {
  return fmt::format(
      "<path d='{}' fill='none' stroke='{}' stroke-width='{}' stroke-dasharray='{}'/>\n", path,
      colour, width, dashes);
}

/// Okabe and Ito's colours, which stay distinct to colour-blind readers.
inline const char* colour_of(std::size_t style) {
  constexpr std::array colours{"#d55e00", "#e69f00", "#009e73", "#0072b2", "#cc79a7", "#56b4e9"};
  return colours.at(style % colours.size());
}

/// Lines often coincide, so the later ones are dashed, and the markers hollow.
inline std::string svg_line(std::string_view path, std::size_t style) {
  constexpr std::array dashes{"none", "none", "8 4", "3 3"};
  return svg_path(path, colour_of(style), 1.8, dashes.at(style % dashes.size()));
}

inline std::string svg_marker(double x, double y, std::size_t style) {
  constexpr std::array shapes{"m-3.5-3.5h7v7h-7z", "m0-4.6l4.2 7.4h-8.4z", "m0-4l4 4l-4 4l-4-4z",
                              "m-2.2 0a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0-4.4 0"};
  return svg_path(fmt::format("M{:.1f} {:.1f}{}", x, y, shapes.at(style % shapes.size())),
                  colour_of(style), 1.3);
}

struct Chart {
  static constexpr double width = 216;
  static constexpr double height = 150;

  double left = 0;
  double top = 0;
  Axis x;
  Axis y;

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (const double tick : y.ticks) {
      svg += svg_path(fmt::format("M{} {:.1f}h{}", left, down(tick), width), "#e3e6ea");
      svg += svg_text(left - 7, down(tick) + 4, fmt::format("{:g}", tick), "text-anchor='end'");
    }
    for (const double tick : x.ticks) {
      svg += svg_path(fmt::format("M{:.1f} {}v4", across(tick), top + height), "#80868e");
      svg += svg_text(across(tick), top + height + 17, fmt::format("{:g}", tick));
    }
    return svg + svg_path(fmt::format("M{} {}h{}", left, top + height, width), "#80868e");
  }

  [[nodiscard]] std::string draw(const Series& series) const {
    std::string path;
    std::string markers;
    char pen = 'M';
    for (const auto& [at, value] : series.points) {
      if (std::isfinite(value)) {
        path += fmt::format("{}{:.1f} {:.1f}", pen, across(at), down(value));
        markers += svg_marker(across(at), down(value), series.style);
      }
      pen = std::isfinite(value) ? 'L' : 'M';
    }
    return svg_line(path, series.style) + markers;
  }

 private:
  [[nodiscard]] double across(double value) const { return left + width * x.fraction(value); }
  [[nodiscard]] double down(double value) const { return top + height * (1 - y.fraction(value)); }
};

}  // namespace mamp::bench
