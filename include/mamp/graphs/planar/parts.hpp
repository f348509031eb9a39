// From a map and a robot to the modes and timed primitives of a lattice.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/braking_rides.hpp"
#include "mamp/graphs/driving/discomfort.hpp"
#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/driving/zone_layers.hpp"
#include "mamp/graphs/geometry/cell_sizes.hpp"
#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/geometry/resampling.hpp"
#include "mamp/graphs/geometry/sweep.hpp"
#include "mamp/graphs/planar/model.hpp"
#include "mamp/graphs/planar_parts.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// Limits on all of a robot's primitives together, checked before anything is swept.
inline constexpr double max_swept_cells = 2e7;  // in their bounding boxes
inline constexpr double max_sweep_tests = 1e9;
inline constexpr double max_reserved_cells = 5e7;  // over all phases of the reservation grid
inline constexpr double max_body_reach = 500;      // cells
inline constexpr double min_body_size = 1e-3;

/// The model, and the arguments of its Lattice.
struct PlanarParts : PlanarModel {
  SharedCells shared{};
  std::vector<Mode<PlanarState>> modes{};
  std::vector<Primitive<PlanarState>> primitives{};
  std::vector<PrimitiveTraits> traits{};
  Occupancy occupancy{1, 1};
};

MAMP_LAZY void check_body(const Robot& robot, const Body& body, double step) {
  const Footprint& footprint = robot.footprint;
  const double size = footprint.is_disc() ? footprint.radius()
                                          : std::sqrt(std::abs(signed_area(footprint.corners())));
  if (body.reach() <= max_body_reach && (size + robot.padding) / step >= min_body_size) return;
  throw Error("footprint",
              fmt::format("reaches {:g} cells of size {:g}; a footprint measures from {:g} "
                          "to {:g} cells: check its units",
                          body.reach(), step, min_body_size, max_body_reach));
}

MAMP_LAZY void check_work(const Body& body, const PlanarParts& parts) {
  double cells = 0;
  double tests = 0;
  const auto count = [&](const CurvePath& path) {
    cells += SweepBox(path, body.reach()).cells();
    tests += body.work(path);
  };
  for (const double angle : parts.headings) count(Body::standing(angle));
  for (const Track& track : parts.tracks) count(track.path);
  if (cells > max_swept_cells || tests > max_sweep_tests) {
    throw Error("robot",
                fmt::format("its footprint and {} primitives span {:.3g} cells and take "
                            "{:.3g} tests to sweep, and the limits are {:g} and {:g}; use "
                            "a coarser resolution",
                            parts.tracks.size(), cells, tests, max_swept_cells, max_sweep_tests));
  }
}

/// The lattice lays out each sweep once for every way in which a step can lie on the grid.
MAMP_LAZY void check_phases(const PlanarParts& parts, double cells) {
  const double side = parts.shared.numerator + parts.shared.denominator - 1;
  if (cells * side * side > max_reserved_cells) {
    throw Error(
        "reservation cell",
        fmt::format("with size {:g}, a lattice of step {:g} lays out {:.3g} cells, and the "
                    "limit is {:g}; use a simpler ratio, such as 1 or 2",
                    parts.grid.cell_size, parts.step, cells * side * side, max_reserved_cells));
  }
}

MAMP_LAZY void add_tracks(PlanarParts& parts, const Robot& robot) {
  PrimitiveSet set = robot.primitives;
  set.headings = exact_headings(std::move(set.headings));
  if (robot.reverse) add_reversed(set);
  for (const Curve& curve : set.curves) {
    parts.tracks.push_back({curve.start_heading, curve.end_heading,
                            robot.cost_multipliers ? curve.cost_multiplier : 1.0,
                            path_of(set, curve)});
  }
  parts.headings = std::move(set.headings);
}

MAMP_LAZY void add_rides(PlanarParts& parts, const Driver& driver) {
  if (!driver.robot.acceleration) {
    parts.speeds.assign(parts.headings.size(), {0.0});
    parts.rides = driver.steady_rides(parts.tracks);
    return;
  }
  BrakingRides<>::check(driver);
  const Gearbox<> gearbox(driver, parts.headings.size(), parts.tracks);
  parts.speeds = gearbox.speeds();
  parts.rides = BrakingRides<>(driver, gearbox, parts.tracks).take();
}

/// Mode i is heading i at rest.
MAMP_LAZY void add_modes(PlanarParts& parts, const Body& body) {
  for (const double angle : parts.headings) {
    parts.modes.push_back({{0, 0, static_cast<int>(parts.modes.size())}, body.cells(angle)});
  }
  for (std::size_t heading = 0; heading < parts.headings.size(); ++heading) {
    Mode<PlanarState> moving = parts.modes[heading];
    moving.can_wait = false;
    while (std::cmp_less(++moving.state.gear, parts.speeds[heading].size())) {
      parts.modes.push_back(moving);
    }
  }
}

/// What must be free of zones for a ride whose reference point crosses the cells of `line`.
MAMP_LAZY std::vector<Offset> zone_needs(const PlanarParts& parts, const ZoneLayers<>& zones,
                                         const Ride& ride, const std::vector<Covered>& line) {
  const CurvePath& path = parts.tracks[ride.track].path;
  const Frame map_frame(parts.grid.origin);
  std::vector<Offset> needs;
  for (const auto& [cell, span] : line) {
    double speed = 0;
    for (auto at = reaching(ride.schedule, span.low); at <= reaching(ride.schedule, span.high);
         ++at) {
      speed = std::max(speed, at->speed);
    }
    for (std::size_t i = 1; i < path.size() && path[i - 1].fraction <= span.high; ++i) {
      if (path[i].fraction < span.low) continue;
      zones.add_needs(cell, speed, map_frame.rotated(step_to(path, i)), needs);
    }
  }
  return needs;
}

/// Each track is swept once, and its rides only give that their own times.
MAMP_LAZY void add_primitives(PlanarParts& parts, const Driver& driver, const Body& body,
                              const ZoneLayers<>& zones) {
  const Body reference_point(Footprint::disc(1e-6), 0, 1);
  std::vector<std::vector<Covered>> swept;
  std::vector<std::vector<Covered>> lines(parts.tracks.size());
  for (const Track& track : parts.tracks) {
    if (!zones.empty()) lines[swept.size()] = reference_point.covered(track.path);
    swept.push_back(body.covered(track.path));
  }
  double cells = 0;
  for (const auto& mode : parts.modes) cells += static_cast<double>(mode.cells.size());
  for (const Ride& ride : parts.rides) cells += static_cast<double>(swept[ride.track].size());
  check_phases(parts, cells);

  for (const Ride& ride : parts.rides) {
    const Track& track = parts.tracks[ride.track];
    Primitive<PlanarState>& primitive = parts.primitives.emplace_back();
    primitive.from = {0, 0, track.start_heading, ride.start_gear};
    primitive.to = {static_cast<int>(track.end().x), static_cast<int>(track.end().y),
                    track.end_heading, ride.end_gear};
    primitive.duration = ride.duration;
    primitive.sweeps.reserve(swept[ride.track].size());
    for (const auto& [cell, along] : swept[ride.track]) {
      const Span times{time_at(ride.schedule, along.low), time_at(ride.schedule, along.high)};
      primitive.sweeps.push_back(Covered{cell, times}.sweep(ride.duration));
    }
    parts.traits.push_back({parts.headings.size() > 1 ? discomfort_of(driver, track, ride) : 0,
                            zone_needs(parts, zones, ride, lines[ride.track])});
  }
}

MAMP_LAZY PlanarParts planar_parts(const Map& map, const Robot& robot,
                                   const LatticeOptions& options, const std::vector<Zone>& zones) {
  check_map(map);
  check_robot(robot);
  check_options(options);
  PlanarParts parts{{lattice_step(map, robot), options.ticks_per_second, robot.footprint,
                     robot.padding, robot.acceleration, zones}};
  const double cell_size = options.reservation_cell > 0 ? options.reservation_cell : parts.step;
  parts.shared = shared_cells(map, parts.step, cell_size);
  parts.grid = {map.origin, cell_size, {parts.shared.width, parts.shared.height}};

  const ZoneLayers<> layers(zones, robot.speed);
  const Driver driver{robot, parts.step, options.ticks_per_second, layers.limits()};
  add_tracks(parts, robot);
  add_rides(parts, driver);
  const Body body(robot.footprint, robot.padding, parts.step);
  check_body(robot, body, parts.step);
  check_work(body, parts);
  add_modes(parts, body);
  add_primitives(parts, driver, body, layers);
  Occupancy floor = lattice_occupancy(map, parts.step, parts.shared);
  const CellGrid own{map.origin, parts.step, {floor.width(), floor.height()}};
  parts.occupancy = layers.stacked(std::move(floor), own, zones);
  parts.kept_out = kept_out(own, zones);
  return parts;
}

}  // namespace mamp::detail
