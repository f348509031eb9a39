// A number for each state, using memory only for the parts of the graph that are touched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "mamp/support/arena.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

template <class Value>
class StateTable {
 public:
  /// What every state starts with.
  static constexpr Value blank = std::numeric_limits<Value>::max();

  explicit StateTable(Budget& budget) : arena_(budget), charge_(budget) {}

  [[nodiscard]] Value get(std::uint32_t state) const {
    const std::size_t page = state / page_size;
    return page < pages_.size() && pages_[page] != nullptr ? pages_[page][state % page_size]
                                                           : blank;
  }

  Value& operator[](std::uint32_t state) {
    const std::size_t page = state / page_size;
    if (page >= pages_.size() || pages_[page] == nullptr) [[unlikely]] {
      add(page);
    }
    return pages_[page][state % page_size];
  }

  [[nodiscard]] std::size_t bytes() const { return arena_.bytes() + pages_.bytes(); }

  /// Visits the states whose value is not blank.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t page = 0; page < pages_.size(); ++page) {
      if (pages_[page] == nullptr) continue;
      for (std::size_t i = 0; i < page_size; ++i) {
        const Value value = pages_[page][i];
        if (value != blank) visit(static_cast<std::uint32_t>(page * page_size + i), value);
      }
    }
  }

 private:
  static constexpr std::size_t page_size = 256;

  [[gnu::noinline]] void add(std::size_t page) {
    if (page >= pages_.size()) {
      pages_.resize(page + 1);
      charge_.raise_to(pages_.bytes());
    }
    pages_[page] = arena_.fill(page_size, blank);
  }

  Arena arena_;
  Charge charge_;
  Buffer<Value*> pages_;
};

}  // namespace mamp::detail
