// From a draft to a problem: one graph for each kind of robot, and poses snapped to its states.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/region.hpp"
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

/// The states of a start or a goal. `remark` says why, if they are not the nearest.
struct Placement {
  std::vector<PlanarState> states;
  std::string remark{};
};

inline Placement place_on(const PlanarLattice& lattice, const Map& map, Pose pose,
                          bool any_heading) {
  const Point point = point_of(pose);
  try {
    return {any_heading ? lattice.snap_any_heading(point) : std::vector{lattice.snap(pose)}};
  } catch (const Error& misfit) {
    std::vector<PlanarState> states = any_heading ? lattice.nearest_fit_any_heading(map, point)
                                                  : std::vector{lattice.nearest_fit(map, pose)};
    const Pose taken = lattice.pose(states.front());
    const std::string angle = any_heading ? "" : fmt::format(", {:.5g}", taken.angle + 0.0);
    return {std::move(states),
            fmt::format("{}; as given it is clear, so it takes the nearest state that fits, "
                        "({:.10g}, {:.10g}{})",
                        misfit.cause(), taken.x, taken.y, angle)};
  }
}

/// One for each kind, all on one reservation grid. Equal robots under two names share theirs.
inline std::vector<std::shared_ptr<const PlanarLattice>> build_lattices(const ProblemDraft& draft) {
  const Map& map = *draft.loaded.map;
  std::vector<Robot> robots;
  robots.reserve(draft.kinds.size());
  for (const RobotKind& kind : draft.kinds) robots.push_back(*kind.robot);
  LatticeOptions options = draft.lattice;
  if (options.reservation_cell == 0) {
    options.reservation_cell =
        blame(Source{draft.file, {}}, [&] { return reservation_cell_for(map, robots); });
  }
  std::vector<std::shared_ptr<const PlanarLattice>> lattices;
  for (const RobotKind& kind : draft.kinds) {
    const auto first = static_cast<std::size_t>(
        std::find(robots.begin(), robots.end(), *kind.robot) - robots.begin());
    const auto build = [&] {
      return std::make_shared<const PlanarLattice>(map, *kind.robot, options, draft.loaded.zones);
    };
    const Source source = kind.source.file.empty() ? Source{draft.file, kind.name} : kind.source;
    lattices.push_back(first < lattices.size() ? lattices[first] : blame(source, build));
  }
  return lattices;
}

inline std::string role_of(const AgentDraft& agent, const Endpoint& end) {
  if (&end == &agent.start) return "the start ";
  return &end == &agent.goal ? "the goal " : "the stop ";
}

/// Runs `snap`, and blames its Error on an agent's start, stop or goal.
template <class Snap>
auto snap_endpoint(const ProblemDraft& draft, const AgentDraft& agent, const Endpoint& end,
                   Snap snap) {
  try {
    return snap(end);
  } catch (const Error& error) {
    throw Error(draft.file, draft.place_of(agent, end), role_of(agent, end) + error.cause());
  }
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

inline void add_lattice_agents(ProblemDraft& draft) {
  const auto lattices = build_lattices(draft);
  for (const AgentDraft& agent : draft.agents) {
    const auto snap = [&](const Endpoint& end) {
      const bool any_heading = &end != &agent.start && !end.has_heading;
      Placement placed = place_on(*lattices[agent.kind], *draft.loaded.map, end.pose, any_heading);
      if (!placed.remark.empty()) {
        draft.warn(draft.place_of(agent, end), role_of(agent, end) + placed.remark);
      }
      return std::move(placed.states);
    };
    add_snapped(draft, agent, lattices[agent.kind], snap);
  }
  add_closures(draft, [&](const Footprint& area) { return lattices[0]->cells_under(area); });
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

inline io::LoadedProblem build_problem(ProblemDraft draft) {
  if (draft.loaded.map) (draft.kinds.front().robot ? add_lattice_agents : add_grid_agents)(draft);
  draft.loaded.problem.set_time_margin(to_ticks(draft.time_margin, draft));
  return std::move(draft.loaded);
}

}  // namespace mamp::detail
