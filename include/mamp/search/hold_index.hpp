// Who holds each cell when, as flat sorted arrays: the form that SCIPP reads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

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

class HoldIndex {
 public:
  void insert(const Sweep& sweep, AgentId agent) {
    Buffer<Hold>& holds = lists_[claim(sweep.cell)];
    const Hold* after = std::partition_point(
        holds.begin(), holds.end(), [&](const Hold& hold) { return hold.begin <= sweep.begin; });
    const std::size_t before = holds.bytes();
    mend_reach(holds, holds.insert(after, {sweep.begin, sweep.end, -1, agent}));
    hold_bytes_ += holds.bytes() - before;
    last_change_ = std::max(last_change_, sweep.end == forever ? sweep.begin : sweep.end);
  }

  /// Takes back an earlier `insert`.
  void erase(const Sweep& sweep, AgentId agent) {
    Buffer<Hold>& holds = lists_[slots_.get(sweep.cell)];
    Hold* found = std::partition_point(holds.begin(), holds.end(),
                                       [&](const Hold& hold) { return hold.begin < sweep.begin; });
    while (found->agent != agent || found->end != sweep.end) ++found;
    mend_reach(holds, holds.erase(found));
  }

  /// In order of their beginning.
  [[nodiscard]] std::span<const Hold> holds(Cell cell) const { return lists_[slots_.get(cell)]; }

  /// Visits the holds of a cell that overlap `during`, in order, while `visit` returns true.
  template <class Visit>
  void for_each(Cell cell, Interval during, Visit visit) const {
    const std::uint32_t list = slots_.get(cell);
    if (list == 0) return;
    const Hold* hold = lists_[list].data();
    const Hold* const end = hold + lists_[list].size();
    for (auto count = end - hold; count > linear_scan; count -= count / 2) {
      hold += hold[count / 2 - 1].reach <= during.begin ? count / 2 : 0;
    }
    for (; hold != end && hold->begin < during.end; ++hold) {
      if (hold->end > during.begin && !visit(*hold)) return;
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
  [[nodiscard]] Tick last_change() const { return last_change_; }

  [[nodiscard]] std::size_t bytes() const {
    return slots_.bytes() + hold_bytes_ + lists_.capacity() * sizeof(Buffer<Hold>);
  }

 private:
  static constexpr std::ptrdiff_t linear_scan = 4;

  std::uint32_t claim(Cell cell) {
    std::uint32_t& list = slots_[cell];
    if (list == 0) {
      lists_.emplace_back();
      list = static_cast<std::uint32_t>(lists_.size() - 1);
    }
    return list;
  }

  static void mend_reach(Buffer<Hold>& holds, Hold* from) {
    Tick reach = from == holds.begin() ? 0 : from[-1].reach;
    for (; from != holds.end(); ++from) {
      reach = std::max(reach, from->end);
      if (from->reach == reach) return;
      from->reach = reach;
    }
  }

  std::vector<Buffer<Hold>> lists_{1};  // list 0 stays empty, for cells never held
  NumberMap slots_;
  std::size_t hold_bytes_ = 0;
  Tick last_change_ = 0;
};

}  // namespace mamp::detail
