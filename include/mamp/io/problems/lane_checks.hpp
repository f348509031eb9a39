// Whether a draft's agents fit along their lanes, and can get where they are bound.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/lanes/reachability.hpp"
#include "mamp/io/problems/endpoints.hpp"
#include "mamp/io/problems/planar_graphs.hpp"

namespace mamp::detail {

inline void warn_of_dropped_lanes(ProblemDraft& draft, const RobotKind& kind,
                                  const RoadmapGraph& graph) {
  for (const std::size_t lane : graph.dropped_lanes()) {
    const Roadmap& roadmap = graph.roadmap();
    warn(draft.warnings, kind.source.file, kind.source.place,
         fmt::format("{}, {} to {}, is dropped: the robot {} does not fit along it",
                     lane_name(roadmap, lane),
                     point_name(roadmap.nodes[roadmap.lanes[lane].from].at),
                     point_name(roadmap.nodes[roadmap.lanes[lane].to].at), in_quotes(kind.name)));
  }
}

inline std::vector<Reachability::Id> numbers_of(const RoadmapGraph& graph,
                                                const std::vector<RoadmapState>& states) {
  std::vector<Reachability::Id> numbers;
  numbers.reserve(states.size());
  for (const RoadmapState& state : states) {
    numbers.push_back(static_cast<Reachability::Id>(graph.index(state)));
  }
  return numbers;
}

/// Refuses a stop or a goal that an agent's lanes do not lead to.
inline void require_lanes_for(const ProblemDraft& draft, const AgentDraft& given,
                              const Agent<RoadmapGraph>& agent, Reachability& lanes) {
  const RoadmapGraph& graph = *agent.graph;
  const auto name = [&](const RoadmapState& state) {
    return node_name(graph.roadmap(), graph.node(state).value_or(0));
  };
  std::vector<Reachability::Id> from = numbers_of(graph, {agent.start});
  std::string origin = name(agent.start);
  for (std::size_t leg = 0; leg <= given.stops.size(); ++leg) {
    const Endpoint& end = leg < given.stops.size() ? given.stops[leg].at : given.goal;
    const std::vector<RoadmapState>& states =
        leg < given.stops.size() ? agent.round.stops[leg].at : agent.goals;
    std::vector<Reachability::Id> to = numbers_of(graph, states);
    if (!lanes.leads(from, to)) {
      const std::vector<std::size_t>& dropped = graph.dropped_lanes();
      throw Error(
          draft.file, draft.place_of(given, end),
          fmt::format(
              "{}is cut off: no lanes lead from node {} to node {}, going by their "
              "directions, any zones and the room to turn{}",
              role_of(given, end), origin, name(states.front()),
              dropped.empty()
                  ? ""
                  : fmt::format("; the robot does not fit along {} of the lanes, such as {}",
                                dropped.size(), lane_name(graph.roadmap(), dropped.front()))));
    }
    from = std::move(to);
    origin = name(states.front());
  }
}

/// Of several nodes on its spot, an agent starts from the first that has a way to where it is
/// bound.
inline void choose_start(ProblemDraft& draft, const AgentDraft& agent, const RoadmapGraph& graph,
                         Reachability& lanes, std::vector<RoadmapState>& starts) {
  if (starts.size() == 1) return;
  const Endpoint& end = agent.stops.empty() ? agent.goal : agent.stops.front().at;
  const std::vector<Reachability::Id> to =
      numbers_of(graph, snap_endpoint(draft, agent, end, [&](const Endpoint& bound) {
                   return place_on(graph, *draft.map, bound.pose, !bound.has_heading).states;
                 }));
  const auto stranded = std::stable_partition(
      starts.begin(), starts.end(),
      [&](RoadmapState start) { return lanes.leads(numbers_of(graph, {start}), to); });
  if (stranded - starts.begin() < 2) return;
  draft.warn(draft.place_of(agent, agent.start),
             fmt::format("the start is on {} nodes; the robot leaves by the lanes of node {}",
                         starts.size(),
                         node_name(graph.roadmap(), graph.node(starts.front()).value_or(0))));
}

}  // namespace mamp::detail
