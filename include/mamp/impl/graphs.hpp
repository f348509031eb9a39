// The definitions of `graphs/`, as one unit of compilation.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mamp/graphs/impl/builtin_robots.hpp"
#include "mamp/graphs/impl/explicit_graph.hpp"
#include "mamp/graphs/impl/footprint.hpp"
#include "mamp/graphs/impl/grid4.hpp"
#include "mamp/graphs/impl/lattice.hpp"
#include "mamp/graphs/impl/map.hpp"
#include "mamp/graphs/impl/planar_lattice.hpp"
#include "mamp/graphs/impl/planar_parts.hpp"
#include "mamp/graphs/impl/primitive_generator.hpp"
#include "mamp/graphs/impl/primitive_set.hpp"
#include "mamp/graphs/impl/region.hpp"
#include "mamp/graphs/impl/reservation_grid.hpp"
#include "mamp/graphs/impl/roadmap.hpp"
#include "mamp/graphs/impl/roadmap_graph.hpp"
#include "mamp/graphs/impl/robot.hpp"
#include "mamp/graphs/impl/trajectory.hpp"
#include "mamp/graphs/impl/zone.hpp"

namespace mamp {

// The MAMP_LAZY functions at the border.
template std::shared_ptr<const detail::SharedLayout> detail::share_layout(
    Occupancy, int, std::vector<detail::LatticeLayout::Stand>,
    std::vector<detail::LatticeLayout::Move>, const std::optional<SharedCells>&);
template detail::Owned<detail::BaseGraph> detail::index_lattice(const detail::LatticeLayout&,
                                                                const detail::Passages&,
                                                                const detail::Closures&,
                                                                detail::Budget&);
template detail::Owned<detail::BaseGraph> detail::index_lanes(const detail::LaneNetwork&,
                                                              const detail::Closures&,
                                                              detail::Budget&);
template Grid4 grid4(const Map&, const std::vector<Zone>&);
template Grid4 grid4(const Occupancy&);
template PlanarLattice::PlanarLattice(const Map&, const Robot&, const LatticeOptions&,
                                      const std::vector<Zone>&);
template RoadmapGraph::RoadmapGraph(const Map&, Roadmap, const Robot&, const LatticeOptions&,
                                    const std::vector<Zone>&);
template Trajectory trajectory(const PlanarLattice&, const Plan<PlanarLattice>&);
template Trajectory trajectory(const RoadmapGraph&, const Plan<RoadmapGraph>&);

}  // namespace mamp
