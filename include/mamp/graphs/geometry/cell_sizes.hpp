// A robot's own cells, and how they lie on a grid of reservation cells.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

inline constexpr int max_step_numerator = 1024;  // as SharedCells allows
inline constexpr int max_step_denominator = 32;

/// In map units.
inline double lattice_step(const Map& map, const Robot& robot) {
  return map.in_cells ? map.resolution : robot.primitives.resolution;
}

/// For a robot on lanes: 1, 2 or 5 times a power of ten, and at most a sixth of its width.
inline double lane_cell(const Robot& robot) {
  const Footprint& shape = robot.footprint;
  const double width =
      shape.is_disc() ? 2 * shape.radius() : std::sqrt(std::abs(signed_area(shape.corners())));
  const double most = (width + 2 * robot.padding) / 6 * (1 + grid_noise);
  const double power = std::pow(10.0, std::floor(std::log10(most)));
  if (most >= 5 * power) return 5 * power;
  return most >= 2 * power ? 2 * power : power;
}

/// A lattice step as a fraction of reservation cells, if it is one that SharedCells allows.
inline std::optional<SharedCells> step_fraction(double step, double cell_size) {
  const double ratio = step / cell_size;
  for (int denominator = 1; denominator <= max_step_denominator; ++denominator) {
    const double numerator = std::round(ratio * denominator);
    if (numerator >= 1 && numerator <= max_step_numerator &&
        std::abs(numerator / denominator - ratio) <= ratio * grid_noise) {
      return SharedCells{0, 0, static_cast<int>(numerator), denominator};
    }
  }
  return std::nullopt;
}

/// The size is the same for every lattice on this map with this `cell_size`.
MAMP_LAZY SharedCells shared_cells(const Map& map, double step, double cell_size) {
  std::optional<SharedCells> shared = step_fraction(step, cell_size);
  if (!shared) {
    throw Error("reservation cell",
                fmt::format("a lattice step of {:g} must be p / q cells of {:g}, with p up to {} "
                            "and q up to {}; sizes that work include {:g}, {:g}, {:g} and {:g}",
                            step, cell_size, max_step_numerator, max_step_denominator, step / 2,
                            step, step * 1.5, step * 2));
  }
  const GridSize size = covering_grid(map, cell_size);
  shared->width = size.width;
  shared->height = size.height;
  return *shared;
}

}  // namespace mamp::detail
