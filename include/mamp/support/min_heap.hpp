// A binary heap of the least element that keeps its memory when cleared, and can be reordered.
#pragma once

#include <cstddef>

#include "mamp/support/buffer.hpp"

namespace mamp::detail {

template <class T>
class MinHeap {
 public:
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] const T& top() const { return items_.front(); }
  [[nodiscard]] std::size_t bytes() const { return items_.bytes(); }
  void clear() { items_.clear(); }

  void push(const T& item) {
    items_.push_back(item);
    rise(items_.size() - 1, item);
  }

  /// Lets `change` alter every item, order included.
  template <class Change>
  void change_all(Change change) {
    for (std::size_t i = 0; i < items_.size(); ++i) {
      change(items_[i]);
      rise(i, items_[i]);
    }
  }

  /// The gap sinks to the bottom by arithmetic: which child is less is as good as random.
  T pop() {
    const T least = items_.front();
    const T last = items_.back();
    items_.pop_back();
    T* const items = items_.data();
    std::size_t gap = 0;
    for (std::size_t child = 1, size = items_.size(); child < size; child = 2 * gap + 1) {
      child += items[child + 1] < items[child] ? 1U : 0U;  // may be `last`, which is still there
      items[gap] = items[child];
      gap = child;
    }
    rise(gap, last);
    return least;
  }

 private:
  void rise(std::size_t gap, T item) {
    T* const items = items_.data();
    for (; gap > 0 && item < items[(gap - 1) / 2]; gap = (gap - 1) / 2) {
      items[gap] = items[(gap - 1) / 2];
    }
    items[gap] = item;
  }

  Buffer<T> items_;
};

}  // namespace mamp::detail
