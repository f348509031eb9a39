// A small number for each 64-bit key: an array in pages for low keys, and a hash table for the
// rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// Every key starts with 0.
class NumberMap {
 public:
  [[nodiscard]] std::uint32_t get(std::int64_t key) const {
    const auto number = static_cast<std::uint64_t>(key);
    if (number / page_size < pages_.size()) {
      return dense_[pages_[number / page_size] + number % page_size];
    }
    return number < dense_keys ? 0 : sparse_value(number);
  }

  std::uint32_t& operator[](std::int64_t key) {
    const auto number = static_cast<std::uint64_t>(key);
    return number < dense_keys ? dense_slot(number) : sparse_slot(number);
  }

  [[nodiscard]] std::size_t bytes() const {
    return pages_.bytes() + dense_.bytes() + sparse_ids_.bytes() + sparse_.bytes();
  }

 private:
  static constexpr std::uint64_t dense_keys = std::uint64_t{1} << 24;
  static constexpr std::uint32_t page_size = 128;  // a lane may cross a page in a few cells

  std::uint32_t& dense_slot(std::uint64_t number) {
    const std::uint64_t page = number / page_size;
    if (page >= pages_.size() || pages_[page] == 0) add_page(page);
    return dense_[pages_[page] + number % page_size];
  }

  [[gnu::noinline]] void add_page(std::uint64_t page) {
    if (page >= pages_.size()) pages_.resize(page + 1);
    dense_.resize(std::max<std::size_t>(dense_.size(), page_size) + page_size);
    pages_[page] = static_cast<std::uint32_t>(dense_.size()) - page_size;
  }

  [[nodiscard, gnu::noinline, gnu::pure]] std::uint32_t sparse_value(std::uint64_t number) const {
    const std::uint32_t id = sparse_ids_.find(number);
    return id == 0 ? 0 : sparse_[id - 1];
  }

  [[gnu::noinline]] std::uint32_t& sparse_slot(std::uint64_t number) {
    if (sparse_ids_.insert(number)) sparse_.push_back(0);
    return sparse_[sparse_ids_.find(number) - 1];
  }

  Buffer<std::uint32_t> pages_;  // where in dense_ each begins; 0 is a page that stays blank
  Buffer<std::uint32_t> dense_;
  IdMap sparse_ids_;
  Buffer<std::uint32_t> sparse_;  // by number there, less 1
};

/// A value for each 64-bit key that has been written.
template <class Value>
class ValueMap {
 public:
  /// Null if there is none.
  [[nodiscard]] Value* find(std::int64_t key) const {
    const std::uint32_t number = numbers_.get(key);
    return number == 0 ? nullptr : &values_[number - 1];
  }

  /// A new one if there is none.
  [[nodiscard]] Value get(std::int64_t key) const {
    const Value* const value = find(key);
    return value != nullptr ? *value : Value();
  }

  /// Valid until another key is first written.
  Value& operator[](std::int64_t key) {
    std::uint32_t& number = numbers_[key];
    if (number == 0) {
      values_.resize(size() + 1);
      number = static_cast<std::uint32_t>(size());
    }
    return values_[number - 1];
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] std::size_t bytes() const { return numbers_.bytes() + values_.bytes(); }

 private:
  NumberMap numbers_;
  Buffer<Value> values_;
};

}  // namespace mamp::detail
