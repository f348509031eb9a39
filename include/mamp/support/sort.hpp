// Shell's sort, for ranges that are short or seldom sorted. Each use of std::sort is some thirty
// functions for every user's build to compile.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

template <class T, class Less>
void small_sort(T* first, T* last, Less less) {
  const std::ptrdiff_t size = last - first;
  std::ptrdiff_t gap = 1;
  while (gap < size / 9) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (std::ptrdiff_t i = gap; i < size; ++i) {
      const T value = first[i];
      std::ptrdiff_t at = i;
      for (; at >= gap && less(value, first[at - gap]); at -= gap) first[at] = first[at - gap];
      first[at] = value;
    }
  }
}

template <class T>
void small_sort(T* first, T* last) {
  small_sort(first, last, [](const T& a, const T& b) { return a < b; });
}

/// The numbers below `count` by rising `key`, which is asked once for each. Equals keep their
/// order.
inline Buffer<std::uint32_t> order_by(std::size_t count,
                                      FunctionRef<std::int64_t(std::uint32_t)> key) {
  Buffer<std::uint32_t> order;
  Buffer<std::int64_t> keys;
  for (std::uint32_t i = 0; i < count; ++i) keys.push_back(key(order.push_back(i)));
  small_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return keys[a] != keys[b] ? keys[a] < keys[b] : a < b;
  });
  return order;
}

}  // namespace mamp::detail
