// Small operations on text that do not depend on the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mamp::detail {

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

/// Equal but for the case of ASCII letters.
inline bool same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower_case(x) == lower_case(y); });
}

inline bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](auto one) { return same_word(word, one); });
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes the first line from `text` and returns it without its line feed.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// Removes the first word, and the blanks after it, from trimmed `text` and returns it.
inline std::string_view take_word(std::string_view& text) {
  const std::string_view word{text.begin(), std::find_if(text.begin(), text.end(), is_blank)};
  text = trimmed(text.substr(word.size()));
  return word;
}

inline std::string line_place(std::size_t line) { return "line " + std::to_string(line); }

/// The lines of a text that are not blank, trimmed.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::optional<std::string_view> next() {
    while (!rest_.empty()) {
      ++number_;
      if (const std::string_view line = trimmed(take_line(rest_)); !line.empty()) return line;
    }
    return std::nullopt;
  }

  /// Of the line last returned, counting blank ones.
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] std::string place() const { return line_place(number_); }

 private:
  std::string_view rest_;
  std::size_t number_ = 0;
};

/// A piece of input for a message: in quotes, on one line, and cut short between characters.
inline std::string in_quotes(std::string_view text) {
  std::size_t size = std::min({text.size(), text.find('\n'), std::size_t{60}});
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
  return "'" + std::string(text.substr(0, size)) + (size < text.size() ? "...'" : "'");
}

/// Letters added, dropped, replaced or swapped with the next, without regard to case.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return lower_case(a[i - 1]) == lower_case(b[j - 1]);
  };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> last = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> before = std::exchange(last, row);
    row[0] = i;
    for (std::size_t j = 1; j < row.size(); ++j) {
      row[j] = std::min({last[j - 1] + (same(i, j) ? 0 : 1), last[j] + 1, row[j - 1] + 1});
      const bool swapped = i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j);
      if (swapped) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

/// The known word of which `word` is a likely misspelling. A longer word may have more slips.
inline std::optional<std::string_view> near_miss(std::string_view word,
                                                 std::span<const std::string_view> known) {
  constexpr std::size_t longest_compared = 64;
  if (word.size() > longest_compared) return std::nullopt;
  std::optional<std::pair<std::size_t, std::string_view>> nearest;
  for (const std::string_view candidate : known) {
    const std::size_t size = std::max(word.size(), candidate.size());
    const std::size_t allowed = size < 3 ? 0 : size < 5 ? 1 : size < 12 ? 2 : 3;
    if (size - std::min(word.size(), candidate.size()) > allowed) continue;
    const std::size_t slips = edit_distance(word, candidate);
    if (slips <= allowed && (!nearest || slips < nearest->first)) nearest = {slips, candidate};
  }
  return nearest ? std::optional(nearest->second) : std::nullopt;
}

/// The end of a message about an unknown word: "; did you mean 'x'?" for a near miss, and
/// otherwise the known words, if they are few.
inline std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  constexpr std::size_t most_listed = 16;
  if (const auto meant = near_miss(word, known)) return "; did you mean " + in_quotes(*meant) + "?";
  if (known.size() > most_listed) return {};
  std::string text;
  for (const std::string_view one : known) {
    text += (text.empty() ? "; known: " : ", ") + std::string(one);
  }
  return text;
}

}  // namespace mamp::detail
