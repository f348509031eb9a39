// A planar lattice's state, and the options of all graphs in the plane.
#pragma once

#include <tuple>

#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/reservation_grid.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/time.hpp"
#include "mamp/support/first_members.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

inline constexpr Tick max_ticks_per_second = 1'000'000'000;

struct PlanarState {
  int x = 0;  ///< lattice steps from the map's origin
  int y = 0;
  int heading = 0;  ///< a place in `PrimitiveSet::headings`
  int gear = 0;     ///< 0 is at rest, and the only one without `Robot::acceleration`

  bool operator==(const PlanarState&) const = default;
};

template <>
struct detail::FirstMembers<PlanarState> {
  static constexpr std::tuple value{&PlanarState::x, &PlanarState::y, &PlanarState::heading};
};

/// All lattices of one problem need the same options, and the same reservation cell in effect.
struct LatticeOptions {
  Tick ticks_per_second = 1000;
  /// The side of the cells that robots reserve, in map units; 0 is the lattice's own step. Larger
  /// cells search faster and keep robots further apart. See `reservation_cell_for`.
  double reservation_cell = 0;
};

namespace detail {

MAMP_DECL void check_options(const LatticeOptions& options);

}  // namespace detail
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/planar_parts.hpp"
#endif
