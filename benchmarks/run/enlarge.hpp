// The same job on a map of ten times the area: the map and the agents' positions are stretched,
// and the robots keep their size.
#pragma once

#include <cmath>
#include <string>
#include <variant>

#include "common/files.hpp"
#include "common/map_text.hpp"
#include "mamp/io/loaded_problem.hpp"

namespace mamp::bench {

/// Writes the problem to `file`, and its map beside it. It is of lattice robots on a map in cells.
template <class... Graphs>
void write_enlarged(const io::Loaded<Graphs...>& loaded, const fs::path& file) {
  const double factor = std::sqrt(10.0);
  const Occupancy& small = loaded.map.value().occupancy;
  const auto old_cell = [&](int cell) { return static_cast<int>((cell + 0.5) / factor); };
  const auto new_size = [&](int size) { return static_cast<int>(std::lround(size * factor)); };
  write_text(file.parent_path() / "large.map",
             map_text(new_size(small.width()), new_size(small.height()),
                      [&](int x, int y) { return small.blocked(old_cell(x), old_cell(y)); }));
  std::string text = "map: large.map\nagents:\n";
  for (const auto& any : loaded.problem.agents()) {
    const auto& agent = std::get<Agent<PlanarLattice>>(any);
    const auto stretched = [&](const PlanarState& state) {
      return fmt::format("[{}, {}, {:.4f}]", std::floor((state.x + 0.5) * factor),
                         std::floor((state.y + 0.5) * factor), agent.graph->pose(state).angle);
    };
    text += fmt::format("  - {{start: {}, goal: {}}}\n", stretched(agent.start),
                        stretched(agent.goals.front()));
  }
  write_text(file, text);
}

}  // namespace mamp::bench
