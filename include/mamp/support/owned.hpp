// The part of std::unique_ptr that the searches need. That one is some thirty functions for each
// type, and every user's build must compile them.
#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

namespace mamp::detail {

template <class T>
class Owned {
 public:
  Owned() = default;
  Owned(std::nullptr_t) {}  // NOLINT(google-explicit-constructor)
  explicit Owned(T* object) : object_(object) {}
  Owned(Owned&& other) noexcept : object_(other.release()) {}
  ~Owned() { reset(); }

  template <std::derived_from<T> Derived>
  Owned(Owned<Derived>&& other)  // NOLINT(google-explicit-constructor)
      : object_(other.release()) {}

  Owned& operator=(Owned&& other) noexcept {
    T* const taken = other.release();
    const Owned old(release());
    object_ = taken;
    return *this;
  }

  [[nodiscard]] T* get() const { return object_; }
  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }

  [[gnu::noinline]] void reset() { delete release(); }

  T* release() {
    T* const object = object_;
    object_ = nullptr;
    return object;
  }

 private:
  T* object_ = nullptr;
};

template <class T, class... Arguments>
[[gnu::noinline]] Owned<T> make_owned(Arguments&&... arguments) {
  return Owned<T>(new T(std::forward<Arguments>(arguments)...));
}

}  // namespace mamp::detail
