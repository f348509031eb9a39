// Runs gathered into the points of the plots.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "paper/runs_file.hpp"

namespace mamp::bench {

/// The instances of one line at one agent count. Skipped runs are in none of the figures.
struct Point {
  std::vector<double> seconds{};  ///< of each run; the limit unless it was solved
  std::vector<double> ratios{};   ///< cost over bound of each solved run
  std::vector<double> peak_mib{};
  std::map<std::string, std::size_t> unsolved{};  ///< by status, `skipped` among them

  [[nodiscard]] std::size_t runs() const { return seconds.size(); }
  [[nodiscard]] std::size_t solved() const { return ratios.size(); }
  [[nodiscard]] double mean_seconds() const { return mean(seconds); }
  [[nodiscard]] double mean_ratio() const { return mean(ratios); }
  [[nodiscard]] double success_percent() const {
    if (runs() == 0) return no_figure;
    return 100 * static_cast<double>(solved()) / static_cast<double>(runs());
  }

  void add(const Measurement& measured, double limit) {
    if (!measured.solved()) ++unsolved[measured.status];
    if (measured.skipped()) return;
    seconds.push_back(measured.solved() ? measured.seconds : limit);
    peak_mib.push_back(measured.peak_mib);
    if (measured.solved()) ratios.push_back(measured.ratio());
  }
};

struct Summary {
  explicit Summary(const Runs& all)
      : runs(all), limit(std::stod(all.conditions().at("time_limit"))) {
    for (const auto& [key, run] : runs.rows()) {
      lines[key.line][key.agents].add(run.measured, limit);
      setups.insert({key.line.map, key.line.robot});
      solvers.insert(key.line.solver);
      bounds.insert(key.line.w);
    }
  }

  /// A line's figures over the instances and counts that all of `among` ran too, so that lines
  /// which gave up at different counts are still compared on the same problems.
  [[nodiscard]] Point pooled(const Line& line, const std::vector<Line>& among) const {
    Point point;
    const auto& rows = runs.rows();
    for (auto row = rows.lower_bound({line}); row != rows.end() && !(line < row->first.line);
         ++row) {
      const bool common = std::all_of(among.begin(), among.end(), [&](const Line& other) {
        const auto twin = rows.find({other, row->first.agents, row->first.instance});
        return twin != rows.end() && !twin->second.measured.skipped();
      });
      if (common) point.add(row->second.measured, limit);
    }
    return point;
  }

  const Runs& runs;
  double limit;
  std::map<Line, std::map<std::size_t, Point>> lines;    ///< by agent count
  std::set<std::pair<std::string, std::string>> setups;  ///< map and robot
  std::set<std::string> solvers;
  std::set<double> bounds;
};

/// A map's or a robot's name as the paper writes it.
inline std::string title_of(const std::string& name) {
  if (is_stand_in(name)) return title_of(original_of(name)) + " stand-in";
  const std::map<std::string, std::string> titles{
      {"arena", "Arena"}, {"den520d", "Den520d"}, {"unicycle", "Unicycle"}, {"pr2", "PR2"}};
  return titles.contains(name) ? titles.at(name) : name;
}

}  // namespace mamp::bench
