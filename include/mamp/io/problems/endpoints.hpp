// Messages about an agent's start, stops and goal.
#pragma once

#include <string>

#include "mamp/io/problems/problem_draft.hpp"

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

}  // namespace mamp::detail
