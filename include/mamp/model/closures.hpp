// The blocked windows of one solve. All its searches read this one copy.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/cell.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

class Closures {
 public:
  explicit Closures(Budget& budget) : poll_(budget), charge_(budget) {}

  /// Windows come in any order, and may overlap. Call `seal` after the last, before any query.
  void add(const Sweep& window) {
    poll_();
    if (window.begin == 0 && window.end == forever) return add_wall(window.cell);
    charge(windows_.size() + 1);
    windows_.push_back(window);
  }

  void seal() {
    coalesce(windows_, [&](const Sweep& a, const Sweep& b) {
      poll_();
      return precedes(a, b);
    });
    windows_.erase_if([&](const Sweep& window) {
      poll_();
      if (window.begin == 0 && window.end == forever) add_wall(window.cell);
      return numbers_.get(window.cell) == wall;
    });
    ends_.resize(1);
    for (std::size_t i = 0; i < windows_.size(); ++i) {
      poll_();
      const auto [cell, begin, end] = windows_[i];
      last_change_ = std::max(last_change_, end == forever ? begin : end);
      if (i + 1 < windows_.size() && windows_[i + 1].cell == cell) continue;
      numbers_[cell] = static_cast<std::uint32_t>(ends_.size());
      ends_.push_back(i + 1);
      charge(windows_.size());
    }
    if (std::is_sorted(walls_.begin(), walls_.end())) return;
    large_sort(walls_.begin(), walls_.end(), [&](Cell a, Cell b) {
      poll_();
      return a < b;
    });
  }

  void clear() {
    windows_.clear();
    walls_.clear();
    numbers_ = {};
    last_change_ = 0;
  }

  [[nodiscard]] bool empty() const { return windows_.empty() && walls_.empty(); }

  /// The cells that are never open. Sorted.
  [[nodiscard]] std::span<const Cell> walls() const { return walls_; }

  /// Those of all other cells, sorted by cell and time. None overlap or touch.
  [[nodiscard]] std::span<const Sweep> windows() const { return windows_; }

  /// Whether any cell is closed at one time and open at another.
  [[nodiscard]] bool timed() const { return !windows_.empty(); }

  /// No window begins or ends after this tick.
  [[nodiscard]] Tick last_change() const { return last_change_; }

  /// A cell's windows that end after `tick`, in order. Only their times mean anything.
  [[nodiscard]] std::span<const Sweep> after(Cell cell, Tick tick) const {
    const std::uint32_t number = numbers_.get(cell);
    if (number == 0) return {};
    if (number == wall) return {&always, 1};
    Sweep* const end = windows_.data() + ends_[number];
    return {std::partition_point(windows_.data() + ends_[number - 1], end,
                                 [&](const Sweep& window) { return window.end <= tick; }),
            end};
  }

  /// The end of the first window that `held` meets; 0 if it meets none.
  [[nodiscard]] Tick met_until(const Sweep& held) const {
    const std::span<const Sweep> later = after(held.cell, held.begin);
    return !later.empty() && later.front().begin < held.end ? later.front().end : 0;
  }

  /// From when a place stays open; `forever` if it never does.
  [[nodiscard, gnu::noinline]] Tick open_from(const Place& place) const {
    Tick from = 0;
    for (const Cell cell : place.cells) {
      const std::span<const Sweep> later = after(place.base + cell, from);
      if (!later.empty()) from = later.back().end;
    }
    return from;
  }

  /// The first time from `ready` on at which a motion meets no window; `forever` if there is none
  /// before `limit`.
  [[nodiscard, gnu::noinline]] Tick first_departure(const Arc& arc, Tick ready, Tick margin,
                                                    Poll& poll, Tick limit = forever) const {
    for (Tick tried = -1; tried < ready;) {
      tried = ready;
      for (const auto& [cell, begin, end] : arc.sweeps) {
        const Tick until = met_until({arc.base + cell, ready + begin, ready + end + margin});
        if (until == forever || (until > 0 && until - begin >= limit)) return forever;
        ready = std::max(ready, until - begin);
      }
      poll(arc.sweeps.size());
    }
    return ready;
  }

 private:
  static constexpr std::uint32_t wall = ~std::uint32_t{0};  // as the number of a cell
  static constexpr Sweep always{0, 0, forever};

  void add_wall(Cell cell) {
    if (std::exchange(numbers_[cell], wall) == wall) return;
    walls_.push_back(cell);
    charge(windows_.size());
  }

  /// Before there are this many windows. Their array doubles when it is full.
  void charge(std::size_t windows) {
    const std::size_t held =
        windows_.bytes() * (windows * sizeof(Sweep) > windows_.bytes() ? 2 : 1);
    charge_.raise_to(held + numbers_.bytes() + ends_.bytes() + walls_.bytes());
  }

  Poll poll_;
  Charge charge_;
  Buffer<Sweep> windows_;
  NumberMap numbers_;            // of the cells that have windows, from 1
  Buffer<std::size_t> ends_{0};  // by that number: where its windows end
  Buffer<Cell> walls_;
  Tick last_change_ = 0;
};

}  // namespace mamp::detail
