// The definitions of graphs/lattice.hpp.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/lattice/lattice_index.hpp"
#include "mamp/graphs/lattice/motion_masks.hpp"

namespace mamp::detail {

template <class>
std::shared_ptr<const SharedLayout> share_layout(Occupancy map, int layers,
                                                 std::vector<LatticeLayout::Stand> stands,
                                                 std::vector<LatticeLayout::Move> moves,
                                                 const std::optional<SharedCells>& shared) {
  struct Owner {
    explicit Owner(LatticeLayout made) : layout(std::move(made)), passages(layout) {}

    LatticeLayout layout;
    Passages passages;
    SharedLayout both{layout, passages};
  };
  const auto owner = std::make_shared<const Owner>(
      LatticeLayout(std::move(map), layers, std::move(stands), std::move(moves), shared));
  return {owner, &owner->both};
}

template <class Lazy>
Owned<BaseGraph> index_lattice(const LatticeLayout& layout, const Passages& passages,
                               const Closures& closures, Budget& budget) {
  return make_owned<LatticeIndex<Lazy>>(layout, passages, closures, budget);
}

}  // namespace mamp::detail
