// The (x, y, heading) lattice of a robot with a footprint on a map.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/planar_parts.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/support/lazy.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {
struct PlanarModel;
struct PlanarParts;
}  // namespace detail

class PlanarLattice;

/// The very motion whose sweeps the plan reserves.
MAMP_LAZY Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan);

/// States are the centres of cells that start at the map's origin. Primitive i is the robot's curve
/// i, unless it has an `acceleration`; see `curve`.
class PlanarLattice : public Lattice<PlanarState> {
 public:
  /// Keeps no reference to its arguments.
  MAMP_LAZY PlanarLattice(const Map& map, const Robot& robot, const LatticeOptions& options = {},
                          const std::vector<Zone>& zones = {});

  [[nodiscard]] MAMP_DECL const std::vector<Zone>& zones() const;

  /// The robot's own, without its padding.
  [[nodiscard]] MAMP_DECL const Footprint& footprint() const;

  /// The side of a lattice cell, in map units.
  [[nodiscard]] MAMP_DECL double step() const;
  [[nodiscard]] MAMP_DECL double reservation_cell() const;
  [[nodiscard]] MAMP_DECL Tick ticks_per_second() const;

  /// The robot's own.
  [[nodiscard]] MAMP_DECL std::optional<double> acceleration() const;

  /// The curve that a primitive follows: a place in the robot's own, then in their reversed copies,
  /// then in any straights that its acceleration adds. Zones and acceleration make several
  /// primitives of one curve.
  [[nodiscard]] MAMP_DECL std::size_t curve(std::size_t primitive) const;

  /// In map units a second. Always 0 for a robot that stops at once.
  [[nodiscard]] MAMP_DECL double speed(const State& state) const;

  /// The robot may brake to a halt anywhere on its path.
  [[nodiscard]] static State halted(const State& state) {
    return {state.x, state.y, state.heading};
  }

  /// The states at rest that fit at a position: the goal set for "any heading".
  [[nodiscard]] MAMP_DECL std::vector<State> states_at(int x, int y, int z = 0) const;

  /// The nearest state at rest. Throws if that is off the map, or the robot does not fit there.
  [[nodiscard]] MAMP_DECL State snap(Pose pose) const;

  /// The states at the nearest position in which the robot fits: a goal with any heading.
  [[nodiscard]] MAMP_DECL std::vector<State> snap_any_heading(Point point) const;

  /// As `snap`, but a pose that is itself clear on `map`, the lattice's own, and only snaps into an
  /// obstacle takes the nearest state that fits: at most three steps away, and not behind a wall.
  [[nodiscard]] MAMP_DECL State nearest_fit(const Map& map, Pose pose) const;

  /// Likewise for `snap_any_heading`. The point is clear if it is so at one of the headings.
  [[nodiscard]] MAMP_DECL std::vector<State> nearest_fit_any_heading(const Map& map,
                                                                     Point point) const;

  /// In map coordinates, with an angle within [-pi, pi].
  [[nodiscard]] MAMP_DECL Pose pose(const State& state) const;

  /// The reservation cells under a shape that stands at `at`, for `Problem::block`. At the default
  /// pose, a polygon's corners are map coordinates.
  [[nodiscard]] MAMP_DECL std::vector<Cell> cells_under(const Footprint& shape, Pose at = {}) const;

  /// The map coordinates of a reservation cell's centre.
  [[nodiscard]] MAMP_DECL std::string cell_name(Cell cell) const;

  /// What this lattice's cells and ticks mean. Lattices of one problem must agree on it.
  [[nodiscard]] MAMP_DECL std::string cell_space() const;

 private:
  template <class>
  friend Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan);

  MAMP_LAZY explicit PlanarLattice(detail::PlanarParts&& parts);

  std::shared_ptr<const detail::PlanarModel> model_;
};

template <>
struct detail::IndexedForm<PlanarLattice> {
  using Type = IndexedLattice<PlanarLattice>;
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/planar_lattice.hpp"
#endif
