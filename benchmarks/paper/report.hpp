// report.md: the figures behind each claim of the paper, then every point.
#pragma once

#include <string>
#include <vector>

#include "paper/plot.hpp"
#include "paper/summary.hpp"

namespace mamp::bench {

/// "3 timeout, 1 feasible".
inline std::string unsolved_of(const Point& point) {
  std::vector<std::string> parts;
  for (const auto& [status, count] : point.unsolved) {
    parts.push_back(fmt::format("{} {}", count, status));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// The lines with the same map, robot and solver, by rising w.
inline std::vector<Line> siblings(const Summary& summary, Line line) {
  std::vector<Line> found;
  for (const double w : summary.bounds) {
    line.w = w;
    if (summary.lines.contains(line)) found.push_back(line);
  }
  return found;
}

/// Each w against the one before it, on the problems that both ran.
inline std::string effect_of_w(const Summary& summary) {
  Table table({"map", "robot", "solver", "w", "runs each", "success (%)", "mean s", "times faster",
               "cost / bound"});
  for (const auto& entry : summary.lines) {
    const Line& line = entry.first;
    const std::vector<Line> family = siblings(summary, line);
    const auto place = std::lower_bound(family.begin(), family.end(), line);
    if (place == family.begin()) continue;
    const Line& tighter = *(place - 1);
    const Point before = summary.pooled(tighter, {line});
    const Point after = summary.pooled(line, {tighter});
    const auto change = [](const auto& from, const auto& to) {
      return fmt::format("{} to {}", from, to);
    };
    table.add(title_of(line.map), title_of(line.robot), line.solver, change(tighter.w, line.w),
              after.runs(),
              change(fixed(before.success_percent(), 0), fixed(after.success_percent(), 0)),
              change(rounded(before.mean_seconds()), rounded(after.mean_seconds())),
              rounded(before.mean_seconds() / after.mean_seconds()),
              change(fixed(before.mean_ratio(), 3), fixed(after.mean_ratio(), 3)));
  }
  return table.markdown();
}

inline std::string stated_case(const Summary& summary) {
  Table table(
      {"map", "solver", "radius", "cost multipliers", "solved", "mean cost / bound", "largest"});
  const Conditions& conditions = summary.runs.conditions();
  for (const auto& [line, points] : summary.lines) {
    const bool stated = original_of(line.map) == "arena" && line.robot == "pr2" && line.w == 2;
    if (!stated || !points.contains(50)) continue;
    const Point& point = points.at(50);
    table.add(title_of(line.map), line.solver, conditions.at("radius"),
              conditions.at("cost_multipliers"), share_of(point.solved(), point.runs()),
              fixed(point.mean_ratio(), 3), fixed(largest(point.ratios), 3));
  }
  return table.markdown();
}

/// The largest count at which at least half of the runs were solved.
inline std::size_t most_agents(const std::map<std::size_t, Point>& points) {
  std::size_t most = 0;
  for (const auto& [agents, point] : points) {
    if (point.success_percent() >= 50) most = agents;
  }
  return most;
}

inline std::string robots_compared(const Summary& summary) {
  Table table({"map", "solver", "w", "runs each", "PR2 success (%)", "Unicycle success (%)",
               "PR2 mean s", "Unicycle mean s", "most PR2", "most Unicycles"});
  for (const auto& [line, points] : summary.lines) {
    const Line rival{line.map, "unicycle", line.solver, line.w};
    if (line.robot != "pr2" || !summary.lines.contains(rival)) continue;
    const Point pr2 = summary.pooled(line, {rival});
    const Point unicycle = summary.pooled(rival, {line});
    table.add(title_of(line.map), line.solver, line.w, pr2.runs(), fixed(pr2.success_percent(), 0),
              fixed(unicycle.success_percent(), 0), rounded(pr2.mean_seconds()),
              rounded(unicycle.mean_seconds()), most_agents(points),
              most_agents(summary.lines.at(rival)));
  }
  return "Most is the largest agent count with at least half of its runs solved.\n\n" +
         table.markdown();
}

inline std::string all_points(const Summary& summary) {
  Table table({"map", "robot", "solver", "w", "agents", "solved", "mean s", "cost / bound",
               "peak MiB", "not solved"});
  for (const auto& [line, points] : summary.lines) {
    for (const auto& [agents, point] : points) {
      table.add(title_of(line.map), title_of(line.robot), line.solver, line.w, agents,
                point.runs() == 0 ? "-" : share_of(point.solved(), point.runs()),
                rounded(point.mean_seconds()), fixed(point.mean_ratio(), 3),
                fixed(largest(point.peak_mib), 0), unsolved_of(point));
    }
  }
  return table.markdown();
}

inline std::string conditions_of(const Runs& runs) {
  std::vector<std::string> header{"maps"};
  std::vector<std::string> values{runs.on_stand_ins() ? "stand-ins" : "from files"};
  for (const char* column : condition_columns) {
    const std::string& value = runs.conditions().at(column);
    header.emplace_back(column);
    values.push_back(value.empty() ? "none: given problems" : value);
  }
  Table table(header);
  table.add_row(values);
  return table.markdown();
}

/// Writes report.md, and SOLVER.svg for each solver.
inline void write_report(const Runs& runs, const fs::path& folder) {
  const Summary summary(runs);
  const Matrix matrix(summary);
  std::string text = "# The paper's experiment\n\n";
  if (runs.on_stand_ins()) text += fmt::format("**{}**\n\n", stand_in_notice);
  text += conditions_of(runs);
  text +=
      "A run succeeds if it is `solved`. Any other counts as the time limit, but for a skipped\n"
      "one, which counts in no figure. Cost / bound is the mean over the solved runs. Two lines\n"
      "are compared on the problems that both ran.\n\n";
  for (const std::string& solver : summary.solvers) {
    const std::string plot = fs::path(solver).filename().string() + ".svg";
    write_text(folder / plot, matrix.svg(solver));
    text += fmt::format("![Success, runtime and cost of {}]({})\n\n", solver, plot);
  }
  text +=
      "## Claims: w > 1 beats w = 1, and returns diminish as w grows\n\n" + effect_of_w(summary);
  text +=
      "## Claim: cost / bound is 1.17 for Arena, PR2, 50 agents, w = 2\n\n" + stated_case(summary);
  text += "## Claim: PR2 does better on Arena, Unicycle on Den520d\n\n" + robots_compared(summary);
  text += "## All points\n\n" + all_points(summary);
  write_text(folder / "report.md", text);
}

}  // namespace mamp::bench
