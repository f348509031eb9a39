// The definitions for validate_graph.hpp.
#pragma once

#include <cstddef>

#include "mamp/verify/graph/walk.hpp"
#include "mamp/verify/validate_graph.hpp"

namespace mamp::detail {

MAMP_DECL WalkExtent walk_graph(CheckedGraph& graph, const Buffer<CheckedGraph::State>& starts,
                                std::size_t max_states) {
  Walk walk(graph);
  for (const CheckedGraph::State start : starts) walk.add_start(start);
  walk.run(max_states);
  return {walk.visited(), walk.cut_short()};
}

}  // namespace mamp::detail
