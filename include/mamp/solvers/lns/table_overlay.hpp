// A PathTable as it would be with some other paths. The table itself is only read, so several
// threads can each plan on an overlay of their own.
#pragma once

#include <cstddef>
#include <utility>

#include "mamp/search/hold_index.hpp"
#include "mamp/solvers/lns/path_table.hpp"

namespace mamp::detail {

class TableOverlay {
 public:
  TableOverlay(const PathTable& table, Budget& budget)
      : table_(table),
        charge_(budget),
        index_(table.index(), table.size()),
        paths_(table.size()),
        rivals_(table.size()),
        has_rivals_(table.size()) {}

  [[nodiscard]] const Path& path(AgentId agent) const {
    return index_.hides(agent) ? paths_[agent] : table_.path(agent);
  }

  [[nodiscard]] const Group& rivals(AgentId agent) const {
    return has_rivals_[agent] ? rivals_[agent] : table_.rivals(agent);
  }

  [[nodiscard]] const HoldIndex& index() const {
    return changed_.empty() ? table_.index() : index_;
  }
  [[nodiscard]] Tick cost() const { return table_.cost() + more_cost_; }
  [[nodiscard]] std::size_t colliding_pairs() const {
    return table_.colliding_pairs() + more_pairs_;
  }

  void set(AgentId agent, Path drawn) {
    change_rivals(agent, met_by(index(), agent, drawn.holds), more_pairs_,
                  [&](AgentId any) -> Group& {
                    if (!std::exchange(has_rivals_[any], true)) {
                      rivals_[any] = table_.rivals(any);
                      touched_.push_back(any);
                    }
                    return rivals_[any];
                  });
    more_cost_ += drawn.cost() - path(agent).cost();
    if (!index_.hides(agent)) changed_.push_back(agent);
    index_.hide(agent);
    index_.replace(agent, paths_[agent].holds, drawn.holds);
    paths_[agent] = std::move(drawn);
    charge_.raise_to(2 * index_.bytes());
  }

  /// For the last path of a try, which nothing is planned around.
  void propose(AgentId agent, Path path) { proposed_.push_back({agent, std::move(path)}); }

  /// Hands over the paths that were set or proposed, and is like the table again.
  Buffer<NewPath> take() {
    Buffer<NewPath> changes = std::move(proposed_);
    for (const AgentId agent : changed_) {
      index_.replace(agent, paths_[agent].holds, {});
      changes.push_back({agent, std::exchange(paths_[agent], {})});
    }
    index_.start_afresh(changed_);
    for (const AgentId agent : touched_) has_rivals_[agent] = false;
    changed_.clear();
    touched_.clear();
    more_cost_ = 0;
    more_pairs_ = 0;
    return changes;
  }

  void undo() { take(); }

 private:
  const PathTable& table_;
  Charge charge_;
  HoldIndex index_;
  Buffer<Path> paths_;  // by agent, of those `changed_`
  Buffer<Group> rivals_;
  Buffer<bool> has_rivals_;
  Buffer<NewPath> proposed_;
  Group changed_;
  Group touched_;  // those that have their rivals here
  Tick more_cost_ = 0;
  std::size_t more_pairs_ = 0;  // modulo the type's range
};

}  // namespace mamp::detail
