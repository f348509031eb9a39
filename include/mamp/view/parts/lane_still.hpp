// The lanes of a still. page/lanes.hpp draws those of the page by the same rules.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <tuple>

#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/lane_lines.hpp"
#include "mamp/view/parts/sheet.hpp"

namespace mamp::detail {

/// Gives SVG in the coordinates of the sheet.
class LaneStill {
 public:
  /// `pixel` is in cells, and `shown` is what the picture holds.
  LaneStill(const Sheet& sheet, const Scene& scene, double pixel, Bounds shown)
      : sheet_(sheet), lanes_(sheet, scene), pixel_(pixel), shown_(shown), gap_(mean_gap()) {}

  [[nodiscard]] std::string svg() const {
    if (lanes_.nodes.empty()) return {};
    const double width = is_roomy() ? std::min(gap_ / 5, 5.0) : std::min(gap_ / 3, 1.0);
    return fmt::format(
        R"(<g id="lanes" fill="none" stroke-width="{}">)"
        "\n<g id=\"two-way\" stroke=\"{}\">\n{}</g>\n<g id=\"one-way\" stroke=\"{}\">\n{}</g>\n"
        "{}{}</g>\n",
        pixels(width), is_roomy() ? "#d5dbe5" : "#a9b4c4", bands(true),
        is_roomy() ? "#a5dcf7" : "#38a9e0", bands(false), dropped(),
        is_roomy() ? nodes(width) + arrowheads(width) : "");
  }

 private:
  using Line = LaneLines::Line;

  // In pixels.
  static constexpr double least_gap = 10;  // for arrowheads and nodes
  static constexpr double arrow_step = 90;
  static constexpr double arrow_room = 24;

  static constexpr std::size_t lines_per_path = 1000;  // XML readers limit an attribute's size
  static constexpr std::size_t most_labels = 8;

  [[nodiscard]] std::string pixels(double count) const {
    return fmt::format("{:.3g}", count * pixel_);
  }

  [[nodiscard]] bool is_roomy() const { return gap_ >= least_gap; }

  [[nodiscard]] Point course(const Line& line) const {
    return lanes_.nodes[line.to] - lanes_.nodes[line.from];
  }

  /// In pixels. A lane that leads far off the picture counts as one across it.
  [[nodiscard]] double length(const Line& line) const {
    return std::min(norm(course(line)), norm(shown_.high - shown_.low)) / pixel_;
  }

  /// The pixels between lanes, were they spread evenly over the part of the picture that has any.
  [[nodiscard]] double mean_gap() const {
    if (lanes_.nodes.empty()) return 0;
    Bounds box{shown_.high, shown_.low};  // empty
    for (const Point node : lanes_.nodes) {
      box.include({std::clamp(node.x, shown_.low.x, shown_.high.x),
                   std::clamp(node.y, shown_.low.y, shown_.high.y)});
    }
    double total = 1;
    for (const Line& line : lanes_.lines) total += length(line);
    const Point size = (box.high - box.low) * (1 / pixel_);
    return (size.x + arrow_room) * (size.y + arrow_room) / total;
  }

  [[nodiscard]] std::string segment(const Line& line) const {
    return sheet_.line({lanes_.nodes[line.from], lanes_.nodes[line.to]});
  }

  [[nodiscard]] std::string bands(bool two_way) const {
    constexpr std::string_view end = "\"/>\n";
    std::string text;
    std::size_t count = 0;
    for (const Line& line : lanes_.lines) {
      if (line.two_way != two_way) continue;
      if (count % lines_per_path == 0) text += "<path d=\"";
      text += segment(line);
      if (++count % lines_per_path == 0) text += end;
    }
    if (count % lines_per_path != 0) text += end;
    return text;
  }

  [[nodiscard]] std::string dropped() const {
    std::string dashes;
    std::string labels;
    std::size_t count = 0;
    for (const Line& line : lanes_.lines) {
      if (line.fault.empty()) continue;
      dashes += fmt::format("<path d=\"{}\"><title>{}</title></path>\n", segment(line),
                            xml_text(line.fault));
      if (++count > most_labels) continue;
      // Not in the middle, where a keep-out zone across it tends to have its own label.
      const Point at = lanes_.nodes[line.from] + course(line) * 0.25;
      labels +=
          fmt::format(R"svg(<text transform="translate({} {}) scale({:.7g})" y="-9">{}</text>)svg"
                      "\n",
                      sheet_.number(at.x), sheet_.number(at.y), pixel_, xml_text(line.fault));
    }
    if (count == 0) return {};
    return fmt::format(
        R"(<g id="dropped" stroke="#dc2626" stroke-width="{}" stroke-dasharray="{}">)"
        "\n{}</g>\n"
        R"(<g font-size="11" text-anchor="middle" fill="#dc2626" stroke="#fcfdfe" )"
        R"(stroke-width="3" paint-order="stroke">)"
        "\n{}</g>\n",
        pixels(2), pixels(4), dashes, count <= most_labels ? labels : "");
  }

  /// A stroke of no length with round caps is a dot.
  [[nodiscard]] std::string nodes(double width) const {
    std::string dots;
    for (const Point node : lanes_.nodes) dots += sheet_.line({node}) + "h0";
    return fmt::format(R"(<path d="{}" stroke="#8593a8" stroke-width="{}" stroke-linecap="round"/>)"
                       "\n",
                       dots, pixels(width + 1));
  }

  /// Of those that crowd and point much the same way, only the first is drawn.
  [[nodiscard]] std::string arrowheads(double width) const {
    std::string heads;
    std::set<std::tuple<double, double, long>> taken;
    for (const Line& line : lanes_.lines) {
      if (line.two_way) continue;
      const double angle = std::atan2(course(line).y, course(line).x);
      const Point ahead = direction(angle) * ((2 + 0.7 * width) * pixel_);
      const Point aside = Point{-ahead.y, ahead.x} * 0.8;
      const int count = std::max(1, static_cast<int>(length(line) / arrow_step));
      for (int i = 0; i < count; ++i) {
        // Past the middle, so that opposite lanes that are not joined each show theirs.
        const Point at = lanes_.nodes[line.from] + course(line) * ((i + 0.6) / count);
        const Point room = at * (1 / (arrow_room * pixel_));
        const long way = std::lround(angle / half_turn * 4) & 7;
        if (!taken.emplace(std::floor(room.x), std::floor(room.y), way).second) continue;
        heads += sheet_.line({at + ahead, at - ahead + aside, at - ahead - aside}) + 'z';
      }
    }
    return fmt::format("<path id=\"arrowheads\" d=\"{}\" fill=\"#0369a1\"/>\n", heads);
  }

  const Sheet& sheet_;
  LaneLines lanes_;
  double pixel_;
  Bounds shown_;
  double gap_;
};

}  // namespace mamp::detail
