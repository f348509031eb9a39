// What puts a draft's agents on graphs. Each type of graph has its own, so that a program compiles
// only those of the types that it loads.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/model/problem.hpp"

namespace mamp::detail {

/// Takes an agent into the problem.
template <class Graph>
using AddAgent = std::function<void(const Agent<Graph>&)>;

using BlockCell = std::function<void(Cell, Interval)>;

/// `kind` and `number` are places in the draft's kinds and agents.
class AgentBuilder {
 public:
  virtual ~AgentBuilder() = default;

  virtual void build_graph(std::size_t kind) = 0;
  virtual void add_agent(std::size_t number) = 0;

  /// The reservation cells, for a builder that has the draft's first kind.
  virtual std::vector<Cell> cells_under(const Footprint& area) = 0;
};

}  // namespace mamp::detail
