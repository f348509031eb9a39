// The one place where a file's bytes become text: UTF-8 with line feeds.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Whether a format has comments, from '#' to the end of the line.
enum class Comments { none, hash };

/// U+FFFD, which stands in a comment for each byte of a legacy code page.
inline constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

inline constexpr std::string_view not_unicode =
    "the text is not UTF-8, perhaps a legacy code page such as Windows-1252; save it as UTF-8";

inline bool is_utf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  for (auto at = text.begin(); at != text.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(at, text.end()))) return false;
  }
  return true;
}

struct Encoding {
  std::size_t unit_bytes = 1;
  bool big_endian = false;
};

/// By the byte-order mark, or else by the zero bytes of a first character that is ASCII.
inline Encoding detect_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (zero(0) && zero(1)) return {4, true};
  if (zero(2) && zero(3) && (zero(1) || bytes.starts_with("\xFF\xFE"sv))) return {4, false};
  if (zero(0) || bytes.starts_with("\xFE\xFF"sv)) return {2, true};
  if (zero(1) || bytes.starts_with("\xFF\xFE"sv)) return {2, false};
  return {};
}

/// Collects characters as UTF-8, with every kind of line end as a line feed.
class TextBuilder {
 public:
  TextBuilder(std::string file, std::size_t size) : file_(std::move(file)) { text_.reserve(size); }

  void add_printable(std::string_view ascii) {
    if (ascii.empty()) return;
    text_ += ascii;
    after_return_ = false;
  }

  void add(std::uint32_t code) {
    constexpr std::uint32_t byte_order_mark = 0xFEFF;
    constexpr std::uint32_t no_break_space = 0xA0;
    const bool ends_crlf = std::exchange(after_return_, code == '\r') && code == '\n';
    if (ends_crlf || (code == byte_order_mark && (text_.empty() || text_.back() == '\n'))) return;
    if (code < ' ' && !is_blank(static_cast<char>(code))) {
      fail(fmt::format("control character 0x{:02X}; this is not a text file", code));
    }
    if (code == '\r') code = '\n';
    if (code == no_break_space && between_words()) code = ' ';
    boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(text_));
  }

  /// Whether a '#' came earlier on this line. Each character is looked at once.
  bool after_hash() {
    for (; scanned_ < text_.size(); ++scanned_) {
      after_hash_ = text_[scanned_] == '#' || (after_hash_ && text_[scanned_] != '\n');
    }
    return after_hash_;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const auto feeds = static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n'));
    throw Error(file_, line_place(feeds + 1), std::string(cause));
  }

  std::string take() { return std::move(text_); }

 private:
  /// Text pasted from a web page has no-break spaces here. One inside a name is the name's own.
  [[nodiscard]] bool between_words() const {
    return text_.empty() ||
           std::string_view(" \t\n:,-").find(text_.back()) != std::string_view::npos;
  }

  std::string file_;
  std::string text_;
  bool after_return_ = false;
  bool after_hash_ = false;
  std::size_t scanned_ = 0;
};

inline void decode_utf8(std::string_view bytes, Comments comments, TextBuilder& text) {
  namespace utf = boost::locale::utf;
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // The end-of-file mark of DOS tools.
  for (auto at = bytes.begin(); at != bytes.end();) {
    const auto special = std::find_if(at, bytes.end(), [](char c) { return c < ' ' || c > '~'; });
    text.add_printable({at, special});
    if (special == bytes.end()) break;
    at = special;
    const utf::code_point code = utf::utf_traits<char>::decode(at, bytes.end());
    if (utf::is_valid_codepoint(code)) {
      text.add(code);
    } else if (comments == Comments::hash && text.after_hash()) {
      text.add(0xFFFD);
      at = special + 1;
    } else {
      text.fail(not_unicode);
    }
  }
}

template <class Unit>
void decode_wide(std::string_view bytes, bool big_endian, TextBuilder& text) {
  namespace utf = boost::locale::utf;
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), Unit{});
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t rank = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    const std::uint32_t byte = static_cast<unsigned char>(bytes[i]);
    units[i / sizeof(Unit)] |= static_cast<Unit>(byte << (8 * rank));
  }
  const std::string broken = fmt::format("broken UTF-{} text, or no text at all", 8 * sizeof(Unit));
  for (auto at = units.cbegin(); at != units.cend();) {
    const utf::code_point code = utf::utf_traits<Unit>::decode(at, units.cend());
    if (!utf::is_valid_codepoint(code)) text.fail(broken);
    text.add(code);
  }
  if (bytes.size() % sizeof(Unit) != 0) text.fail(broken);
}

/// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and LF, CRLF or CR.
/// A legacy code page cannot be told from another, so its bytes may stand only in comments.
inline std::string decode_text(std::string_view bytes, const std::string& file,
                               Comments comments = Comments::none) {
  TextBuilder builder(file, bytes.size());
  const Encoding encoding = detect_encoding(bytes);
  if (encoding.unit_bytes == 1) decode_utf8(bytes, comments, builder);
  if (encoding.unit_bytes == 2) decode_wide<char16_t>(bytes, encoding.big_endian, builder);
  if (encoding.unit_bytes == 4) decode_wide<char32_t>(bytes, encoding.big_endian, builder);
  std::string text = builder.take();
  if (trimmed(text).empty()) throw Error(file, "", "the file is empty");
  return text;
}

}  // namespace mamp::detail
