// Checks a graph against what the solvers, and `validate` too, take on trust. docs/robots.md has
// the rules.
#pragma once

#include <cstddef>

#include "mamp/model/graph.hpp"
#include "mamp/verify/graph/walk.hpp"
#include "mamp/verify/graph_report.hpp"

namespace mamp {

/// Walks all that can be reached from `starts`, nearest first, up to `max_states`. Throws if there
/// is no start, or the graph does not contain one.
template <class Graph, detail::RangeOf<typename Graph::State> States>
[[nodiscard]] GraphReport<Graph> validate_graph(const Graph& graph, States&& starts,
                                                std::size_t max_states = 100'000) {
  static_assert(detail::check_graph<Graph>());
  detail::Walk<Graph> walk(graph);
  for (const auto& start : starts) walk.add_start(start);
  return walk.run(max_states);
}

/// The same from one state.
template <class Graph>
[[nodiscard]] GraphReport<Graph> validate_graph(const Graph& graph,
                                                const typename Graph::State& start,
                                                std::size_t max_states = 100'000) {
  static_assert(detail::check_graph<Graph>());
  detail::Walk<Graph> walk(graph);
  walk.add_start(start);
  return walk.run(max_states);
}

}  // namespace mamp
