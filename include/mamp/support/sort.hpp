// Shell's sort, for ranges that are short or seldom sorted. Each use of std::sort is some thirty
// functions for every user's build to compile.
#pragma once

#include <cstddef>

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

}  // namespace mamp::detail
