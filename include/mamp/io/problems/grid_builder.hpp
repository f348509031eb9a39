// A draft's agents on grid4.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/io/problems/agent_builder.hpp"
#include "mamp/io/problems/endpoints.hpp"

namespace mamp::detail {

inline Point centre_of(const Map& map, GridState cell) {
  return from_grid(map.origin, map.resolution, {cell.x + 0.5, cell.y + 0.5});
}

/// The cell that holds a pose. Throws, as PlanarLattice::snap does, unless that is free.
inline GridState snap_to_cell(const Map& map, Pose pose) {
  const Occupancy& grid = map.occupancy;
  const Point at = to_grid(map.origin, map.resolution, point_of(pose));
  const double x = std::floor(at.x + touch_depth);
  const double y = std::floor(at.y + touch_depth);
  const bool inside = x >= 0 && x < grid.width() && y >= 0 && y < grid.height();
  if (!inside) {
    const Point first = centre_of(map, {0, 0});
    const Point last = centre_of(map, {grid.width() - 1, grid.height() - 1});
    throw Error({}, fmt::format("({}, {}) is off the map, whose cells are ({:g}, {:g}) to "
                                "({:g}, {:g})",
                                pose.x, pose.y, first.x, first.y, last.x, last.y));
  }
  const GridState cell{static_cast<int>(x), static_cast<int>(y)};
  if (grid.blocked(cell.x, cell.y)) {
    throw Error({}, fmt::format("({}, {}) is in an obstacle", pose.x, pose.y));
  }
  return cell;
}

class GridBuilder final : public AgentBuilder {
 public:
  GridBuilder(ProblemDraft& draft, AddAgent<Grid4> add) : draft_(draft), add_(std::move(add)) {}

  void build_graph(std::size_t /*kind*/) override {
    if (graph_) return;
    graph_ = blame(Source{draft_.file, "grid4"},
                   [&] { return std::make_shared<const Grid4>(grid4(*draft_.map, draft_.zones)); });
  }

  void add_agent(std::size_t number) override {
    const AgentDraft& agent = draft_.agents[number];
    const Map& map = *draft_.map;
    add_snapped(draft_, agent, graph_, add_, [&](const Endpoint& end) {
      const GridState cell = snap_to_cell(map, end.pose);
      if (!graph_->contains(cell)) {
        throw Error({}, fmt::format("({}, {}) is in a keep-out zone", end.pose.x, end.pose.y));
      }
      if (map.in_cells && centre_of(map, cell) != point_of(end.pose)) {
        draft_.warn(draft_.place_of(agent, end),
                    fmt::format("({}, {}) is not a whole cell; it snaps to ({}, {})", end.pose.x,
                                end.pose.y, cell.x, cell.y));
      }
      return std::vector{cell};
    });
  }

  std::vector<Cell> cells_under(const Footprint& area) override {
    return mamp::cells_under(*draft_.map, area);
  }

 private:
  ProblemDraft& draft_;
  AddAgent<Grid4> add_;
  std::shared_ptr<const Grid4> graph_;
};

}  // namespace mamp::detail
