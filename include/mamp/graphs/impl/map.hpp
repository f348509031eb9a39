// The definitions of graphs/map.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mamp/graphs/map.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

MAMP_DECL void check_map(const Map& map) {
  if (!is_positive(map.resolution)) {
    throw Error("map", fmt::format("the resolution must be above 0, not {}", map.resolution));
  }
  if (!is_finite(map.origin)) throw Error("map", "the origin must be three finite numbers");
  if (map.occupancy.depth() != 1) throw Error("map", "a planar map has one layer");
}

MAMP_DECL double clean_ratio(double size, double unit) {
  constexpr int max_denominator = 100;
  const double ratio = size / unit;
  for (int denominator = 1; denominator <= max_denominator; ++denominator) {
    const double simple = std::round(ratio * denominator) / denominator;
    if (std::abs(simple - ratio) <= ratio * grid_noise) return simple;
  }
  return ratio;
}

MAMP_DECL GridSize covering_grid(const Map& map, double cell_size, std::int64_t most_cells) {
  const double ratio = clean_ratio(cell_size, map.resolution);
  const double width = std::max(1.0, std::ceil(map.occupancy.width() / ratio - grid_noise));
  const double height = std::max(1.0, std::ceil(map.occupancy.height() / ratio - grid_noise));
  if (!(width * height <= static_cast<double>(most_cells) &&
        std::max(width, height) <= max_map_cells)) {
    throw Error("map", fmt::format("needs {:g} x {:g} cells of size {:g}; the limit is {} in all",
                                   width, height, cell_size, most_cells));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

}  // namespace mamp::detail
