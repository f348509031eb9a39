// Numbers the states of a walk, and notices where equality, cells and hash or index disagree.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/verify/graph/checked_graph.hpp"

namespace mamp::detail {

/// For each number from 0 on, the one before it that has the same key.
class Chains {
 public:
  static constexpr std::size_t end = ~std::size_t{0};

  [[nodiscard]] std::size_t last(std::uint64_t key) const {
    const std::uint32_t chain = keys_.find(key);
    return chain == 0 ? end : last_[chain - 1];
  }

  [[nodiscard]] std::size_t before(std::size_t number) const { return before_[number]; }

  void append(std::uint64_t key) {
    before_.push_back(last(key));
    const std::uint32_t chain = keys_.add(key);
    last_.resize(keys_.size());
    last_[chain - 1] = before_.size() - 1;
  }

 private:
  IdMap keys_;
  Buffer<std::size_t> last_;
  Buffer<std::size_t> before_;
};

class StateList {
 public:
  using State = CheckedGraph::State;

  struct Found {
    std::size_t number = 0;
    const char* fault = nullptr;
  };

  explicit StateList(CheckedGraph& graph) : graph_(graph) {}

  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] State operator[](std::size_t number) const { return states_[number]; }

  /// Adds the state if it is new.
  Found find(State state) {
    const std::uint64_t key = graph_.key(state);
    const std::uint64_t cells = digest_of_cells(state);
    for (std::size_t i = by_key_.last(key); i != Chains::end; i = by_key_.before(i)) {
      if (!graph_.equal(states_[i], state)) continue;
      const bool same = digest_of_cells(states_[i]) == cells;
      return {i, same ? nullptr : "equals a state that has other cells"};
    }
    std::size_t i = by_cells_.last(cells);
    for (int tries = 0; tries < most_tries && i != Chains::end; ++tries, i = by_cells_.before(i)) {
      if (!graph_.equal(states_[i], state)) continue;
      return {i, graph_.has_index() ? "equals a state that has another index()"
                                    : "equals a state that has another hash"};
    }
    const Found added{states_.size(), graph_.has_index() ? index_fault(key) : nullptr};
    states_.push_back(graph_.keep(state));
    by_key_.append(key);
    by_cells_.append(cells);
    return added;
  }

 private:
  /// An equal state under another key is looked for among those with the same cells, which may be
  /// without number.
  static constexpr int most_tries = 64;

  /// The same in any order.
  std::uint64_t digest_of_cells(State state) {
    graph_.list_cells(state, cells_);
    std::uint64_t digest = 0;
    for (const Cell cell : cells_) {
      const std::uint64_t bits = scrambled(static_cast<std::uint64_t>(cell) + 1);
      digest += bits * bits;
    }
    return digest;
  }

  [[nodiscard]] const char* index_fault(std::uint64_t index) const {
    if (index >= graph_.state_count()) return "has an index() that is not below state_count()";
    return by_key_.last(index) == Chains::end ? nullptr : "has the index() of another state";
  }

  CheckedGraph& graph_;
  Buffer<State> states_;
  Chains by_key_;
  Chains by_cells_;
  Buffer<Cell> cells_;
};

}  // namespace mamp::detail
