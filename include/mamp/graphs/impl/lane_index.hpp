#pragma once

#include <memory>

#include "mamp/graphs/lanes/lane_index.hpp"
#include "mamp/graphs/roadmap_graph.hpp"

namespace mamp::detail {

MAMP_DECL std::unique_ptr<BaseGraph> index_lanes(const LaneNetwork& network,
                                                 const Closures& closures, Budget& budget) {
  return std::make_unique<LaneIndex>(network, closures, budget);
}

}  // namespace mamp::detail
