// An agent's start, stops and goal as states, and messages about them.
#pragma once

#include <memory>
#include <string>

#include "mamp/io/problems/agent_builder.hpp"
#include "mamp/io/problems/problem_draft.hpp"
#include "mamp/io/problems/ticks.hpp"

namespace mamp::detail {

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
Agent<Graph> add_snapped(const ProblemDraft& draft, const AgentDraft& given,
                         const std::shared_ptr<const Graph>& graph, const AddAgent<Graph>& add,
                         Snap snap) {
  Agent<Graph> agent{graph,
                     snap_endpoint(draft, given, given.start, snap).front(),
                     {},
                     given.name,
                     {{}, to_ticks(given.release, draft), given.vanish}};
  for (const StopDraft& stop : given.stops) {
    agent.round.stops.emplace_back(snap_endpoint(draft, given, stop.at, snap),
                                   to_ticks(stop.dwell, draft));
  }
  agent.goals = snap_endpoint(draft, given, given.goal, snap);
  blame(Source{draft.file, line_place(given.start.line)}, [&] { add(agent); });
  return agent;
}

}  // namespace mamp::detail
