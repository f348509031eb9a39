// Sorting. Each use of std::sort is some thirty functions for every user's build to compile.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

/// Shell's sort, for ranges that are short or seldom sorted.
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

/// Quicksort, for long ranges. It leaves short pieces, and those that split badly, to `small_sort`.
template <class T, class Less>
[[gnu::noinline]] void large_sort(T* first, T* last, Less less, int splits = 48) {
  for (; last - first > 16 && splits > 0; --splits) {
    T* const middle = first + (last - first) / 2;
    if (less(*middle, *first)) std::swap(*middle, *first);
    if (less(last[-1], *middle)) std::swap(last[-1], *middle);
    if (less(*middle, *first)) std::swap(*middle, *first);
    const T pivot = *middle;
    T* low = first;
    for (T* high = last - 1;; std::swap(*low, *high)) {
      while (less(*++low, pivot)) continue;
      while (less(pivot, *--high)) continue;
      if (low >= high) break;
    }
    large_sort(low, last, less, splits - 1);
    last = low;
  }
  small_sort(first, last, less);
}

template <class T>
void sort_unique(Buffer<T>& values) {
  large_sort(values.begin(), values.end(), [](const T& a, const T& b) { return a < b; });
  values.truncate(
      static_cast<std::size_t>(std::unique(values.begin(), values.end()) - values.begin()));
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
