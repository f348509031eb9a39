// A user's graph as `validate_graph` sees it. Only this adapter is compiled for each type of graph.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "mamp/model/graph.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"
#include "mamp/verify/graph_report.hpp"

namespace mamp::detail {

class CheckedGraph {
 public:
  /// These point to the user's own values: states that are equal need not behave alike, and that
  /// is one of the faults to find.
  struct State {
    const void* value = nullptr;
  };
  struct Motion {
    const void* value = nullptr;
    State to;
  };

  CheckedGraph(bool has_index, bool has_heuristic)
      : has_index_(has_index), has_heuristic_(has_heuristic) {}
  CheckedGraph(const CheckedGraph&) = delete;
  CheckedGraph& operator=(const CheckedGraph&) = delete;

  [[nodiscard]] bool has_index() const { return has_index_; }
  [[nodiscard]] bool has_heuristic() const { return has_heuristic_; }

  /// A copy that lasts as long as this.
  virtual State keep(State state) = 0;
  [[nodiscard]] virtual bool equal(State a, State b) const = 0;
  [[nodiscard]] virtual bool contains(State state) const = 0;
  /// What the solvers look a state up by: its index, or else its hash.
  [[nodiscard]] virtual std::uint64_t key(State state) const = 0;
  [[nodiscard]] virtual std::uint64_t state_count() const = 0;
  virtual void list_cells(State state, Buffer<Cell>& cells) const = 0;
  [[nodiscard]] virtual Tick heuristic(State from, State to) const = 0;

  virtual void for_each_motion(State from, FunctionRef<void(Motion)> visit) const = 0;
  /// Whether two calls of `motions` give as many, and each pair is the `same`.
  [[nodiscard]] virtual bool repeats(State from, FunctionRef<bool(Motion, Motion)> same) const = 0;
  [[nodiscard]] virtual Tick duration(Motion motion) const = 0;
  virtual void list_sweeps(Motion motion, Buffer<Sweep>& sweeps) const = 0;
  /// Where the motion's own members and the hooks say otherwise than `motions(from)`; or null.
  [[nodiscard]] virtual const char* link_fault(State from, Motion motion) const = 0;

  [[nodiscard]] virtual std::string name(Cell cell) const = 0;
  [[nodiscard]] virtual std::string name(State state) const = 0;

  /// Adds a fault to the report. The motion's value is null if the fault is the state's own.
  virtual void blame(std::string message, State state, Motion motion) = 0;

 protected:
  ~CheckedGraph() = default;

 private:
  bool has_index_;
  bool has_heuristic_;
};

template <class Graph>
class CheckedGraphOf final : public CheckedGraph {
 public:
  CheckedGraphOf(const Graph& graph, std::vector<GraphFault<Graph>>& faults)
      : CheckedGraph(HasIndex<Graph>, HasHeuristic<Graph>), graph_(graph), faults_(faults) {}

  ~CheckedGraphOf() {
    for (const StateOf<Graph>* state : kept_) delete state;
  }

  static State erased(const StateOf<Graph>& state) { return {std::addressof(state)}; }

  State keep(State state) override {
    kept_.push_back(nullptr);
    kept_.back() = new StateOf<Graph>(own(state));
    return {kept_.back()};
  }

  [[nodiscard]] bool equal(State a, State b) const override { return own(a) == own(b); }
  [[nodiscard]] bool contains(State state) const override { return has_state(graph_, own(state)); }

  [[nodiscard]] std::uint64_t key(State state) const override {
    if constexpr (HasIndex<Graph>) {
      return static_cast<std::uint64_t>(graph_.index(own(state)));
    } else if constexpr (HasHash<Graph>) {
      return static_cast<std::uint64_t>(graph_.hash(own(state)));
    } else {
      return std::hash<StateOf<Graph>>{}(own(state));
    }
  }

  [[nodiscard]] std::uint64_t state_count() const override {
    if constexpr (HasIndex<Graph>) {
      return static_cast<std::uint64_t>(graph_.state_count());
    } else {
      return 0;
    }
  }

  void list_cells(State state, Buffer<Cell>& cells) const override {
    cells.clear();
    for (const Cell cell : graph_.cells(own(state))) cells.push_back(cell);
  }

  [[nodiscard]] Tick heuristic([[maybe_unused]] State from,
                               [[maybe_unused]] State to) const override {
    if constexpr (HasHeuristic<Graph>) {
      return static_cast<Tick>(graph_.heuristic(own(from), own(to)));
    } else {
      return 0;
    }
  }

  void for_each_motion(State from, FunctionRef<void(Motion)> visit) const override {
    for (const MotionOf<Graph>& motion : graph_.motions(own(from))) {
      visit({std::addressof(motion), erased(motion.to)});
    }
  }

  [[nodiscard]] bool repeats(State from, FunctionRef<bool(Motion, Motion)> same) const override {
    auto&& again = graph_.motions(own(from));
    auto twin = std::begin(again);
    for (const MotionOf<Graph>& motion : graph_.motions(own(from))) {
      if (twin == std::end(again)) return false;
      const MotionOf<Graph>& other = *twin;
      if (!same({std::addressof(motion), erased(motion.to)},
                {std::addressof(other), erased(other.to)})) {
        return false;
      }
      ++twin;
    }
    return twin == std::end(again);
  }

  [[nodiscard]] Tick duration(Motion motion) const override {
    return static_cast<Tick>(graph_.duration(own(motion)));
  }

  void list_sweeps(Motion motion, Buffer<Sweep>& sweeps) const override {
    sweeps.clear();
    for (const Sweep& sweep : graph_.sweeps(own(motion))) sweeps.push_back(sweep);
  }

  [[nodiscard]] const char* link_fault([[maybe_unused]] State from,
                                       [[maybe_unused]] Motion motion) const override {
    if constexpr (requires { requires std::same_as<decltype(own(motion).from), StateOf<Graph>>; }) {
      if (!(own(motion).from == own(from))) return "its member `from` is another state";
    }
    if constexpr (HasPredecessors<Graph>) {
      for (const auto& before : graph_.predecessors(own(motion.to))) {
        if (before == own(from)) return nullptr;
      }
      return "predecessors() of its end leaves out its start";
    } else {
      return nullptr;
    }
  }

  [[nodiscard]] std::string name(Cell cell) const override { return cell_name(graph_, cell); }

  [[nodiscard]] std::string name(State state) const override {
    return state_name(graph_, own(state));
  }

  void blame(std::string message, State state, Motion motion) override {
    faults_.push_back({std::move(message), own(state)});
    if (motion.value != nullptr) faults_.back().motion.emplace(own(motion));
  }

 private:
  static const StateOf<Graph>& own(State state) {
    return *static_cast<const StateOf<Graph>*>(state.value);
  }

  static const MotionOf<Graph>& own(Motion motion) {
    return *static_cast<const MotionOf<Graph>*>(motion.value);
  }

  const Graph& graph_;
  std::vector<GraphFault<Graph>>& faults_;
  Buffer<const StateOf<Graph>*> kept_;
};

}  // namespace mamp::detail
