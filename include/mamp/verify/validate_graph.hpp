// Checks a graph against what the solvers, and `validate` too, take on trust. docs/robots.md has
// the rules.
#pragma once

#include <cstddef>

#include "mamp/model/graph.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/linkage.hpp"
#include "mamp/verify/graph/checked_graph.hpp"
#include "mamp/verify/graph_report.hpp"

namespace mamp {
namespace detail {

struct WalkExtent {
  std::size_t states = 0;
  bool cut_short = false;
};

MAMP_DECL WalkExtent walk_graph(CheckedGraph& graph, const Buffer<CheckedGraph::State>& starts,
                                std::size_t max_states);

}  // namespace detail

/// Walks all that can be reached from `starts`, nearest first, up to `max_states`. Throws if there
/// is no start, or the graph does not contain one.
template <class Graph, detail::RangeOf<typename Graph::State> States>
[[nodiscard]] GraphReport<Graph> validate_graph(const Graph& graph, States&& starts,
                                                std::size_t max_states = 100'000) {
  static_assert(detail::check_graph<Graph>());
  GraphReport<Graph> report;
  detail::CheckedGraphOf<Graph> checked(graph, report.faults);
  detail::Buffer<detail::CheckedGraph::State> kept;
  for (const auto& start : starts) kept.push_back(checked.keep(checked.erased(start)));
  const detail::WalkExtent extent = detail::walk_graph(checked, kept, max_states);
  report.states = extent.states;
  report.cut_short = extent.cut_short;
  return report;
}

/// The same from one state.
template <class Graph>
[[nodiscard]] GraphReport<Graph> validate_graph(const Graph& graph,
                                                const typename Graph::State& start,
                                                std::size_t max_states = 100'000) {
  static_assert(detail::check_graph<Graph>());
  GraphReport<Graph> report;
  detail::CheckedGraphOf<Graph> checked(graph, report.faults);
  const detail::WalkExtent extent =
      detail::walk_graph(checked, {checked.erased(start)}, max_states);
  report.states = extent.states;
  report.cut_short = extent.cut_short;
  return report;
}

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/verify/impl/validate_graph.hpp"
#endif
