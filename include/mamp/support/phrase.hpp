// Words and whole numbers, joined into a message. fmt::format would cost every user's build a set
// of functions for each list of argument types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace mamp::detail {

/// Must not outlive its text.
class PhrasePart {
 public:
  PhrasePart(const char* text) : text_(text) {}
  PhrasePart(const std::string& text) : text_(text) {}
  PhrasePart(std::size_t number) : size_(number), is_number_(true) {}
  PhrasePart(std::int64_t number)
      : text_(number < 0 ? "-" : ""),
        size_(number < 0 ? 0 - static_cast<std::uint64_t>(number)
                         : static_cast<std::uint64_t>(number)),
        is_number_(true) {}

  void append_to(std::string& words) const {
    words += text_;
    if (is_number_) words += std::to_string(size_);
  }

 private:
  std::string_view text_;
  std::uint64_t size_ = 0;
  bool is_number_ = false;
};

[[gnu::noinline]] inline std::string phrase(std::initializer_list<PhrasePart> parts) {
  std::string words;
  for (const PhrasePart& part : parts) part.append_to(words);
  return words;
}

}  // namespace mamp::detail
