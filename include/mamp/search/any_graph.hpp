// What crosses the border between a user's types and the searches, which are compiled without them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

/// One graph object, with numbers for its states.
class AnyGraph {
 public:
  virtual ~AnyGraph() = default;

  /// It keeps no reference to the closures.
  virtual Owned<BaseGraph> index(const Closures& closures, Budget& budget) = 0;

  [[nodiscard]] virtual std::vector<Cell> cells(StateId state) const = 0;
  [[nodiscard]] virtual std::string cell_name(Cell cell) const = 0;

  /// Whether it has the hook `halted`; and that hook.
  [[nodiscard]] virtual bool halts() const = 0;
  virtual StateId halted(StateId state) = 0;
};

/// What an InternedGraph asks of a graph that does not index itself.
class GraphSource {
 public:
  struct Hooks {
    bool predecessors, heuristic, discomfort, can_wait;
  };

  virtual ~GraphSource() = default;

  [[nodiscard]] virtual Hooks hooks() const = 0;

  /// How many states have been numbered. The functions below may number more.
  [[nodiscard]] virtual std::size_t size() const = 0;

  /// The spans last until the next call.
  virtual Place place(StateId state) = 0;
  virtual void for_each_arc(StateId state, FunctionRef<void(const Arc&)> visit) = 0;

  virtual void for_each_predecessor(StateId state, FunctionRef<void(StateId)> visit) = 0;
  [[nodiscard]] virtual Tick heuristic(StateId from, StateId to) const = 0;
};

struct AnyAgent {
  AnyGraph* graph = nullptr;
  std::string name;
  StateId start = 0;
  Buffer<Leg> legs;  ///< to each stop, and then to the goal
  Tick release = 0;
  bool vanish = false;
};

/// The motions of each agent, or of each member of a group.
using Solution = Buffer<Buffer<TimedMotion>>;

class AnyProblem {
 public:
  virtual ~AnyProblem() = default;

  virtual void for_each_blocked(FunctionRef<void(const Sweep&)> visit) const = 0;
  virtual Buffer<AnyAgent> bind() = 0;

  /// Those of the next outcome, on the agents' own graphs.
  virtual void take_plans(const Solution& solution) = 0;

  Tick time_margin = 0;
  bool delay_safe = false;
};

}  // namespace mamp::detail
