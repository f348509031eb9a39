// The part of std::vector that the searches need, for plain values.
//
// They keep some thirty kinds of value in arrays. As std::vectors, those are thousands of small
// functions that every user's build must compile; here the one function that grows is shared.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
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
  Block(Block&& other) noexcept { *this = std::move(other); }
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

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) { resize(size); }
  Buffer(std::initializer_list<T> values) { append(values); }
  Buffer(const Buffer& other) { append(other); }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  ~Buffer() = default;

  Buffer& operator=(const Buffer& other) {
    if (this != &other) assign(other);
    return *this;
  }

  Buffer& operator=(Buffer&& other) noexcept {
    block_ = std::move(other.block_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return block_.size(); }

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

  void clear() { size_ = 0; }
  void pop_back() { --size_; }

  void push_back(T value) {
    make_room(size_ + 1);
    new (data() + size_++) T(value);
  }

  void resize(std::size_t size, T value = {}) {
    make_room(size);
    for (std::size_t i = size_; i < size; ++i) new (data() + i) T(value);
    size_ = size;
  }

  /// `values` are contiguous, and not this buffer's own.
  template <class Values>
  void append(const Values& values) {
    if (values.size() == 0) return;
    make_room(size_ + values.size());
    move_bytes(end(), static_cast<const T*>(&*values.begin()), values.size());
    size_ += values.size();
  }

  template <class Values>
  void assign(const Values& values) {
    clear();
    append(values);
  }

  T* insert(const T* before, T value) {
    const auto i = static_cast<std::size_t>(before - data());
    push_back(value);
    move_bytes(data() + i + 1, data() + i, size_ - 1 - i);
    return new (data() + i) T(value);
  }

  T* erase(T* at) {
    --size_;
    move_bytes(at, at + 1, static_cast<std::size_t>(end() - at));
    return at;
  }

  template <class Unwanted>
  void erase_if(Unwanted unwanted) {
    std::size_t kept = 0;
    for (const T& value : *this) {
      if (!unwanted(value)) (*this)[kept++] = value;
    }
    size_ = kept;
  }

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer
  static constexpr std::size_t value_size = sizeof(T);

  static void move_bytes(void* to, const void* from, std::size_t count) {
    std::memmove(to, from, count * value_size);
  }

  void make_room(std::size_t size) {
    static_assert(std::is_trivially_copy_constructible_v<T> && std::is_trivially_destructible_v<T>);
    if (size * value_size > block_.size()) block_.grow(size * value_size);
  }

  Block block_;
  std::size_t size_ = 0;
};

template <class T>
void sort_unique(Buffer<T>& values) {
  std::sort(values.begin(), values.end());
  values.resize(
      static_cast<std::size_t>(std::unique(values.begin(), values.end()) - values.begin()));
}

}  // namespace mamp::detail
