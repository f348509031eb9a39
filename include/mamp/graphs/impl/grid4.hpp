// The definitions of graphs/grid4.hpp.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/zone_layers.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

template <class>
Grid4 grid4(const Map& map, const std::vector<Zone>& zones) {
  // Layer 0 holds the squares, layer 1 the edges towards +x, and layer 2 those towards +y.
  constexpr int own_layers = 3;
  detail::check_map(map);
  const detail::ZoneLayers<> rules(zones, map.resolution, own_layers);
  if (!rules.limits().empty()) {
    throw Error("zones", "grid4 has no speed to limit; give the agents a robot");
  }
  const auto move = [](int x, int y, Offset edge) {
    return Primitive<GridState>{{}, {x, y}, 1, {{{x, y, 0}, 0, 1}, {edge, 0, 1}}};
  };
  const std::vector moves{move(1, 0, {0, 0, 1}), move(0, 1, {0, 0, 2}), move(-1, 0, {-1, 0, 1}),
                          move(0, -1, {0, -1, 2})};
  std::vector<PrimitiveTraits> traits(moves.size());
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const auto [x, y] = moves[i].to;
    const Point travel = detail::Frame(map.origin).rotated({1.0 * x, 1.0 * y});
    for (const Offset cell : {Offset{}, {x, y}}) {
      rules.add_needs(cell, 0, travel, traits[i].needs_free);
    }
  }
  const Occupancy& floor = map.occupancy;
  const detail::CellGrid squares{map.origin, map.resolution, {floor.width(), floor.height()}};
  return {rules.stacked(detail::OccupancyWords::with_depth(floor, own_layers), squares, zones),
          {Mode<GridState>{}},
          moves,
          std::nullopt,
          std::move(traits)};
}

template <class>
Grid4 grid4(const Occupancy& map) {
  return grid4(cell_map(detail::OccupancyWords::with_depth(map, 1)), {});
}

}  // namespace mamp
