// The paper's reservation table: for each cell, an interval map of how many agents hold it.
//
// SCIPP reads a flat index in front of the maps. Changes reach the index at once, and the maps when
// they are next asked, so a plan that is tried and taken back never costs a tree update.
#pragma once

#include <algorithm>
#include <boost/icl/interval_map.hpp>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "mamp/model/cell.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/support/ranges.hpp"

namespace mamp::detail {

class Reservations {
 public:
  /// Replaces what an agent holds. `holds` must be coalesced.
  void assign(AgentId agent, std::span<const Sweep> holds) {
    if (agent >= agents_.size()) agents_.resize(agent + 1);
    Entry& entry = agents_[agent];
    index_.replace(agent, entry.indexed, holds);
    sweep_count_ += holds.size() - entry.indexed.size();
    entry.indexed.assign(holds);
    if (!std::exchange(entry.pending, true)) pending_.push_back(agent);
  }

  void block(const Sweep& window) { index_.insert(window, nobody); }

  [[nodiscard]] const HoldIndex& index() const { return index_; }

  /// The queries below do this themselves.
  void update_maps() {
    for (const AgentId agent : pending_) {
      Entry& entry = agents_[agent];
      for_each_difference(entry.mapped, entry.indexed, [&](const Sweep& sweep, int change) {
        maps_[sweep.cell].add({Span{sweep.begin, sweep.end}, change});
        changed_.push_back(sweep.cell);
      });
      entry.mapped = entry.indexed;
      entry.pending = false;
    }
    pending_.clear();
    sort_unique(changed_);
    crowded_.erase_if(
        [&](const Crowding& crowding) { return is_in_sorted(changed_, crowding.cell); });
    for (const Cell cell : changed_) measure_crowding(cell);
    changed_.clear();
  }

  int count(Cell cell, Tick tick) {
    update_maps();
    const CountMap* const map = maps_.find(cell);
    return map == nullptr ? 0 : (*map)(tick);
  }

  Tick collision_ticks() {
    update_maps();
    Tick total = 0;
    for (const Crowding& crowding : crowded_) total = std::min(total + crowding.ticks, forever);
    return total;
  }

  std::optional<Collision> earliest_collision() {
    update_maps();
    const Crowding* earliest =
        std::min_element(crowded_.begin(), crowded_.end(), [](const auto& a, const auto& b) {
          return a.earliest.begin != b.earliest.begin ? a.earliest.begin < b.earliest.begin
                                                      : a.cell < b.cell;
        });
    if (earliest == crowded_.end()) return {};
    const Interval during = earliest->earliest;
    Buffer<AgentId> holders;
    index_.for_each(earliest->cell, {during.end - 1, during.end}, [&](const Hold& hold) {
      if (hold.agent != nobody) holders.push_back(hold.agent);
      return true;
    });
    const auto [first, second] = std::minmax(holders[0], holders[1]);
    return Collision{earliest->cell, during, first, second};
  }

  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t tree_node = 64;
    const std::size_t each = maps_.size() == 0 ? sizeof(Sweep) : 2 * sizeof(Sweep) + tree_node;
    return index_.bytes() + sweep_count_ * each + maps_.size() * 2 * tree_node;
  }

 private:
  using Span = boost::icl::right_open_interval<Tick>;
  using CountMap =
      boost::icl::interval_map<Tick, int, boost::icl::partial_absorber, std::less,
                               boost::icl::inplace_plus, boost::icl::inter_section, Span>;

  struct Entry {
    Buffer<Sweep> indexed;
    Buffer<Sweep> mapped;
    bool pending = false;
  };

  struct Crowding {
    Cell cell = 0;
    Interval earliest{};
    Tick ticks = 0;
  };

  void measure_crowding(Cell cell) {
    Crowding crowding{cell};
    for (const auto& [span, agents] : maps_[cell]) {
      if (agents < 2) continue;
      if (crowding.ticks == 0) crowding.earliest = {span.lower(), span.upper()};
      crowding.ticks += std::min(span.upper() - span.lower(), max_tick);
    }
    if (crowding.ticks > 0) crowded_.push_back(crowding);
  }

  HoldIndex index_;
  ValueMap<CountMap> maps_;   // by cell
  Buffer<Crowding> crowded_;  // the cells with a collision
  Buffer<Entry> agents_;
  Buffer<AgentId> pending_;  // whose `mapped` lags behind
  Buffer<Cell> changed_;
  std::size_t sweep_count_ = 0;
};

}  // namespace mamp::detail
