// A binary heap of the least element that keeps its memory when cleared, and can be reordered.
#pragma once

#include <algorithm>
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
    std::push_heap(items_.begin(), items_.end(), Later{});
  }

  /// Lets `change` alter every item, order included.
  template <class Change>
  void change_all(Change change) {
    for (T& item : items_) change(item);
    std::make_heap(items_.begin(), items_.end(), Later{});
  }

  T pop() {
    std::pop_heap(items_.begin(), items_.end(), Later{});
    const T item = items_.back();
    items_.pop_back();
    return item;
  }

 private:
  struct Later {
    bool operator()(const T& a, const T& b) const { return b < a; }
  };

  Buffer<T> items_;
};

}  // namespace mamp::detail
