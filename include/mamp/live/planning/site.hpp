// The regions that are closed, as the searches see them at one time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "mamp/model/closures.hpp"

namespace mamp::detail {

class Site {
 public:
  explicit Site(Budget& lasting) : lasting_(lasting), closures_(lasting) {}

  [[nodiscard]] Budget& lasting() const { return lasting_; }

  std::size_t close(std::vector<Cell> cells, Interval during) {
    regions_.push_back({count_, std::move(cells), during});
    return count_++;
  }

  void open(std::size_t number) {
    for (Region& region : regions_) {
      if (region.number == number) region.during.end = 0;
    }
  }

  /// How many were ever closed.
  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] const Closures& closures() const { return closures_; }

  /// A region is seen once it closes within `sight`, and is a wall while it stays closed for
  /// longer. Returns whether any of that has changed.
  bool update(Tick now, Tick sight) {
    bool changed = false;
    for (Region& region : regions_) {
      const auto [begin, end] = region.during;
      Look look = end > now && begin <= now + sight ? Look::window : Look::open;
      if (begin <= now && end > now + sight) look = Look::wall;
      changed = std::exchange(region.look, look) != look || changed;
    }
    regions_.erase_if([&](const Region& region) { return region.during.end <= now; });
    if (!changed) return false;
    closures_.clear();
    add_all_but_those_on({}, closures_);
    return true;
  }

  /// Of the regions that are seen.
  void add_all_but_those_on(const Place& place, Closures& closures) const {
    for (const auto& [number, cells, during, look] : regions_) {
      if (look == Look::open || any_in(cells, [&](Cell cell) { return place.holds(cell); })) {
        continue;
      }
      for (const Cell cell : cells) {
        closures.add(look == Look::wall ? Sweep{cell, 0, forever}
                                        : Sweep{cell, during.begin, during.end});
      }
    }
    closures.seal();
  }

 private:
  enum class Look : std::uint8_t { open, window, wall };

  struct Region {
    std::size_t number;
    std::vector<Cell> cells;
    Interval during;
    Look look = Look::open;
  };

  Budget& lasting_;
  Buffer<Region> regions_;
  std::size_t count_ = 0;
  Closures closures_;
};

}  // namespace mamp::detail
