// Reads the "label: value" formats of SBPL, in which line ends are just blanks.
// SBPL has no comments, but people add them, so '#' starts one.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// The `what` of each getter names the value in messages.
class Tokens {
 public:
  Tokens(std::string_view text, std::string file)
      : rest_(trimmed_end(text)), file_(std::move(file)) {}

  /// Passes "name:" if it comes next, in any letter case and with any blanks around the colon.
  bool accept_label(std::string_view name) {
    skip_blanks();
    if (!same_word(rest_.substr(0, name.size()), name)) return false;
    const std::size_t colon = rest_.find_first_not_of(" \t", name.size());
    if (colon == std::string_view::npos || rest_[colon] != ':') return false;
    rest_.remove_prefix(colon + 1);
    return true;
  }

  Tokens& label(std::string_view name) {
    if (accept_label(name)) return *this;
    const std::string what = fmt::format("'{}:'", name);
    fail(fmt::format("expected {}, found {}", what, in_quotes(word(what))));
  }

  std::string_view word(std::string_view what) {
    if (at_end()) fail(fmt::format("the file ends where {} should be", what));
    const std::string_view token{rest_.begin(), std::find_if(rest_.begin(), rest_.end(), is_blank)};
    rest_.remove_prefix(token.size());
    return token;
  }

  double number(std::string_view what) {
    const std::string_view token = word(what);
    if (const auto value = to_number(token)) return *value;
    fail(fmt::format("{}: {}", what, why_not_number(token, "a number")));
  }

  double positive(std::string_view what) {
    const std::string_view token = word(what);
    if (const auto value = to_number(token); value && *value > 0) return *value;
    fail(fmt::format("{}: {}", what, why_not_number(token, "a positive number")));
  }

  int integer(std::string_view what, int least, int most) {
    const std::string_view token = word(what);
    if (const auto value = to_integer(token, least, most)) return static_cast<int>(*value);
    fail(fmt::format("{}: {}", what, why_not_integer(token, least, most)));
  }

  bool at_end() {
    skip_blanks();
    return rest_.empty();
  }

  [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }
  [[nodiscard]] std::string place() const { return line_place(line_); }
  [[nodiscard]] const std::string& file() const { return file_; }
  [[noreturn]] void fail(std::string cause) const { throw Error(file_, place(), std::move(cause)); }

 private:
  /// So that a file that ends too soon is blamed on its last line of text.
  static std::string_view trimmed_end(std::string_view text) {
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
  }

  void skip_blanks() {
    for (bool in_comment = false; !rest_.empty(); rest_.remove_prefix(1)) {
      in_comment = rest_.front() == '#' || (in_comment && rest_.front() != '\n');
      if (!in_comment && !is_blank(rest_.front())) return;
      if (rest_.front() == '\n') ++line_;
    }
  }

  std::string_view rest_;
  std::string file_;
  std::size_t line_ = 1;
};

}  // namespace mamp::detail
