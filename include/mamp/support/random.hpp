// Random choices that are the same on every standard library (SplitMix64).
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace mamp::detail {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// From 0 to `count - 1`.
  template <class Integer>
  Integer below(Integer count) {
    state_ += 0x9e3779b97f4a7c15U;
    std::uint64_t bits = (state_ ^ state_ >> 30U) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
    return static_cast<Integer>((bits ^ bits >> 31U) % static_cast<std::uint64_t>(count));
  }

  template <class Items>
  const auto& among(const Items& items) {
    return items[below(items.size())];
  }

  template <class Iterator>
  void shuffle(Iterator first, Iterator last) {
    for (auto count = last - first; count > 1; --count) {
      std::swap(first[count - 1], first[below(count)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace mamp::detail
