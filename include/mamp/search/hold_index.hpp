// Who holds each cell when, as flat sorted arrays: the form that SCIPP reads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "mamp/model/cell.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

using AgentId = std::uint32_t;

/// The holder of a cell that is closed to the searching agent.
inline constexpr AgentId nobody = std::numeric_limits<AgentId>::max();

struct Hold {
  Tick begin;
  Tick end;
  Tick reach;  ///< the latest end among this hold and those before it
  AgentId agent;
};

/// Visits what only `before` has with -1, and what only `after` has with +1. Both are coalesced.
template <class Visit>
void for_each_difference(std::span<const Sweep> before, std::span<const Sweep> after, Visit visit) {
  auto old = before.begin();
  for (const Sweep& sweep : after) {
    for (; old != before.end() && *old != sweep && !precedes(sweep, *old); ++old) {
      visit(*old, -1);
    }
    if (old != before.end() && *old == sweep) {
      ++old;
    } else {
      visit(sweep, +1);
    }
  }
  for (; old != before.end(); ++old) visit(*old, -1);
}

class HoldIndex {
 public:
  HoldIndex() = default;

  /// A layer through which `under` shows, but for those of its `agents` that are hidden.
  HoldIndex(const HoldIndex& under, std::size_t agents) : under_(&under), hidden_(agents) {}

  void hide(AgentId agent) { hidden_[agent] = true; }
  [[nodiscard]] bool hides(AgentId agent) const { return hidden_[agent]; }

  /// For a layer that holds nothing any more.
  void start_afresh(std::span<const AgentId> hidden) {
    for (const AgentId agent : hidden) hidden_[agent] = false;
    last_change_ = 0;
  }

  void replace(AgentId agent, std::span<const Sweep> before, std::span<const Sweep> after) {
    for_each_difference(before, after, [&](const Sweep& sweep, int change) {
      change > 0 ? insert(sweep, agent) : erase(sweep, agent);
    });
  }

  void insert(const Sweep& sweep, AgentId agent) {
    Buffer<Hold>& holds = lists_[sweep.cell];
    const Hold* after = std::partition_point(
        holds.begin(), holds.end(), [&](const Hold& hold) { return hold.begin <= sweep.begin; });
    const std::size_t before = holds.bytes();
    mend_reach(holds, holds.insert(after, {sweep.begin, sweep.end, -1, agent}));
    hold_bytes_ += holds.bytes() - before;
    last_change_ = std::max(last_change_, sweep.end == forever ? sweep.begin : sweep.end);
  }

  /// Takes back an earlier `insert`.
  void erase(const Sweep& sweep, AgentId agent) {
    Buffer<Hold>& holds = lists_[sweep.cell];
    Hold* found = std::partition_point(holds.begin(), holds.end(),
                                       [&](const Hold& hold) { return hold.begin < sweep.begin; });
    while (found->agent != agent || found->end != sweep.end) ++found;
    mend_reach(holds, holds.erase(found));
  }

  /// In order of their beginning.
  [[nodiscard]] std::span<const Hold> holds(Cell cell) const {
    const Buffer<Hold>* const list = lists_.find(cell);
    return list != nullptr ? std::span<const Hold>(list->data(), list->size())
                           : std::span<const Hold>();
  }

  /// Visits the holds of a cell that overlap `during`: in each layer, in order, while `visit`
  /// returns true.
  template <class Visit>
  void for_each(Cell cell, Interval during, Visit visit) const {
    for (const HoldIndex* layer = this; layer != nullptr; layer = layer->under_) {
      const std::span<const Hold> list = layer->holds(cell);
      const Hold* hold = list.data();
      const Hold* const end = hold + list.size();
      for (auto count = end - hold; count > linear_scan; count -= count / 2) {
        hold += hold[count / 2 - 1].reach <= during.begin ? count / 2 : 0;
      }
      for (; hold != end && hold->begin < during.end; ++hold) {
        if (hold->end <= during.begin || (layer != this && hidden_[hold->agent])) continue;
        if (!visit(*hold)) break;
      }
    }
  }

  /// Visits each hold that one of `sweeps` meets, with where and when they meet.
  template <class Visit>
  void for_each_overlap(std::span<const Sweep> sweeps, Visit visit) const {
    for (const Sweep& sweep : sweeps) {
      for_each(sweep.cell, {sweep.begin, sweep.end}, [&](const Hold& hold) {
        visit(hold.agent,
              Sweep{sweep.cell, std::max(sweep.begin, hold.begin), std::min(sweep.end, hold.end)});
        return true;
      });
    }
  }

  /// No hold begins or ends after this tick.
  [[nodiscard]] Tick last_change() const {
    return std::max(last_change_, under_ != nullptr ? under_->last_change_ : 0);
  }

  [[nodiscard]] std::size_t bytes() const { return lists_.bytes() + hold_bytes_; }

 private:
  static constexpr std::ptrdiff_t linear_scan = 4;

  static void mend_reach(Buffer<Hold>& holds, Hold* from) {
    Tick reach = from == holds.begin() ? 0 : from[-1].reach;
    for (; from != holds.end(); ++from) {
      reach = std::max(reach, from->end);
      if (from->reach == reach) return;
      from->reach = reach;
    }
  }

  const HoldIndex* under_ = nullptr;
  Buffer<bool> hidden_;  // by agent
  ValueMap<Buffer<Hold>> lists_;
  std::size_t hold_bytes_ = 0;
  Tick last_change_ = 0;
};

}  // namespace mamp::detail
