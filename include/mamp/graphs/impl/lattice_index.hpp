#pragma once

#include <memory>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/lattice/lattice_index.hpp"

namespace mamp::detail {

MAMP_DECL std::unique_ptr<BaseGraph> index_lattice(const LatticeLayout& layout,
                                                   const Passages& passages,
                                                   const Closures& closures, Budget& budget) {
  return std::make_unique<LatticeIndex>(layout, passages, closures, budget);
}

}  // namespace mamp::detail
