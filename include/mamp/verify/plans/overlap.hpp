// The earliest tick at which two users hold one cell.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

struct Overlap {
  Cell cell = 0;
  Tick time = 0;
  std::size_t first = 0;
  std::size_t second = 0;

  [[nodiscard]] bool found() const { return first != second; }
};

class CellUses {
 public:
  explicit CellUses(std::size_t users) : uses_(users) {}

  /// Users come in the order of their numbers, each with all its uses.
  void add(std::size_t user, const Sweep& held) {
    std::uint32_t& number = numbers_[held.cell];
    if (number == 0) {
      tallies_.push_back({held.cell, user});
      number = static_cast<std::uint32_t>(tallies_.size());
    }
    Tally& tally = tallies_[number - 1];
    ++tally.uses;
    tally.shared = user != tally.first_user;
    uses_[user].push_back({{held.begin, held.end}, static_cast<std::uint32_t>(user), number - 1});
  }

  /// Only the cells that several use are looked into, the lowest first on a tie.
  Overlap first_overlap() {
    std::size_t total = 0;
    for (Tally& tally : tallies_) {
      tally.end = total;
      if (tally.shared) total += tally.uses;
    }
    Buffer<Use> by_cell(total);
    for (const Buffer<Use>& own : uses_) {
      for (const Use& use : own) {
        if (Tally& tally = tallies_[use.tally]; tally.shared) by_cell[tally.end++] = use;
      }
    }
    Overlap first;
    for (const Tally& tally : tallies_) {
      if (!tally.shared) continue;
      Use* const end = by_cell.data() + tally.end;
      const Overlap own = first_in(tally.cell, end - tally.uses, end);
      if (!own.found()) continue;
      if (!first.found() ||
          (own.time != first.time ? own.time < first.time : own.cell < first.cell)) {
        first = own;
      }
    }
    return first;
  }

 private:
  struct Use {
    Interval during;
    std::uint32_t user = 0;
    std::uint32_t tally = 0;
  };

  struct Tally {
    Cell cell = 0;
    std::size_t first_user = 0;
    std::size_t uses = 0;
    std::size_t end = 0;  // of those in `by_cell` so far
    bool shared = false;
  };

  /// Among the uses of one cell, which it sorts.
  static Overlap first_in(Cell cell, Use* begin, Use* end) {
    std::sort(begin, end, [](const Use& a, const Use& b) {
      return a.during.begin != b.during.begin ? a.during.begin < b.during.begin : a.user < b.user;
    });
    // Up to the first overlap there is one user at a time, so the use that ends last is enough.
    const Use* longest = begin;
    for (const Use* use = begin; use != end; ++use) {
      if (use->user != longest->user && use->during.begin < longest->during.end) {
        return {cell, use->during.begin, std::min(longest->user, use->user),
                std::max(longest->user, use->user)};
      }
      if (use->during.end > longest->during.end) longest = use;
    }
    return {};
  }

  NumberMap numbers_;  // 1 + a cell's place in `tallies_`
  Buffer<Tally> tallies_;
  std::vector<Buffer<Use>> uses_;  // by user
};

}  // namespace mamp::detail
