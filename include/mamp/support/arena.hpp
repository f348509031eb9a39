// Storage that is handed out piece by piece and freed all at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

/// No destructor runs, so a search with millions of nodes ends at once when told to.
class Arena {
 public:
  /// `large` is for one of the few arenas that often take megabytes. Those come in huge pages, as
  /// touching small ones for the first time can take longer than the search that fills them.
  enum class Size { any, large };

  explicit Arena(Budget& budget, Size size = Size::any)
      : charge_(budget), huge_(size == Size::large && budget.memory_limit() >= ample_memory) {}

  template <class T>
  T* fill(std::size_t count, const T& value) {
    T* first = allocate<T>(count);
    for (std::size_t i = 0; i < count; ++i) new (first + i) T(value);
    return first;
  }

  template <class T>
  T& make(const T& value) {
    return *new (allocate<T>(1)) T(value);
  }

  template <class Values>
  auto copy(const Values& values) {
    using T = std::remove_cvref_t<decltype(*values.data())>;
    T* first = allocate<T>(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) new (first + i) T(values[i]);
    return std::span<const T>(first, values.size());
  }

  /// Room for values that are yet to be written.
  template <class T>
  T* allocate(std::size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignment);
    const std::size_t size = (count * sizeof(T) + alignment - 1) / alignment * alignment;
    return static_cast<T*>(take(size));
  }

  [[nodiscard]] std::size_t bytes() const { return total_; }

  /// Forgets all contents and keeps the memory.
  void clear() {
    next_ = 0;
    free_ = 0;
  }

 private:
  static constexpr std::size_t alignment = 8;
  static constexpr std::size_t ample_memory = 128 * Block::huge_page;
  static constexpr std::size_t small_total = std::size_t{1} << 18;
  static constexpr std::size_t smallest_chunk = std::size_t{1} << 12;

  [[gnu::noinline]] void* take(std::size_t size) {
    while (free_ < size) open_chunk(size);
    free_ -= size;
    return std::exchange(unused_, unused_ + size);
  }

  /// Each new chunk adds an eighth, so little is held that is not used.
  void open_chunk(std::size_t needed) {
    if (next_ == chunks_.size()) {
      std::size_t size = std::max({needed, smallest_chunk, total_ / 8});
      const bool huge = huge_ && total_ + size > small_total;
      if (huge) size = (size + Block::huge_page - 1) / Block::huge_page * Block::huge_page;
      charge_.add(size);
      total_ += size;
      Block chunk;
      huge ? chunk.take_huge_pages(size) : chunk.grow(size);
      chunks_.push_back(std::move(chunk));
    }
    unused_ = static_cast<std::byte*>(chunks_[next_].data());
    free_ = chunks_[next_++].size();
  }

  Charge charge_;
  bool huge_;
  Buffer<Block> chunks_;
  std::size_t next_ = 0;
  std::size_t total_ = 0;
  std::byte* unused_ = nullptr;
  std::size_t free_ = 0;  // bytes from there on
};

}  // namespace mamp::detail
