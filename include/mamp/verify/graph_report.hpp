// What `validate_graph` finds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace mamp {

template <class Graph>
struct GraphFault {
  std::string message;  ///< names the state, the motion and the cause
  typename Graph::State state;
  std::optional<typename Graph::Motion> motion{};  ///< one that leaves `state`
};

template <class Graph>
struct GraphReport {
  std::vector<GraphFault<Graph>> faults{};  ///< the first 100
  std::size_t states = 0;                   ///< how many were checked
  bool cut_short = false;  ///< by the limit on states or on faults: the rest is unchecked
};

}  // namespace mamp
