// What an agent does between its start and its goal, and after it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/model/graph.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/support/ranges.hpp"

namespace mamp {

inline constexpr std::size_t max_stops = 10'000;

/// A place to stand at for a while. It is held only meanwhile, so agents may share it.
template <class State>
struct Stop {
  Stop(const State& state, Tick ticks = 0) : at(1, state), dwell(ticks) {}
  Stop(std::vector<State> states, Tick ticks = 0) : at(std::move(states)), dwell(ticks) {}

  std::vector<State> at;  ///< any one of them will do
  Tick dwell;
};

template <class State>
struct Round {
  std::vector<Stop<State>> stops{};  ///< served in order, before the goal
  Tick release = 0;                  ///< the agent stands at its start until then
  bool vanish = false;               ///< it holds nothing once it has arrived and served its stops
};

namespace detail {

template <class State>
bool is_one_of(const State& state, const std::vector<State>& states) {
  return is_in(states, state);
}

inline std::string time_fault(const char* what, Tick time) {
  if (time >= 0 && time <= max_tick) return {};
  return phrase({what, " must be from 0 to ", max_tick, " ticks"});
}

/// Why these are no states to go to, as the rest of a sentence; empty if they are.
template <class Graph>
std::string place_fault(const Graph& graph, const std::vector<StateOf<Graph>>& states) {
  if (states.empty()) return "has no states";
  for (const auto& state : states) {
    if (!has_state(graph, state)) return "is off the map, in an obstacle or no state of the graph";
  }
  return {};
}

template <class Graph>
std::string stop_fault(const Graph& graph, const Stop<StateOf<Graph>>& stop) {
  if (std::string fault = place_fault(graph, stop.at); !fault.empty()) return fault;
  for (const auto& state : stop.at) {
    if (stop.dwell > 0 && !can_wait(graph, state)) return "has a dwell where waiting is forbidden";
  }
  return time_fault("has a dwell that", stop.dwell);
}

template <class Graph>
std::string round_fault(const Graph& graph, const StateOf<Graph>& start,
                        const Round<StateOf<Graph>>& round) {
  if (round.stops.size() > max_stops) {
    return phrase({"has more than ", max_stops, " stops"});
  }
  Tick dwells = 0;
  for (std::size_t i = 0; i < round.stops.size(); ++i) {
    const std::string fault = stop_fault(graph, round.stops[i]);
    if (!fault.empty()) return phrase({"stop ", i, " ", fault});
    dwells += round.stops[i].dwell;
  }
  if (round.release > 0 && !can_wait(graph, start)) {
    return "has a release, but its start forbids waiting";
  }
  const std::string fault = time_fault("the release", round.release);
  return fault.empty() ? time_fault("the sum of the dwells", dwells) : fault;
}

/// Sets a plan's `stops` and `gone` from its steps. It serves each stop at the first chance, and
/// lists only those that it does serve.
template <class Graph>
void serve(const Round<StateOf<Graph>>& round, Plan<Graph>& plan) {
  std::vector<Interval>& served = plan.stops;
  served.clear();
  Tick now = 0;
  for (std::size_t next = 0; next <= plan.steps.size(); ++next) {
    const StateOf<Graph>& at =
        next == 0 ? plan.start : StateOf<Graph>(plan.steps[next - 1].motion.to);
    const Tick leaves = next < plan.steps.size() ? plan.steps[next].depart : forever;
    const std::size_t before = served.size();
    now = next == 0 ? 0 : plan.steps[next - 1].arrive;
    while (served.size() < round.stops.size()) {
      const Stop<StateOf<Graph>>& stop = round.stops[served.size()];
      if (now + stop.dwell > leaves || !is_one_of(at, stop.at)) break;
      served.push_back({now, now + stop.dwell});
      now += stop.dwell;
    }
    if (served.size() > before && leaves < forever) served.back().end = leaves;
  }
  plan.gone = round.vanish ? std::max(now, round.release) : forever;
}

}  // namespace detail
}  // namespace mamp
