// From a draft to a problem: one graph for each kind of robot, and poses snapped to its states.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/lanes/reachability.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/io/problems/endpoints.hpp"
#include "mamp/io/problems/lane_checks.hpp"
#include "mamp/io/problems/planar_graphs.hpp"
#include "mamp/io/problems/problem_draft.hpp"

namespace mamp::detail {

inline constexpr std::size_t max_closed_cells = std::size_t{1} << 24;

/// Settles what the draft's robots decide together: that they can share cells, and the tick.
inline void settle_fleet(ProblemDraft& draft) {
  const auto is_grid = [&](const AgentDraft& agent) { return !draft.kinds[agent.kind].robot; };
  const auto grid = std::find_if(draft.agents.begin(), draft.agents.end(), is_grid);
  const auto lattice = std::find_if_not(draft.agents.begin(), draft.agents.end(), is_grid);
  if (lattice == draft.agents.end()) return;
  if (grid != draft.agents.end()) {
    throw Error(draft.file, draft.place_of(*grid, grid->start),
                fmt::format("grid4, the default robot, has no size or speed, and cannot share a "
                            "map with the robot {}; give this agent a robot",
                            in_quotes(draft.kinds[lattice->kind].name)));
  }
  draft.loaded.ticks_per_second = draft.lattice.ticks_per_second;
}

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

/// `snap` gives the states of an Endpoint.
template <class Graph, class Snap>
void add_snapped(ProblemDraft& draft, const AgentDraft& agent,
                 const std::shared_ptr<const Graph>& graph, Snap snap) {
  const auto start = snap_endpoint(draft, agent, agent.start, snap).front();
  Round<typename Graph::State> round{{}, to_ticks(agent.release, draft), agent.vanish};
  for (const StopDraft& stop : agent.stops) {
    round.stops.emplace_back(snap_endpoint(draft, agent, stop.at, snap),
                             to_ticks(stop.dwell, draft));
  }
  const auto goals = snap_endpoint(draft, agent, agent.goal, snap);
  blame(Source{draft.file, line_place(agent.start.line)}, [&] {
    return draft.loaded.problem.add_agent(graph, start, goals, agent.name, std::move(round));
  });
}

template <class CellsUnder>
void add_closures(ProblemDraft& draft, CellsUnder cells_under) {
  const Tick rate = draft.loaded.ticks_per_second;
  std::size_t total = 0;
  for (const Closure& closure : draft.closures) {
    blame(closure.source, [&] {
      const Interval during{to_ticks(closure.from, rate, Rounding::down),
                            closure.until ? to_ticks(*closure.until, rate, Rounding::up) : forever};
      const std::vector<Cell> cells = cells_under(closure.area);
      total += cells.size();
      if (total > max_closed_cells) {
        throw Error("",
                    fmt::format("the regions cover more than {} cells in all", max_closed_cells));
      }
      if (cells.empty()) draft.warn(closure.source.place, "the area is off the map");
      for (const Cell cell : cells) draft.loaded.problem.block(cell, during);
    });
  }
}

/// `lanes` is null for a lattice.
template <class Graph>
void add_planar_agent(ProblemDraft& draft, const AgentDraft& agent,
                      const std::shared_ptr<const Graph>& graph,
                      [[maybe_unused]] Reachability* lanes) {
  add_snapped(draft, agent, graph, [&](const Endpoint& end) {
    auto placed =
        place_on(*graph, *draft.loaded.map, end.pose, &end != &agent.start && !end.has_heading);
    if (!placed.remark.empty()) {
      draft.warn(draft.place_of(agent, end), role_of(agent, end) + placed.remark);
    }
    if constexpr (std::is_same_v<Graph, RoadmapGraph>) {
      if (&end == &agent.start) choose_start(draft, agent, *graph, *lanes, placed.states);
    }
    return std::move(placed.states);
  });
}

inline void add_planar_agents(ProblemDraft& draft) {
  const std::vector<PlanarGraph> graphs = build_planar_graphs(draft);
  std::map<std::size_t, Reachability> lanes;  // by kind
  for (std::size_t kind = 0; kind < graphs.size(); ++kind) {
    if (const auto* graph = std::get_if<std::shared_ptr<const RoadmapGraph>>(&graphs[kind])) {
      warn_of_dropped_lanes(draft, draft.kinds[kind], **graph);
      lanes.try_emplace(kind, RoadmapAccess::network(**graph));
    }
  }
  for (const AgentDraft& agent : draft.agents) {
    Reachability* const own = lanes.contains(agent.kind) ? &lanes.at(agent.kind) : nullptr;
    std::visit([&](const auto& graph) { add_planar_agent(draft, agent, graph, own); },
               graphs[agent.kind]);
    if (own != nullptr) require_lanes_for(draft, agent, *own);
  }
  add_closures(draft, [&](const Footprint& area) {
    return std::visit([&](const auto& graph) { return graph->cells_under(area); }, graphs[0]);
  });
}

inline void add_grid_agents(ProblemDraft& draft) {
  const Map& map = *draft.loaded.map;
  const auto graph = blame(Source{draft.file, "grid4"}, [&] {
    return std::make_shared<const Grid4>(grid4(map, draft.loaded.zones));
  });
  for (const AgentDraft& agent : draft.agents) {
    const auto snap = [&](const Endpoint& end) {
      const GridState cell = snap_to_cell(map, end.pose);
      if (!graph->contains(cell)) {
        throw Error({}, fmt::format("({}, {}) is in a keep-out zone", end.pose.x, end.pose.y));
      }
      if (map.in_cells && centre_of(map, cell) != point_of(end.pose)) {
        draft.warn(draft.place_of(agent, end),
                   fmt::format("({}, {}) is not a whole cell; it snaps to ({}, {})", end.pose.x,
                               end.pose.y, cell.x, cell.y));
      }
      return std::vector{cell};
    };
    add_snapped(draft, agent, graph, snap);
  }
  add_closures(draft, [&](const Footprint& area) { return mamp::cells_under(map, area); });
}

inline FullyLoaded build_problem(ProblemDraft draft) {
  if (draft.loaded.map) (draft.kinds.front().robot ? add_planar_agents : add_grid_agents)(draft);
  draft.loaded.problem.set_time_margin(to_ticks(draft.time_margin, draft));
  return std::move(draft.loaded);
}

}  // namespace mamp::detail
