// The part of std::vector that the searches need.
//
// They keep some hundred kinds of value in arrays. As std::vectors, those are thousands of small
// functions that every user's build must compile.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <iterator>
#include <new>
#include <type_traits>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace mamp::detail {

/// A block of memory that keeps its contents as it grows.
class Block {
 public:
  Block() = default;
  Block(Block&& other) noexcept : data_(other.data_), size_(other.size_) {
    other.data_ = nullptr;
    other.size_ = 0;
  }
  ~Block() { std::free(data_); }

  Block& operator=(Block&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[gnu::noinline]] void grow(std::size_t least) {
    const std::size_t size = least > 2 * size_ ? least : 2 * size_;
    void* const data = std::realloc(data_, size);
    if (data == nullptr) throw std::bad_alloc();
    data_ = data;
    size_ = size;
  }

  static constexpr std::size_t huge_page = std::size_t{1} << 21;

  /// For an empty block. `size` is a multiple of `huge_page`.
  void take_huge_pages(std::size_t size) {
#ifdef MADV_HUGEPAGE
    if (posix_memalign(&data_, huge_page, size) != 0) throw std::bad_alloc();
    madvise(data_, size, MADV_HUGEPAGE);  // a hint, which may be refused
    size_ = size;
#else
    grow(size);
#endif
  }

 private:
  void* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Such values are moved as bytes, by code that all their types share.
template <class T>
concept Plain = std::is_trivially_copy_constructible_v<T>;  // which includes its destruction

/// What all Buffers share.
class Extent {
 public:
  Extent() = default;
  Extent(Extent&& other) noexcept : block_(std::move(other.block_)), size_(other.size_) {
    other.size_ = 0;
  }
  Extent& operator=(Extent&&) = delete;
  ~Extent() = default;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return block_.size(); }

 protected:
  void take_from(Extent& other) noexcept {
    block_ = std::move(other.block_);
    size_ = std::exchange(other.size_, 0);
  }

  [[gnu::noinline]] void append_bytes(const void* values, std::size_t count, std::size_t each) {
    if (count == 0) return;
    if ((size_ + count) * each > block_.size()) block_.grow((size_ + count) * each);
    std::memcpy(static_cast<char*>(block_.data()) + size_ * each, values, count * each);
    size_ += count;
  }

  Block block_;
  std::size_t size_ = 0;
};

template <class T>
class Buffer : public Extent {
 public:
  Buffer() = default;
  Buffer(std::initializer_list<T> values) { append(values); }
  Buffer(const Buffer& other) : Buffer() { append(other); }
  Buffer(Buffer&& other) noexcept = default;

  ~Buffer() {
    if constexpr (!Plain<T>) destroy_from(0);
  }

  /// It delegates so that the values are destroyed if one of them throws.
  [[gnu::noinline]] explicit Buffer(std::size_t size) : Buffer() {
    if (size > 0) block_.grow(size * value_size);
    for (; size_ < size; ++size_) new (data() + size_) T();
  }

  Buffer& operator=(const Buffer& other) {
    if (this != &other) assign(other);
    return *this;
  }

  Buffer& operator=(Buffer&& other) noexcept {
    if constexpr (!Plain<T>) destroy_from(0);
    take_from(other);
    return *this;
  }

  /// Like a span, a const Buffer does not make its values const.
  [[nodiscard]] T* data() const { return static_cast<T*>(block_.data()); }
  [[nodiscard]] T* begin() const { return data(); }
  [[nodiscard]] T* end() const { return data() + size_; }
  [[nodiscard]] T& front() const { return (*this)[0]; }
  [[nodiscard]] T& back() const { return (*this)[size_ - 1]; }
  T& operator[](std::size_t i) const { return data()[i]; }

  bool operator==(const Buffer& other) const {
    return std::equal(begin(), end(), other.begin(), other.end());
  }

  void clear() { truncate(0); }
  void pop_back() { truncate(size_ - 1); }

  void drop_front(std::size_t count) {
    for (std::size_t i = count; count > 0 && i < size_; ++i)
      data()[i - count] = std::move(data()[i]);
    truncate(size_ - count);
  }

  /// Keeps the first `size` values.
  void truncate(std::size_t size) {
    if constexpr (!Plain<T>) destroy_from(size);
    size_ = size;
  }

  T& push_back(T value) {
    reserve(size_ + 1);
    new (end()) T(std::move(value));
    return data()[size_++];
  }

  [[gnu::noinline]] void resize(std::size_t size) {
    reserve(size);
    for (std::size_t i = size_; i < size; ++i) new (data() + i) T();
    truncate(size);
  }

  [[gnu::noinline]] void resize(std::size_t size, T value) {
    reserve(size);
    for (std::size_t i = size_; i < size; ++i) new (data() + i) T(value);
    truncate(size);
  }

  /// `values` are contiguous, and not this buffer's own.
  template <class Values>
  void append(const Values& values) {
    if constexpr (Plain<T>) {
      append_bytes(static_cast<const T*>(std::data(values)), values.size(), value_size);
    } else {
      for (const T& value : values) push_back(value);
    }
  }

  template <class Values>
  void assign(const Values& values) {
    clear();
    append(values);
  }

  T* insert(const T* before, T value) requires Plain<T> {
    const auto i = static_cast<std::size_t>(before - data());
    push_back(value);
    move_bytes(data() + i + 1, data() + i, size_ - 1 - i);
    return new (data() + i) T(value);
  }

  T* erase(T* at) requires Plain<T> {
    --size_;
    move_bytes(at, at + 1, static_cast<std::size_t>(end() - at));
    return at;
  }

  template <class Unwanted>
  void erase_if(Unwanted unwanted) {
    T* kept = data();
    for (T& value : *this) {
      if (unwanted(value)) continue;
      if (Plain<T> || kept != &value) *kept = std::move(value);
      ++kept;
    }
    truncate(static_cast<std::size_t>(kept - data()));
  }

  /// It at least doubles its room, if it needs more.
  void reserve(std::size_t size) {
    static_assert(alignof(T) <= alignof(std::max_align_t));
    if (size * value_size <= block_.size()) return;
    if constexpr (Plain<T>) {
      block_.grow(size * value_size);
    } else {
      move_to_larger_block(size);
    }
  }

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer
  static constexpr std::size_t value_size = sizeof(T);

  static void move_bytes(void* to, const void* from, std::size_t count) {
    std::memmove(to, from, count * value_size);
  }

  [[gnu::noinline]] void destroy_from(std::size_t size) {
    while (size_ > size) data()[--size_].~T();
  }

  [[gnu::noinline]] void move_to_larger_block(std::size_t size) {
    Block larger;
    larger.grow(std::max(size * value_size, 2 * block_.size()));
    for (std::size_t i = 0; i < size_; ++i) {
      new (static_cast<T*>(larger.data()) + i) T(std::move(data()[i]));
    }
    for (T& value : *this) value.~T();
    block_ = std::move(larger);
  }
};

}  // namespace mamp::detail
