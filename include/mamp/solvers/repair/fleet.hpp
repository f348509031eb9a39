// One path for each agent and who collides with whom, with changes that can be taken back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mamp/search/reservation_table.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

class Fleet {
 public:
  Fleet(const Instance& instance, Budget& budget)
      : charge_(budget),
        paths_(instance.size()),
        rivals_(instance.size()),
        changed_(instance.size()) {}

  [[nodiscard]] const Path& path(AgentId agent) const { return paths_[agent]; }
  [[nodiscard]] const HoldIndex& index() const { return table_.index(); }
  [[nodiscard]] Tick cost() const { return cost_; }
  [[nodiscard]] std::size_t colliding_pairs() const { return colliding_pairs_; }

  /// The agents that this one collides with.
  [[nodiscard]] const Buffer<AgentId>& rivals(AgentId agent) const { return rivals_[agent]; }

  void set(AgentId agent, Path path) {
    Path old = replace(agent, std::move(path));
    if (!changed_[agent]) saved_.emplace_back(agent, std::move(old));
    changed_[agent] = true;
    charge_.raise_to(2 * table_.bytes());
  }

  void keep() {
    for (const auto& saved : saved_) changed_[saved.first] = false;
    saved_.clear();
  }

  /// Goes back to the last `keep`.
  void undo() {
    for (auto& [agent, path] : saved_) replace(agent, std::move(path));
    keep();
  }

  /// As of the last `keep`.
  [[nodiscard]] Solution solution() const {
    Solution solution;
    for (const Path& path : paths_) solution.push_back(path.motions);
    for (const auto& [agent, path] : saved_) solution[agent] = path.motions;
    return solution;
  }

 private:
  /// The agents that `agent` would collide with if it held these cells. Sorted.
  [[nodiscard]] Buffer<AgentId> met_by(AgentId agent, std::span<const Sweep> holds) const {
    Buffer<AgentId> met;
    table_.for_each_collision(agent, holds, [&](const Collision& collision) {
      met.push_back(static_cast<AgentId>(collision.second));
    });
    sort_unique(met);
    return met;
  }

  Path replace(AgentId agent, Path path) {
    for (const AgentId rival : rivals_[agent]) {
      rivals_[rival].erase_if([&](AgentId any) { return any == agent; });
    }
    colliding_pairs_ -= rivals_[agent].size();
    rivals_[agent] = met_by(agent, path.holds);
    for (const AgentId rival : rivals_[agent]) rivals_[rival].push_back(agent);
    colliding_pairs_ += rivals_[agent].size();
    table_.assign(agent, path.holds);
    cost_ += path.cost() - paths_[agent].cost();
    return std::exchange(paths_[agent], std::move(path));
  }

  Charge charge_;
  Reservations table_;
  std::vector<Path> paths_;
  std::vector<Buffer<AgentId>> rivals_;
  Buffer<bool> changed_;
  std::vector<std::pair<AgentId, Path>> saved_;  // the paths as last kept, of the agents changed
  Tick cost_ = 0;
  std::size_t colliding_pairs_ = 0;
};

}  // namespace mamp::detail
