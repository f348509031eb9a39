// What a planar lattice's states and primitives mean on the map.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/planar_parts.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Serves all copies of a lattice.
struct PlanarModel {
  double step = 1;
  Tick ticks_per_second = 1;
  Footprint footprint{};
  double padding = 0;
  std::optional<double> acceleration{};
  std::vector<Zone> zones{};
  CellGrid grid{};
  std::vector<double> headings{};
  std::vector<std::vector<double>> speeds{};  // by heading and gear
  std::vector<Track> tracks{};
  std::vector<Ride> rides{};  // by primitive
  std::optional<Map> kept_out{};

  [[nodiscard]] std::size_t heading_of(const PlanarState& state) const {
    if (state.heading < 0 || std::cmp_greater_equal(state.heading, headings.size())) {
      throw Error("state", fmt::format("has heading {} of {}", state.heading, headings.size()));
    }
    return static_cast<std::size_t>(state.heading);
  }

  /// `offset` is in cells from the state's position, with an angle on the lattice.
  [[nodiscard]] Pose on_map(const PlanarState& state, Pose offset) const {
    const Point at =
        from_grid(grid.origin, step, {state.x + 0.5 + offset.x, state.y + 0.5 + offset.y});
    return {at.x, at.y, wrapped(grid.origin.angle + offset.angle)};
  }
};

}  // namespace mamp::detail
