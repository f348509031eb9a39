// From a map and a robot to the modes and timed primitives of a lattice.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/geometry/sweep.hpp"
#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/reservation_grid.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

inline constexpr Tick max_ticks_per_second = 1'000'000'000;

struct PlanarState {
  int x = 0;  ///< lattice steps from the map's origin
  int y = 0;
  int heading = 0;  ///< a place in `PrimitiveSet::headings`

  bool operator==(const PlanarState&) const = default;
};

/// All lattices of one problem need the same options, and the same reservation cell in effect.
struct LatticeOptions {
  Tick ticks_per_second = 1000;
  /// The side of the cells that robots reserve, in map units; 0 is the lattice's own step. Larger
  /// cells search faster and keep robots further apart. See `reservation_cell_for`.
  double reservation_cell = 0;
};

namespace detail {

/// Limits on all of a robot's primitives together, checked before anything is swept.
inline constexpr double max_swept_cells = 2e7;  // in their bounding boxes
inline constexpr double max_sweep_tests = 1e9;
inline constexpr double max_reserved_cells = 5e7;  // over all phases of the reservation grid
inline constexpr double max_body_reach = 500;      // cells
inline constexpr double min_body_size = 1e-3;

struct PlanarParts {
  double step = 1;
  CellGrid grid{};
  SharedCells shared{};
  std::vector<double> headings{};
  std::vector<CurvePath> paths{};
  std::vector<Mode<PlanarState>> modes{};
  std::vector<Primitive<PlanarState>> primitives{};
};

inline void check_options(const LatticeOptions& options) {
  if (options.ticks_per_second < 1 || options.ticks_per_second > max_ticks_per_second) {
    throw Error("ticks_per_second", fmt::format("must be from 1 to {}, not {}",
                                                max_ticks_per_second, options.ticks_per_second));
  }
  if (options.reservation_cell != 0 && !is_positive(options.reservation_cell)) {
    throw Error("reservation cell",
                fmt::format("must be a positive number, not {}", options.reservation_cell));
  }
}

inline void check_body(const Robot& robot, const Body& body, double step) {
  const Footprint& footprint = robot.footprint;
  const double size = footprint.is_disc() ? footprint.radius()
                                          : std::sqrt(std::abs(signed_area(footprint.corners())));
  if (body.reach() <= max_body_reach && (size + robot.padding) / step >= min_body_size) return;
  throw Error("footprint",
              fmt::format("reaches {:g} lattice cells of size {:g}; a footprint measures from {:g} "
                          "to {:g} cells: check its units",
                          body.reach(), step, min_body_size, max_body_reach));
}

inline void check_work(const Body& body, const PlanarParts& parts) {
  double cells = 0;
  double tests = 0;
  const auto count = [&](const CurvePath& path) {
    cells += SweepBox(path, body.reach()).cells();
    tests += body.work(path);
  };
  for (const double angle : parts.headings) count(Body::standing(angle));
  for (const CurvePath& path : parts.paths) count(path);
  if (cells > max_swept_cells || tests > max_sweep_tests) {
    throw Error("robot",
                fmt::format("its footprint and {} primitives span {:.3g} cells and take "
                            "{:.3g} tests to sweep, and the limits are {:g} and {:g}; use "
                            "a coarser resolution",
                            parts.paths.size(), cells, tests, max_swept_cells, max_sweep_tests));
  }
}

/// The lattice lays out each sweep once for every way in which a step can lie on the grid.
inline void check_phases(const PlanarParts& parts) {
  double cells = 0;
  for (const auto& mode : parts.modes) cells += static_cast<double>(mode.cells.size());
  for (const auto& primitive : parts.primitives) {
    cells += static_cast<double>(primitive.sweeps.size());
  }
  const double side = parts.shared.numerator + parts.shared.denominator - 1;
  if (cells * side * side > max_reserved_cells) {
    throw Error(
        "reservation cell",
        fmt::format("with size {:g}, a lattice of step {:g} lays out {:.3g} cells, and the "
                    "limit is {:g}; use a simpler ratio, such as 1 or 2",
                    parts.grid.cell_size, parts.step, cells * side * side, max_reserved_cells));
  }
}

/// In ticks, as a double because it may be beyond all bounds. `length` is in map units.
inline double travel_ticks(const Robot& robot, double length, double angle, Tick ticks_per_second) {
  const double ticks = static_cast<double>(ticks_per_second) *
                       std::max(length / robot.speed, std::abs(wrapped(angle)) / robot.turn_rate);
  // Guarded, so that 1000.0000001 is 1000.
  return std::max(1.0, std::ceil(ticks * (1 - 1e-14) - 1e-6));
}

inline void add_primitive(PlanarParts& parts, const Robot& robot, const Curve& curve,
                          CurvePath path, Tick ticks_per_second) {
  const double angle = path.back().pose.angle - path.front().pose.angle;
  const double ticks = travel_ticks(robot, length_of(path) * parts.step, angle, ticks_per_second) *
                       (robot.cost_multipliers ? curve.cost_multiplier : 1);
  if (!(ticks <= static_cast<double>(max_tick))) {
    throw Error(fmt::format("primitive {}", parts.primitives.size()),
                fmt::format("would last {:g} ticks, and the limit is {}; check speed, turn_rate "
                            "and ticks_per_second",
                            ticks, max_tick));
  }
  parts.primitives.push_back({{0, 0, curve.start_heading},
                              {curve.dx, curve.dy, curve.end_heading},
                              static_cast<Tick>(ticks)});
  parts.paths.push_back(std::move(path));
}

inline void add_sweeps(PlanarParts& parts, const Robot& robot) {
  const Body body(robot.footprint, robot.padding, parts.step);
  check_body(robot, body, parts.step);
  check_work(body, parts);
  for (const double angle : parts.headings) {
    parts.modes.push_back({{0, 0, static_cast<int>(parts.modes.size())}, body.cells(angle)});
  }
  for (std::size_t i = 0; i < parts.paths.size(); ++i) {
    parts.primitives[i].sweeps = body.sweeps(parts.paths[i], parts.primitives[i].duration);
  }
  check_phases(parts);
}

inline PlanarParts planar_parts(const Map& map, const Robot& robot, const LatticeOptions& options) {
  check_map(map);
  check_robot(robot);
  check_options(options);
  PlanarParts parts{lattice_step(map, robot)};
  const double cell_size = options.reservation_cell > 0 ? options.reservation_cell : parts.step;
  parts.shared = shared_cells(map, parts.step, cell_size);
  parts.grid = {map.origin, cell_size, {parts.shared.width, parts.shared.height}};

  PrimitiveSet set = robot.primitives;
  set.headings = exact_headings(std::move(set.headings));
  if (robot.reverse) add_reversed(set);
  for (const Curve& curve : set.curves) {
    add_primitive(parts, robot, curve, path_of(set, curve), options.ticks_per_second);
  }
  parts.headings = std::move(set.headings);
  add_sweeps(parts, robot);
  return parts;
}

}  // namespace detail
}  // namespace mamp
