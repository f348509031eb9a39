// Who holds each cell when, as flat sorted arrays: the form that SCIPP reads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "mamp/model/buffer.hpp"
#include "mamp/model/cell.hpp"
#include "mamp/search/id_map.hpp"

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
    Buffer<Hold>& holds = lists_[slot(sweep.cell)];
    Hold* found = std::partition_point(holds.begin(), holds.end(),
                                       [&](const Hold& hold) { return hold.begin < sweep.begin; });
    while (found->agent != agent || found->end != sweep.end) ++found;
    mend_reach(holds, holds.erase(found));
  }

  /// In order of their beginning.
  [[nodiscard]] std::span<const Hold> holds(Cell cell) const { return lists_[slot(cell)]; }

  /// Visits the holds of a cell that overlap `during`, in order, while `visit` returns true.
  template <class Visit>
  void for_each(Cell cell, Interval during, Visit visit) const {
    const std::uint32_t list = slot(cell);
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

  /// No hold begins or ends after this tick.
  [[nodiscard]] Tick last_change() const { return last_change_; }

  [[nodiscard]] std::size_t bytes() const {
    return pages_.bytes() + dense_.bytes() + hold_bytes_ + sparse_ids_.bytes() + sparse_.bytes() +
           lists_.capacity() * sizeof(Buffer<Hold>);
  }

 private:
  static constexpr std::uint64_t dense_cells = std::uint64_t{1} << 26;
  static constexpr std::uint32_t page_size = 1024;
  static constexpr std::ptrdiff_t linear_scan = 4;

  [[nodiscard]] std::uint32_t slot(Cell cell) const {
    const auto number = static_cast<std::uint64_t>(cell);
    if (number / page_size < pages_.size())
      return dense_[pages_[number / page_size] + number % page_size];
    if (number < dense_cells) return 0;
    return sparse_[sparse_ids_.find(number)];
  }

  std::uint32_t& dense_slot(std::uint64_t number) {
    if (number / page_size >= pages_.size()) pages_.resize(number / page_size + 1);
    std::uint32_t& page = pages_[number / page_size];
    if (page == 0) {
      dense_.resize(dense_.size() + page_size);
      page = static_cast<std::uint32_t>(dense_.size()) - page_size;
    }
    return dense_[page + number % page_size];
  }

  std::uint32_t& sparse_slot(std::uint64_t number) {
    if (sparse_ids_.insert(number)) sparse_.push_back(0);
    return sparse_[sparse_ids_.find(number)];
  }

  std::uint32_t claim(Cell cell) {
    const auto number = static_cast<std::uint64_t>(cell);
    std::uint32_t& list = number < dense_cells ? dense_slot(number) : sparse_slot(number);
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
  Buffer<std::uint32_t> pages_;         // where in dense_ each begins; 0 is a page that stays blank
  Buffer<std::uint32_t> dense_ = Buffer<std::uint32_t>(page_size);
  IdMap sparse_ids_;
  Buffer<std::uint32_t> sparse_{0};
  std::size_t hold_bytes_ = 0;
  Tick last_change_ = 0;
};

}  // namespace mamp::detail
