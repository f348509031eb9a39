// The definitions of graphs/reservation_grid.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "mamp/graphs/geometry/cell_sizes.hpp"
#include "mamp/graphs/reservation_grid.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

MAMP_DECL double reservation_cell_for(const Map& map, const std::vector<Robot>& robots) {
  detail::check_map(map);
  std::vector<double> steps;
  std::vector<double> lane_cells;
  for (const Robot& robot : robots) {
    if (robot.primitives.curves.empty()) {
      detail::check_vehicle(robot);
      lane_cells.push_back(detail::lane_cell(robot));
    } else {
      detail::check_robot(robot);
      steps.push_back(detail::lattice_step(map, robot));
    }
  }
  if (robots.empty()) return map.resolution;
  if (steps.empty()) return *std::min_element(lane_cells.begin(), lane_cells.end());
  const double finest = *std::min_element(steps.begin(), steps.end());
  for (const double step : steps) {
    if (detail::step_fraction(step, finest)) continue;
    throw Error("robots", fmt::format("resolutions {0:g} and {1:g} are in no simple ratio; use "
                                      "resolutions such as {0:g}, {2:g} and {3:g}",
                                      finest, step, finest * 1.5, finest * 2));
  }
  return finest;
}

}  // namespace mamp
