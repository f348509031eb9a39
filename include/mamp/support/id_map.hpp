// A hash table from 64-bit keys to small numbers, with no node for each entry to allocate or free.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "mamp/support/buffer.hpp"

namespace mamp::detail {

/// Spreads keys that differ in few bits, as counters and pointers do.
inline std::size_t scrambled(std::uint64_t key) {
  return static_cast<std::size_t>((key ^ key >> 32U) * 0x9e3779b97f4a7c15U >> 32U);
}

inline std::uint64_t key_of(const void* object) { return reinterpret_cast<std::uintptr_t>(object); }

/// Numbers keys from 1, in the order in which they are added.
class IdMap {
 public:
  /// 0 if the key is not there.
  [[nodiscard]] std::uint32_t find(std::uint64_t key) const {
    return slots_.empty() ? 0 : slot(key).id;
  }

  std::uint32_t add(std::uint64_t key) {
    if (2 * size() >= slots_.size()) grow();
    Slot& found = slot(key);
    if (found.id == 0) found = {key, ++size_};
    return found.id;
  }

  /// For things that only have a hash: the number of the one that `is_same` accepts by its number,
  /// or else a new one.
  template <class IsSame>
  std::uint32_t add(std::uint64_t hash, IsSame is_same) {
    while (find(hash) > 0 && !is_same(find(hash))) ++hash;
    return add(hash);
  }

  /// Whether the key is new.
  bool insert(std::uint64_t key) {
    const std::uint32_t before = size_;
    return add(key) > before;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return slots_.bytes(); }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t id = 0;
  };

  [[nodiscard]] Slot& slot(std::uint64_t key) const {
    for (std::size_t i = scrambled(key);; ++i) {
      Slot& found = slots_[i & (slots_.size() - 1)];
      if (found.id == 0 || found.key == key) return found;
    }
  }

  [[gnu::noinline]] void grow() {
    const Buffer<Slot> old =
        std::exchange(slots_, Buffer<Slot>(slots_.empty() ? 16 : 2 * slots_.size()));
    for (const Slot& entry : old) {
      if (entry.id != 0) slot(entry.key) = entry;
    }
  }

  Buffer<Slot> slots_;
  std::uint32_t size_ = 0;
};

}  // namespace mamp::detail
