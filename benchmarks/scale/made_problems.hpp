// The problem files that mamp-scale makes itself.
#pragma once

#include <cmath>
#include <string>

#include "common/csv.hpp"
#include "common/files.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/text/yaml.hpp"

namespace mamp::bench {

/// A MovingAI map in which `blocked(x, y)` says where the obstacles are.
template <class Blocked>
std::string map_text(int width, int height, Blocked blocked) {
  std::string text = fmt::format("type octile\nheight {}\nwidth {}\nmap\n", height, width);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) text += blocked(x, y) ? '@' : '.';
    text += '\n';
  }
  return text;
}

/// The same job on a map of ten times the area: the map and the agents' positions are stretched,
/// and the robots keep their size.
inline fs::path enlarged(const fs::path& problem, const fs::path& folder) {
  const double factor = std::sqrt(10.0);
  const detail::Document document = detail::read_yaml(problem);
  const Occupancy small =
      io::read_movingai_map(problem.parent_path() / document.root().at("map").text()).occupancy;
  const auto old_cell = [&](int cell) { return static_cast<int>((cell + 0.5) / factor); };
  const auto new_size = [&](int size) { return static_cast<int>(std::lround(size * factor)); };
  write_text(folder / "large.map",
             map_text(new_size(small.width()), new_size(small.height()),
                      [&](int x, int y) { return small.blocked(old_cell(x), old_cell(y)); }));
  const auto stretched = [&](const detail::Element& element) {
    const auto pose = element.numbers(3, 3, "[x, y, angle]");
    return fmt::format("[{}, {}, {}]", std::floor((pose[0] + 0.5) * factor),
                       std::floor((pose[1] + 0.5) * factor), pose[2]);
  };
  std::string text = "map: large.map\nagents:\n";
  for (const detail::Element& agent : document.root().at("agents").items()) {
    text += fmt::format("  - {{start: {}, goal: {}}}\n", stretched(agent.at("start")),
                        stretched(agent.at("goal")));
  }
  return write_text(folder / problem.filename(), text);
}

/// A row of sbpl_costs.csv: one robot, with SBPL's cost multipliers, on an empty map.
inline fs::path sbpl_problem(const Record& row, const fs::path& primitives,
                             const fs::path& folder) {
  write_text(folder / "empty.map", map_text(160, 160, [](int, int) { return false; }));
  const auto pose = [&](const std::string& end) {
    return fmt::format("[{}, {}, {}]", row.number(end + "_x"), row.number(end + "_y"),
                       row.number(end + "_heading") * std::atan(1.0) / 2);
  };
  return write_text(
      folder / "sbpl.yaml",
      fmt::format("map: empty.map\nrobots:\n  it: {{primitives: {}, radius: 0.4, speed: 1.0, "
                  "turn_rate: 0.7853981634, cost_multipliers: true}}\n"
                  "agents:\n  - {{robot: it, start: {}, goal: {}}}\n",
                  yaml_path(primitives / row.text("primitives")), pose("start"), pose("goal")));
}

}  // namespace mamp::bench
