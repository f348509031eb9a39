// A small number for each 64-bit key: an array in pages for low keys, and a hash table for the
// rest.
#pragma once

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
    return number < dense_keys ? 0 : sparse_[sparse_ids_.find(number)];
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
    if (number / page_size >= pages_.size()) pages_.resize(number / page_size + 1);
    std::uint32_t& page = pages_[number / page_size];
    if (page == 0) {
      dense_.resize(dense_.size() + page_size);
      page = static_cast<std::uint32_t>(dense_.size()) - page_size;
    }
    return dense_[page + number % page_size];
  }

  std::uint32_t& sparse_slot(std::uint64_t number) {
    if (sparse_ids_.insert(number)) sparse_.push_back(0);
    return sparse_[sparse_ids_.find(number)];
  }

  Buffer<std::uint32_t> pages_;  // where in dense_ each begins; 0 is a page that stays blank
  Buffer<std::uint32_t> dense_ = Buffer<std::uint32_t>(page_size);
  IdMap sparse_ids_;
  Buffer<std::uint32_t> sparse_{0};
};

}  // namespace mamp::detail
