// One path for each agent and who collides with whom, with changes that can be taken back.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "mamp/search/hold_index.hpp"
#include "mamp/solvers/instance.hpp"

namespace mamp::detail {

struct NewPath {
  AgentId agent;
  Path path;
};

/// The agents that `agent` would collide with if it held these cells. Sorted.
inline Group met_by(const HoldIndex& index, AgentId agent, std::span<const Sweep> holds) {
  Group met;
  index.for_each_overlap(holds, [&](AgentId other, const Sweep& /*both*/) {
    if (other != agent) met.push_back(other);
  });
  sort_unique(met);
  return met;
}

/// Gives an agent other rivals. `rivals_of` gives any agent's list to change.
template <class RivalsOf>
void change_rivals(AgentId agent, Group&& rivals, std::size_t& pairs, RivalsOf rivals_of) {
  for (const AgentId rival : rivals_of(agent)) {
    rivals_of(rival).erase_if([&](AgentId any) { return any == agent; });
  }
  for (const AgentId rival : rivals) rivals_of(rival).push_back(agent);
  pairs += rivals.size() - rivals_of(agent).size();
  rivals_of(agent) = std::move(rivals);
}

class PathTable {
 public:
  PathTable(const Instance& instance, Budget& budget)
      : charge_(budget), paths_(instance.size()), rivals_(instance.size()) {}

  [[nodiscard]] std::size_t size() const { return paths_.size(); }
  [[nodiscard]] const Path& path(AgentId agent) const { return paths_[agent]; }
  [[nodiscard]] const HoldIndex& index() const { return index_; }
  [[nodiscard]] Tick cost() const { return cost_; }
  [[nodiscard]] std::size_t colliding_pairs() const { return colliding_pairs_; }

  /// The agents that this one collides with.
  [[nodiscard]] const Group& rivals(AgentId agent) const { return rivals_[agent]; }

  /// At most once for each agent until `keep` or `undo`.
  void set(AgentId agent, Path path) {
    saved_.push_back({agent, replace(agent, std::move(path))});
    charge_.raise_to(2 * index_.bytes());  // the paths hold as much again
  }

  void keep() { saved_.clear(); }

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
  Path replace(AgentId agent, Path path) {
    change_rivals(agent, met_by(index_, agent, path.holds), colliding_pairs_,
                  [&](AgentId any) -> Group& { return rivals_[any]; });
    index_.replace(agent, paths_[agent].holds, path.holds);
    cost_ += path.cost() - paths_[agent].cost();
    return std::exchange(paths_[agent], std::move(path));
  }

  Charge charge_;
  HoldIndex index_;
  Buffer<Path> paths_;
  Buffer<Group> rivals_;
  Buffer<NewPath> saved_;  // the paths as last kept, of the agents changed
  Tick cost_ = 0;
  std::size_t colliding_pairs_ = 0;
};

}  // namespace mamp::detail
