// The graphs of a draft's planar robots, and their states for the poses that it gives.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/io/problems/problem_draft.hpp"

namespace mamp::detail {

/// The states of a start or a goal. `remark` says why, if they are not the nearest.
template <class State>
struct Placement {
  std::vector<State> states;
  std::string remark{};
};

inline Placement<PlanarState> place_on(const PlanarLattice& lattice, const Map& map, Pose pose,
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

/// At all nodes that lie on the nearest spot.
inline Placement<RoadmapState> place_on(const RoadmapGraph& graph, const Map& /*map*/, Pose pose,
                                        bool any_heading) {
  Placement<RoadmapState> placed{any_heading ? graph.snap_any_heading(point_of(pose))
                                             : std::vector{graph.snap(pose)}};
  for (const std::size_t twin : RoadmapAccess::nodes_near(graph, point_of(pose))) {
    if (any_heading || twin == graph.node(placed.states.front())) continue;
    for (const RoadmapState& state : graph.states_at(twin)) {
      const double off = turn(graph.pose(state).angle, pose.angle);
      if (std::abs(off) <= heading_tolerance && state == graph.state_at(twin, pose.angle)) {
        placed.states.push_back(state);
      }
    }
  }
  const Point taken = point_of(graph.pose(placed.states.front()));
  if (norm(taken - point_of(pose)) > graph.footprint().radius() / 2) {
    placed.remark =
        fmt::format("({}, {}) is on no node; it snaps to node {}, at {}", pose.x, pose.y,
                    node_name(graph.roadmap(), graph.node(placed.states.front()).value_or(0)),
                    point_name(taken));
  }
  return placed;
}

/// Puts all of the draft's robots on one reservation grid.
inline LatticeOptions common_options(const ProblemDraft& draft) {
  LatticeOptions options = draft.lattice;
  if (options.reservation_cell != 0) return options;
  std::vector<Robot> robots;
  robots.reserve(draft.kinds.size());
  for (const RobotKind& kind : draft.kinds) robots.push_back(*kind.robot);
  options.reservation_cell =
      blame(Source{draft.file, {}}, [&] { return reservation_cell_for(*draft.map, robots); });
  return options;
}

/// Those of one type, each built when it is first asked for.
template <Planar Graph>
class PlanarGraphs {
 public:
  explicit PlanarGraphs(const ProblemDraft& draft) : draft_(draft) {}

  /// Equal robots under two names share theirs.
  const std::shared_ptr<const Graph>& of(const RobotKind& kind) {
    std::shared_ptr<const Graph>& graph = graphs_[&kind];
    if (graph) return graph;
    for (const auto& [other, built] : graphs_) {
      if (built && other->robot == kind.robot && other->roadmap == kind.roadmap)
        return graph = built;
    }
    const LatticeOptions options = common_options(draft_);
    const Source source = kind.source.file.empty() ? Source{draft_.file, kind.name} : kind.source;
    return graph = blame(source, [&] {
             if constexpr (std::is_same_v<Graph, RoadmapGraph>) {
               return std::make_shared<const Graph>(*draft_.map, *kind.roadmap, *kind.robot,
                                                    options, draft_.zones);
             } else {
               return std::make_shared<const Graph>(*draft_.map, *kind.robot, options,
                                                    draft_.zones);
             }
           });
  }

 private:
  const ProblemDraft& draft_;
  std::map<const RobotKind*, std::shared_ptr<const Graph>> graphs_;
};

}  // namespace mamp::detail
