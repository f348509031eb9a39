// What all tries of an LNS know about its agents, besides their paths.
#pragma once

#include <algorithm>

#include "mamp/solvers/instance.hpp"

namespace mamp::detail {

class PriorityOrder {
 public:
  explicit PriorityOrder(const Instance& instance)
      : by_trip_(instance.by_trip()), pinned_(instance.size()) {
    for (const Task& task : instance.tasks) mean_trip_ += task.shortest + task.step;
    mean_trip_ = mean_trip_ / std::max<Tick>(instance.size(), 1) + 1;
  }

  /// All agents, the shortest trip first.
  [[nodiscard]] const Group& by_trip() const { return by_trip_; }

  [[nodiscard]] Tick mean_trip() const { return mean_trip_; }

  /// Leaves these agents' paths alone, and frees all others.
  void pin(const Group& agents) {
    std::fill(pinned_.begin(), pinned_.end(), false);
    for (const AgentId agent : agents) pinned_[agent] = true;
    any_pinned_ = !agents.empty();
  }

  [[nodiscard]] bool any_pinned() const { return any_pinned_; }

  [[nodiscard]] Group unpinned(Group agents) const {
    agents.erase_if([&](AgentId agent) { return pinned_[agent]; });
    return agents;
  }

 private:
  Group by_trip_;
  Tick mean_trip_ = 0;
  Buffer<bool> pinned_;  // by agent
  bool any_pinned_ = false;
};

}  // namespace mamp::detail
