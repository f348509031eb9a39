// How lattices of different resolutions lie on one grid of reservation cells.
#pragma once

#include <vector>

#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

/// The `LatticeOptions::reservation_cell` to give every graph of a mixed fleet: the finest of
/// the lattices' steps. If no robot has primitives, it suits the smallest on a roadmap.
MAMP_DECL double reservation_cell_for(const Map& map, const std::vector<Robot>& robots);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/reservation_grid.hpp"
#endif
