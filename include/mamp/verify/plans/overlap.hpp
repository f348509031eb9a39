// The earliest tick at which two users hold one cell.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

struct Overlap {
  Sweep where;
  std::size_t first;
  std::size_t second;
};

struct Use {
  Interval during;
  std::size_t user = 0;
};

/// Among the uses of one cell, which it sorts.
inline std::optional<Overlap> first_overlap_in(Cell cell, std::span<Use> uses) {
  std::sort(uses.begin(), uses.end(), [](const Use& a, const Use& b) {
    return std::tie(a.during.begin, a.user) < std::tie(b.during.begin, b.user);
  });
  // Up to the first overlap there is one user at a time, so the use that ends last is enough.
  Use longest = uses.front();
  for (const Use& use : uses) {
    const auto [begin, end] = use.during;
    if (use.user != longest.user && begin < longest.during.end) {
      return Overlap{
          {cell, begin, end}, std::min(longest.user, use.user), std::max(longest.user, use.user)};
    }
    if (end > longest.during.end) longest = use;
  }
  return {};
}

/// `held` is by user. Only the cells that several use are looked into, the lowest first on a tie.
inline std::optional<Overlap> first_overlap(const std::vector<std::vector<Sweep>>& held) {
  struct Tally {
    Cell cell;
    std::size_t first_user;
    std::size_t uses = 0;
    std::size_t end = 0;  // of those in `uses` so far
    bool shared = false;
  };
  NumberMap numbers;  // 1 + a cell's place in `tallies`
  std::vector<Tally> tallies;
  for (std::size_t user = 0; user < held.size(); ++user) {
    for (const Sweep& sweep : held[user]) {
      std::uint32_t& number = numbers[sweep.cell];
      if (number == 0) {
        tallies.push_back({sweep.cell, user});
        number = static_cast<std::uint32_t>(tallies.size());
      }
      Tally& tally = tallies[number - 1];
      ++tally.uses;
      tally.shared = user != tally.first_user;
    }
  }
  std::size_t total = 0;
  for (Tally& tally : tallies) {
    if (tally.shared) tally.end = std::exchange(total, total + tally.uses);
  }
  std::vector<Use> uses(total);
  for (std::size_t user = 0; user < held.size(); ++user) {
    for (const auto& [cell, begin, end] : held[user]) {
      Tally& tally = tallies[numbers.get(cell) - 1];
      if (tally.shared) uses[tally.end++] = {{begin, end}, user};
    }
  }
  std::optional<Overlap> first;
  const auto order = [](const Overlap& of) { return std::pair(of.where.begin, of.where.cell); };
  for (const Tally& tally : tallies) {
    if (!tally.shared) continue;
    const std::optional<Overlap> found =
        first_overlap_in(tally.cell, std::span(uses).subspan(tally.end - tally.uses, tally.uses));
    if (found && (!first || order(*found) < order(*first))) first = found;
  }
  return first;
}

}  // namespace mamp::detail
