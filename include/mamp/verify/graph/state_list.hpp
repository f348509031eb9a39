// Numbers the states of a walk, and notices where equality, cells and hash or index disagree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "mamp/model/graph.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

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

template <class Graph>
class StateList {
 public:
  using State = StateOf<Graph>;

  struct Found {
    std::size_t number = 0;
    const char* fault = nullptr;
  };

  explicit StateList(const Graph& graph) : graph_(graph) {}

  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] State operator[](std::size_t number) const { return states_[number]; }

  /// Adds the state if it is new.
  Found find(const State& state) {
    const std::uint64_t key = key_of(state);
    const std::uint64_t cells = digest_of_cells(state);
    for (std::size_t i = by_key_.last(key); i != Chains::end; i = by_key_.before(i)) {
      if (!(states_[i] == state)) continue;
      const bool same = digest_of_cells(states_[i]) == cells;
      return {i, same ? nullptr : "equals a state that has other cells"};
    }
    std::size_t i = by_cells_.last(cells);
    for (int tries = 0; tries < most_tries && i != Chains::end; ++tries, i = by_cells_.before(i)) {
      if (!(states_[i] == state)) continue;
      return {i, HasIndex<Graph> ? "equals a state that has another index()"
                                 : "equals a state that has another hash"};
    }
    const Found added{states_.size(), index_fault(key)};
    states_.push_back(state);
    by_key_.append(key);
    by_cells_.append(cells);
    return added;
  }

 private:
  /// An equal state under another key is looked for among those with the same cells, which may be
  /// without number.
  static constexpr int most_tries = 64;

  /// What the solvers look a state up by.
  [[nodiscard]] std::uint64_t key_of(const State& state) const {
    if constexpr (HasIndex<Graph>) {
      return static_cast<std::uint64_t>(graph_.index(state));
    } else if constexpr (HasHash<Graph>) {
      return static_cast<std::uint64_t>(graph_.hash(state));
    } else {
      return std::hash<State>{}(state);
    }
  }

  /// The same in any order.
  [[nodiscard]] std::uint64_t digest_of_cells(const State& state) const {
    std::uint64_t digest = 0;
    for (const Cell cell : graph_.cells(state)) {
      const std::uint64_t bits = scrambled(static_cast<std::uint64_t>(cell) + 1);
      digest += bits * bits;
    }
    return digest;
  }

  [[nodiscard]] const char* index_fault([[maybe_unused]] std::uint64_t index) const {
    if constexpr (HasIndex<Graph>) {
      if (index >= static_cast<std::uint64_t>(graph_.state_count())) {
        return "has an index() that is not below state_count()";
      }
      if (by_key_.last(index) != Chains::end) return "has the index() of another state";
    }
    return nullptr;
  }

  const Graph& graph_;
  std::vector<State> states_;
  Chains by_key_;
  Chains by_cells_;
};

}  // namespace mamp::detail
