// A problem on explicit graphs as the text of a problem file, to read or to give to `mamp solve`.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <string>
#include <vector>

#include "solvers/unfold.hpp"

namespace mamp::test {

inline std::string graph_text(const ExplicitGraph& graph) {
  std::string states;
  std::string motions;
  for (std::size_t state = 0; state < graph.state_count(); ++state) {
    states += fmt::format("      - {{name: s{}, cells: [{}]{}}}\n", state,
                          fmt::join(graph.cells(state), ", "),
                          graph.can_wait(state) ? "" : ", can_wait: false");
    for (const ExplicitGraph::Motion& motion : graph.motions(state)) {
      std::vector<std::string> sweeps;
      for (const auto& [cell, begin, end] : graph.sweeps(motion)) {
        sweeps.push_back(fmt::format("[{}, {}, {}]", cell, begin, end));
      }
      motions += fmt::format("      - {{from: s{}, to: s{}, duration: {}, sweeps: [{}]}}\n", state,
                             motion.to, graph.duration(motion), fmt::join(sweeps, ", "));
    }
  }
  return fmt::format("    states:\n{}    motions:{}\n{}", states, motions.empty() ? " []" : "",
                     motions);
}

inline std::string round_text(const Round<std::size_t>& round) {
  std::string text = round.vanish ? ", vanish: true" : "";
  if (round.release > 0) text += fmt::format(", release: {}", round.release);
  for (const Stop<std::size_t>& stop : round.stops) {
    text += fmt::format("{}{{at: [s{}], dwell: {}}}",
                        &stop == &round.stops.front() ? ", stops: [" : ", ",
                        fmt::join(stop.at, ", s"), stop.dwell);
  }
  return round.stops.empty() ? text : text + "]";
}

inline std::string problem_text(const Tiny& problem) {
  std::string text = "graphs:\n";
  for (const auto& agent : problem.agents()) {
    text += fmt::format("  {}:\n{}", agent.name, graph_text(*agent.graph));
  }
  text += "agents:\n";
  for (const auto& agent : problem.agents()) {
    text += fmt::format("  - {{name: {0}, graph: {0}, start: s{1}, goal: [s{2}]{3}}}\n", agent.name,
                        agent.start, fmt::join(agent.goals, ", s"), round_text(agent.round));
  }
  if (problem.delay_safe()) text += "delay_safe: true\n";
  if (!problem.blocked().empty()) text += "blocked:\n";
  for (const auto& [cell, begin, end] : problem.blocked()) {
    text += fmt::format("  - {{cells: [{}], from: {}{}}}\n", cell, begin,
                        end == forever ? "" : fmt::format(", until: {}", end));
  }
  return text + fmt::format("time_margin: {}\n", problem.time_margin());
}

}  // namespace mamp::test
