// A problem's blocked cells as a scene's closures.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <tuple>
#include <vector>

#include "mamp/graphs/region.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/view/make_scene.hpp"

namespace mamp::detail {

MAMP_DECL std::vector<Scene::Closure> closures_of(std::vector<Sweep> windows, const CellGrid& grid,
                                                  double ticks_per_second) {
  const Cell width = grid.size.width;
  std::erase_if(windows, [&](const Sweep& window) {
    return window.cell < 0 || window.cell >= width * grid.size.height;
  });
  coalesce(windows);
  std::sort(windows.begin(), windows.end(), [](const Sweep& a, const Sweep& b) {
    return std::tie(a.begin, a.end, a.cell) < std::tie(b.begin, b.end, b.cell);
  });
  const auto corner = [&](Cell x, Cell y) {
    return from_grid(grid.origin, grid.cell_size, {static_cast<double>(x), static_cast<double>(y)});
  };
  std::vector<Scene::Closure> closures;
  // A closure, by the stretch of a row that would continue it.
  std::map<std::tuple<Tick, Tick, Cell, Cell>, std::size_t> growing;
  for (std::size_t i = 0; i < windows.size();) {
    const auto [first, begin, end] = windows[i];
    Cell length = 1;
    while (++i < windows.size() && (first + length) % width != 0 &&
           windows[i] == Sweep{first + length, begin, end}) {
      ++length;
    }
    const Cell x = first % width;
    const Cell y = first / width;
    const auto below = growing.extract({begin, end, first, length});
    const std::size_t number = below ? below.mapped() : closures.size();
    if (!below) {
      closures.push_back({{corner(x, y), corner(x + length, y), {}, {}},
                          static_cast<double>(begin) / ticks_per_second});
      if (end < forever) closures.back().until = static_cast<double>(end) / ticks_per_second;
    }
    closures[number].corners[2] = corner(x + length, y + 1);
    closures[number].corners[3] = corner(x, y + 1);
    growing[{begin, end, first + width, length}] = number;
  }
  return closures;
}

}  // namespace mamp::detail
