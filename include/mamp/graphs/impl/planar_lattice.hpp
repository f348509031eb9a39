// The definitions of graphs/planar_lattice.hpp.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/follow.hpp"
#include "mamp/graphs/planar/parts.hpp"
#include "mamp/graphs/planar/snapper.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

template <class>
PlanarLattice::PlanarLattice(const Map& map, const Robot& robot, const LatticeOptions& options,
                             const std::vector<Zone>& zones)
    : PlanarLattice(detail::planar_parts(map, robot, options, zones)) {}

template <class>
PlanarLattice::PlanarLattice(detail::PlanarParts&& parts)
    : Lattice(std::move(parts.occupancy), std::move(parts.modes), std::move(parts.primitives),
              parts.shared, std::move(parts.traits)),
      model_(std::make_shared<const detail::PlanarModel>(std::move(parts))) {}

MAMP_DECL const std::vector<Zone>& PlanarLattice::zones() const { return model_->zones; }

MAMP_DECL const Footprint& PlanarLattice::footprint() const { return model_->footprint; }

MAMP_DECL double PlanarLattice::step() const { return model_->step; }

MAMP_DECL double PlanarLattice::reservation_cell() const { return model_->grid.cell_size; }

MAMP_DECL Tick PlanarLattice::ticks_per_second() const { return model_->ticks_per_second; }

MAMP_DECL std::optional<double> PlanarLattice::acceleration() const { return model_->acceleration; }

MAMP_DECL std::size_t PlanarLattice::curve(std::size_t primitive) const {
  return model_->rides.at(primitive).track;
}

MAMP_DECL double PlanarLattice::speed(const State& state) const {
  const std::vector<double>& speeds = model_->speeds[model_->heading_of(state)];
  if (state.gear < 0 || std::cmp_greater_equal(state.gear, speeds.size())) {
    throw Error("state", fmt::format("has gear {} of {}", state.gear, speeds.size()));
  }
  return speeds[static_cast<std::size_t>(state.gear)];
}

MAMP_DECL std::vector<PlanarLattice::State> PlanarLattice::states_at(int x, int y,
                                                                     int /*z*/) const {
  std::vector<State> states;
  for (State state{x, y}; std::cmp_less(state.heading, model_->headings.size()); ++state.heading) {
    if (contains(state)) states.push_back(state);
  }
  return states;
}

MAMP_DECL PlanarLattice::State PlanarLattice::snap(Pose pose) const {
  return detail::Snapper(*this, *model_).snap(pose);
}

MAMP_DECL std::vector<PlanarLattice::State> PlanarLattice::snap_any_heading(Point point) const {
  return detail::Snapper(*this, *model_).snap_any_heading(point);
}

MAMP_DECL PlanarLattice::State PlanarLattice::nearest_fit(const Map& map, Pose pose) const {
  return detail::Snapper(*this, *model_).nearest_fit(map, pose);
}

MAMP_DECL std::vector<PlanarLattice::State> PlanarLattice::nearest_fit_any_heading(
    const Map& map, Point point) const {
  return detail::Snapper(*this, *model_).nearest_fit_any_heading(map, point);
}

MAMP_DECL Pose PlanarLattice::pose(const State& state) const {
  return model_->on_map(state, {0, 0, model_->headings[model_->heading_of(state)]});
}

MAMP_DECL std::vector<Cell> PlanarLattice::cells_under(const Footprint& shape, Pose at) const {
  return detail::cells_under(model_->grid, shape, at);
}

MAMP_DECL std::string PlanarLattice::cell_name(Cell cell) const {
  return detail::name_on(model_->grid, cell);
}

MAMP_DECL std::string PlanarLattice::cell_space() const {
  return detail::space_of(model_->grid, model_->ticks_per_second);
}

template <class>
Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan) {
  return detail::follow(lattice, plan, [&](const PlanarLattice::Motion& motion) {
    const detail::Ride& ride = lattice.model_->rides.at(motion.primitive);
    detail::CurvePath path = detail::paced(lattice.model_->tracks[ride.track].path, ride.schedule);
    for (detail::Knot& knot : path) knot.pose = lattice.model_->on_map(motion.from, knot.pose);
    return path;
  });
}

}  // namespace mamp
