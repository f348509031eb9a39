// A draft's agents on planar lattices and on roadmaps.
#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "mamp/graphs/lanes/reachability.hpp"
#include "mamp/io/problems/agent_builder.hpp"
#include "mamp/io/problems/endpoints.hpp"
#include "mamp/io/problems/lane_checks.hpp"
#include "mamp/io/problems/planar_graphs.hpp"

namespace mamp::detail {

/// The states of an agent's start, stop or goal, with a warning if they are not the nearest.
template <Planar Graph>
std::vector<StateOf<Graph>> states_of(ProblemDraft& draft, const AgentDraft& agent,
                                      const Endpoint& end, const Graph& graph) {
  auto placed = place_on(graph, *draft.map, end.pose, &end != &agent.start && !end.has_heading);
  if (!placed.remark.empty()) {
    draft.warn(draft.place_of(agent, end), role_of(agent, end) + placed.remark);
  }
  return std::move(placed.states);
}

class LatticeBuilder final : public AgentBuilder {
 public:
  LatticeBuilder(ProblemDraft& draft, AddAgent<PlanarLattice> add)
      : draft_(draft), add_(std::move(add)), graphs_(draft) {}

  void build_graph(std::size_t kind) override { graphs_.of(draft_.kinds[kind]); }

  void add_agent(std::size_t number) override {
    const AgentDraft& agent = draft_.agents[number];
    const auto& graph = graphs_.of(draft_.kinds[agent.kind]);
    add_snapped(draft_, agent, graph, add_,
                [&](const Endpoint& end) { return states_of(draft_, agent, end, *graph); });
  }

  std::vector<Cell> cells_under(const Footprint& area) override {
    return graphs_.of(draft_.kinds.front())->cells_under(area);
  }

 private:
  ProblemDraft& draft_;
  AddAgent<PlanarLattice> add_;
  PlanarGraphs<PlanarLattice> graphs_;
};

class LaneBuilder final : public AgentBuilder {
 public:
  LaneBuilder(ProblemDraft& draft, AddAgent<RoadmapGraph> add)
      : draft_(draft), add_(std::move(add)), graphs_(draft) {}

  void build_graph(std::size_t kind) override {
    const RoadmapGraph& graph = *graphs_.of(draft_.kinds[kind]);
    warn_of_dropped_lanes(draft_, draft_.kinds[kind], graph);
    lanes_.try_emplace(kind, RoadmapAccess::network(graph));
  }

  void add_agent(std::size_t number) override {
    const AgentDraft& agent = draft_.agents[number];
    const auto& graph = graphs_.of(draft_.kinds[agent.kind]);
    Reachability& lanes = lanes_.at(agent.kind);
    const auto snap = [&](const Endpoint& end) {
      std::vector<RoadmapState> states = states_of(draft_, agent, end, *graph);
      if (&end == &agent.start) choose_start(draft_, agent, *graph, lanes, states);
      return states;
    };
    require_lanes_for(draft_, agent, add_snapped(draft_, agent, graph, add_, snap), lanes);
  }

  std::vector<Cell> cells_under(const Footprint& area) override {
    return graphs_.of(draft_.kinds.front())->cells_under(area);
  }

 private:
  ProblemDraft& draft_;
  AddAgent<RoadmapGraph> add_;
  PlanarGraphs<RoadmapGraph> graphs_;
  std::map<std::size_t, Reachability> lanes_;  // by kind
};

}  // namespace mamp::detail
