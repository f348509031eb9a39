// One graph as the lifelong planner keeps it: indexed once, with distance tables to its
// destinations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "mamp/live/planning/distance_table.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/search/bound_graph.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

struct Target {
  Buffer<StateId> states;  ///< sorted
  Tick dwell = 0;
  std::shared_ptr<DistanceTable> table{};
  std::uint64_t version = 0;  ///< of the cache, when the table was got

  [[nodiscard]] bool has(StateId state) const { return is_in_sorted(states, state); }
};

class GraphCache {
 public:
  GraphCache(std::shared_ptr<AnyGraph> own, bool delay_safe, Budget& lasting)
      : own_(std::move(own)), bound_(*own_, Closures(lasting), delay_safe, lasting) {
    if (bound_.needs_runs()) graph_ = (runs_ = make_owned<RunGraph>(*graph_, lasting)).get();
  }

  [[nodiscard]] const std::shared_ptr<AnyGraph>& own() const { return own_; }

  /// Its motions are runs if the robot could otherwise be kept waiting where it cannot.
  [[nodiscard]] IndexedGraph& graph() const { return *graph_; }

  /// A motion of `graph()` as motions of the user's.
  Buffer<TimedMotion> unfold(StateId from, const TimedMotion& motion) {
    return runs_ ? runs_->unfold(from, {&motion, 1}) : Buffer<TimedMotion>{motion};
  }

  /// Call it once more states have been numbered.
  void explore() {
    if (!bound_.indexed().explore()) return;
    tables_.clear();
    ++version_;
  }

  /// Whether a release may end in any state.
  [[nodiscard]] bool halts() const { return bound_.halts(); }

  /// The state of a robot that has had to halt in this one.
  StateId halted(StateId state) {
    if (!halts() || graph_->place(state).can_wait) return state;
    state = own_->halted(state);
    explore();
    return state;
  }

  /// Changes when tables made earlier may be wrong.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  /// `walls` are sorted. Only the tables without any outlast a change.
  void set_walls(std::span<const Cell> walls) {
    const Buffer<Cell>& old = reversed_->walls();
    if (std::equal(walls.begin(), walls.end(), old.begin(), old.end())) return;
    reversed_ = reversed_with(walls);
    tables_.erase_if([](const Kept& kept) { return kept.walled; });
    ++version_;
  }

  std::shared_ptr<DistanceTable> table(const Buffer<StateId>& goals) {
    const bool walled = !reversed_->walls().empty();
    Kept* kept = tables_.begin();
    while (kept != tables_.end() && (kept->walled != walled || kept->goals != goals)) ++kept;
    if (kept == tables_.end()) {
      kept = &tables_.push_back({goals, walled, make_table(reversed_, goals)});
    }
    kept->last_use = ++uses_;
    return kept->table;
  }

  /// With other walls, which are sorted. It is not kept.
  std::shared_ptr<DistanceTable> table_round(std::span<const Cell> walls,
                                             const Buffer<StateId>& goals) {
    return make_table(reversed_with(walls), goals);
  }

  /// Drops the tables that have been out of use the longest, until the others fit.
  void trim(std::size_t most_bytes) {
    if (std::exchange(trimmed_, uses_) == uses_) return;
    std::size_t bytes = 0;
    for (const Kept& kept : tables_) bytes += kept.table->bytes();
    if (bytes <= most_bytes) return;
    for (const auto i : order_by(tables_.size(), [&](auto any) { return tables_[any].last_use; })) {
      if (bytes <= most_bytes || tables_[i].table.use_count() > 1) continue;
      bytes -= std::exchange(tables_[i].table, nullptr)->bytes();
    }
    tables_.erase_if([](const Kept& kept) { return !kept.table; });
  }

 private:
  /// Of one table, on a graph that may have no end: about four million states.
  static constexpr std::size_t endless_graph_bytes = std::size_t{1} << 25;

  struct Kept {
    Buffer<StateId> goals;
    bool walled;
    std::shared_ptr<DistanceTable> table;
    std::int64_t last_use = 0;
  };

  [[nodiscard]] std::shared_ptr<ReverseGraph> reversed_with(std::span<const Cell> walls) const {
    if (walls.empty()) return {std::shared_ptr<void>{}, &bound_.indexed().reversed()};
    return std::shared_ptr<ReverseGraph>(bound_.indexed().reversed_with(walls).release());
  }

  [[nodiscard]] std::shared_ptr<DistanceTable> make_table(std::shared_ptr<ReverseGraph> reversed,
                                                          const Buffer<StateId>& goals) const {
    const bool endless = bound_.indexed().explored_on_demand();
    return std::make_shared<DistanceTable>(std::move(reversed), goals,
                                           endless ? endless_graph_bytes : ~std::size_t{0});
  }

  std::shared_ptr<AnyGraph> own_;
  BoundGraph bound_;
  Owned<RunGraph> runs_;
  IndexedGraph* graph_ = &bound_.indexed();
  std::shared_ptr<ReverseGraph> reversed_ = reversed_with({});  // with the walls of the moment
  Buffer<Kept> tables_;
  std::uint64_t version_ = 1;
  std::int64_t uses_ = 0;
  std::int64_t trimmed_ = 0;  // the uses by then
};

}  // namespace mamp::detail
