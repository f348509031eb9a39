// Small sites for the tests of a running fleet.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"

namespace mamp::test {

/// `#` is an obstacle, and the first row has y = 0. Each letter is `scale` cells wide.
inline Occupancy floor_of(const std::vector<std::string>& rows, int scale = 1) {
  Occupancy floor(scale * static_cast<int>(rows[0].size()), scale * static_cast<int>(rows.size()));
  for (int y = 0; y < floor.height(); ++y) {
    for (int x = 0; x < floor.width(); ++x) {
      if (rows[static_cast<std::size_t>(y / scale)][static_cast<std::size_t>(x / scale)] == '#') {
        floor.block(x, y);
      }
    }
  }
  return floor;
}

/// A robot 0.6 m wide on letters of 1 m, so that two cannot pass in a lane of one.
inline PlanarLattice rover_on(const std::vector<std::string>& rows,
                              std::optional<double> acceleration = {}) {
  Robot robot{.primitives = generate_primitives(
                  {.model = Drive::diff, .resolution = 0.2, .turning_radius = 0.5, .headings = 8}),
              .footprint = Footprint::disc(0.3),
              .speed = 1};
  robot.acceleration = acceleration;
  return {Map{floor_of(rows, 5), 0.2}, robot};
}

}  // namespace mamp::test
