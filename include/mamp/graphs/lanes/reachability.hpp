// Whether one robot's lanes lead from some states to others.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "mamp/graphs/lanes/lane_network.hpp"

namespace mamp::detail {

/// Most trips can go by way of the first state that it is asked about, and need no search.
class Reachability {
 public:
  using Id = LaneNetwork::Id;

  explicit Reachability(const LaneNetwork& network) : network_(network) {}

  /// Neither may be empty.
  bool leads(std::span<const Id> from, std::span<const Id> to) {
    if (from_hub_.empty()) {
      from_hub_ = flood(from.first(1), true);
      to_hub_ = flood(from.first(1), false);
    }
    return (has_any(to_hub_, from) && has_any(from_hub_, to)) || has_any(flood(from, true), to);
  }

 private:
  static bool has_any(const std::vector<bool>& reached, std::span<const Id> states) {
    return std::any_of(states.begin(), states.end(), [&](Id state) { return reached[state]; });
  }

  [[nodiscard]] std::vector<bool> flood(std::span<const Id> sources, bool forwards) const {
    std::vector<bool> reached(network_.state_count());
    for (std::vector<Id> open(sources.begin(), sources.end()); !open.empty();) {
      const Id state = open.back();
      open.pop_back();
      if (reached[state]) continue;
      reached[state] = true;
      for (const Id number : forwards ? network_.leaving(state) : network_.entering(state)) {
        open.push_back(forwards ? network_.motions()[number].to : network_.motions()[number].from);
      }
    }
    return reached;
  }

  const LaneNetwork& network_;
  std::vector<bool> from_hub_;
  std::vector<bool> to_hub_;
};

}  // namespace mamp::detail
