// Finds the number of a thing by its hash. The things are kept elsewhere, and numbered from 0.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mamp/model/budget.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// Open addressing: a node-based table of millions of things would take a second to free.
class HashIndex {
 public:
  static constexpr std::uint32_t blank = ~std::uint32_t{0};

  explicit HashIndex(Budget& budget) : poll_(budget), charge_(budget) {}

  /// For one more than the `count` things so far. `hash_of` takes a number.
  template <class HashOf>
  void make_room(std::size_t count, HashOf hash_of) {
    if (2 * count < slots_.size()) return;
    const std::size_t size = std::max<std::size_t>(2 * slots_.size(), 64);
    charge_.raise_to(2 * size * sizeof(std::uint32_t));
    Buffer<std::uint32_t> larger;
    larger.resize(size, blank);
    for (std::uint32_t number = 0; number < count; ++number) {
      poll_();
      probe(larger, hash_of(number), [](std::uint32_t /*other*/) { return false; }) = number;
    }
    slots_ = std::move(larger);
  }

  /// The number that `is_same` accepts, or else a blank for the caller to fill.
  template <class IsSame>
  std::uint32_t& slot(std::uint64_t hash, IsSame is_same) {
    return probe(slots_, hash, is_same);
  }

 private:
  template <class IsSame>
  static std::uint32_t& probe(Buffer<std::uint32_t>& slots, std::uint64_t hash, IsSame is_same) {
    for (std::size_t i = scrambled(hash);; ++i) {
      std::uint32_t& known = slots[i & (slots.size() - 1)];
      if (known == blank || is_same(known)) return known;
    }
  }

  Poll poll_;
  Charge charge_;
  Buffer<std::uint32_t> slots_;
};

}  // namespace mamp::detail
