// The paper's matrix for one solver: a column for each set-up, a row for each figure.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "paper/summary.hpp"
#include "paper/svg_chart.hpp"

namespace mamp::bench {

class Matrix {
 public:
  /// The axes cover all solvers, so that their plots can be compared.
  explicit Matrix(const Summary& summary) : summary_(summary) {
    double quickest = summary.limit;
    double slowest = summary.limit;
    double loosest = 1;
    for (const auto& [line, points] : summary.lines) {
      for (const auto& [agents, point] : points) {
        quickest = std::fmin(quickest, point.mean_seconds());
        slowest = std::fmax(slowest, point.mean_seconds());
        loosest = std::fmax(loosest, point.mean_ratio());
        most_agents_[line.map] = std::max(most_agents_[line.map], static_cast<double>(agents));
      }
    }
    figures_ = {{"Success rate (%)", &Point::success_percent, {{0, 25, 50, 75, 100}}},
                {"Mean runtime (s)", &Point::mean_seconds, Axis::decades(quickest, slowest)},
                {"Cost / lower bound", &Point::mean_ratio, Axis::linear(1, loosest, 0.01)}};
  }

  [[nodiscard]] std::string svg(const std::string& solver) const {
    std::string body = heading(solver);
    double left = margin;
    for (const auto& [map, robot] : summary_.setups) {
      body += column({map, robot, solver}, left);
      left += column_pitch;
    }
    double middle = header + Chart::height / 2;
    for (const Figure& figure : figures_) {
      body += svg_text(-middle, 22, figure.label, "transform='rotate(-90)' font-size='13'");
      middle += row_pitch;
    }
    return fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
        "font-family='Helvetica, Arial, sans-serif' font-size='11' text-anchor='middle' "
        "fill='#30353b'>\n<rect width='{0}' height='{1}' fill='white'/>\n{2}</svg>\n",
        std::max({left - 30, legend_left(summary_.bounds.size()), 600.0}),
        header + 3 * row_pitch + 10, body);
  }

 private:
  static constexpr double margin = 72;
  static constexpr double header = 100;
  static constexpr double column_pitch = Chart::width + 54;
  static constexpr double row_pitch = Chart::height + 42;

  struct Figure {
    std::string label;
    double (Point::*value)() const;
    Axis axis;
  };

  static double legend_left(std::size_t style) { return 190 + 92 * static_cast<double>(style); }

  [[nodiscard]] std::string heading(const std::string& solver) const {
    std::string svg = svg_text(12, 28, "Solver " + solver,
                               "text-anchor='start' font-size='17' font-weight='bold'");
    svg += svg_text(12, 50,
                    fmt::format("An unsolved run counts as the limit, {} s. Cost / lower bound is "
                                "over solved runs. Skipped runs are left out.",
                                summary_.limit),
                    "text-anchor='start' fill='#666d75'");
    if (summary_.runs.on_stand_ins()) {
      svg += svg_text(12, 65, stand_in_notice, "text-anchor='start' font-weight='bold'");
    }
    std::size_t style = 0;
    for (const double w : summary_.bounds) {
      const double x = legend_left(style);
      svg += svg_line(fmt::format("M{} 23h26", x), style);
      svg += svg_marker(x + 13, 23, style++);
      svg += svg_text(x + 32, 28, fmt::format("w = {}", w), "text-anchor='start' font-size='13'");
    }
    return svg;
  }

  [[nodiscard]] std::string column(const Line& setup, double left) const {
    const double middle = left + Chart::width / 2;
    std::string svg =
        svg_text(middle, header - 16, title_of(setup.map) + ", " + title_of(setup.robot),
                 "font-size='14' font-weight='bold'");
    double top = header;
    for (const Figure& figure : figures_) {
      const Chart chart{left, top, Axis::linear(0, most_agents_.at(setup.map), 1), figure.axis};
      svg += chart.axes();
      std::size_t style = 0;
      for (const double w : summary_.bounds) {
        svg += chart.draw(series({setup.map, setup.robot, setup.solver, w}, figure, style++));
      }
      top += row_pitch;
    }
    return svg + svg_text(middle, top - 5, "Agents", "font-size='13'");
  }

  [[nodiscard]] Series series(const Line& line, const Figure& figure, std::size_t style) const {
    Series series{style};
    if (!summary_.lines.contains(line)) return series;
    for (const auto& [agents, point] : summary_.lines.at(line)) {
      series.points.push_back({static_cast<double>(agents), (point.*figure.value)()});
    }
    return series;
  }

  const Summary& summary_;
  std::vector<Figure> figures_;
  std::map<std::string, double> most_agents_;
};

}  // namespace mamp::bench
