// The border of a map's free space, as SVG path data in cells. Canvases read it as well.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/occupancy.hpp"

namespace mamp::detail {

/// Walks one border from the low corner of the free cell (x, y), whose neighbour at y - 1 is
/// blocked, keeping free space on one hand. Marks the cells whose low edge it passes.
inline void trace_border(const Occupancy& map, int x, int y, std::vector<bool>& traced,
                         std::string& path) {
  const std::pair start{x, y};
  int dx = 1;
  int dy = 0;
  // The cell that lies ahead of the corner (x, y), on the free hand (1) or the other (-1).
  const auto blocked_ahead = [&](int hand) {
    return map.blocked(x - (dx - hand * dy < 0 ? 1 : 0), y - (dy + hand * dx < 0 ? 1 : 0));
  };
  fmt::format_to(std::back_inserter(path), "M{} {}", x, y);
  do {
    int length = 0;
    do {
      if (dx == 1) traced[static_cast<std::size_t>(map.cell(x, y))] = true;
      x += dx;
      y += dy;
      length += dx + dy;
    } while (!blocked_ahead(1) && blocked_ahead(-1));
    fmt::format_to(std::back_inserter(path), "{}{}", dx != 0 ? 'h' : 'v', length);
    const int hand = blocked_ahead(1) ? 1 : -1;
    dx = -hand * std::exchange(dy, hand * dx);
  } while (std::pair{x, y} != start || dx != 1);
  path += 'z';
}

/// Closed loops that fill exactly the free cells.
inline std::string free_space_outline(const Occupancy& map) {
  std::string path;
  std::vector<bool> traced(static_cast<std::size_t>(map.cell(0, map.height())));
  // In this order a border is first met at a corner, which is where its walk can end.
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      if (map.blocked(x, y) || !map.blocked(x, y - 1)) continue;
      if (!traced[static_cast<std::size_t>(map.cell(x, y))]) trace_border(map, x, y, traced, path);
    }
  }
  return path;
}

}  // namespace mamp::detail
