// JSON text to a Document, through nlohmann-json's event parser.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <istream>
#include <nlohmann/json.hpp>
#include <optional>
#include <streambuf>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/io/text/document.hpp"
#include "mamp/io/text/document_builder.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/text.hpp"

namespace mamp::detail {

/// Feeds text to a parser and tells which line it has reached.
class LineCountingBuffer final : public std::streambuf {
 public:
  explicit LineCountingBuffer(std::string text) : text_(std::move(text)), counted_(text_.data()) {
    setg(text_.data(), text_.data(), text_.data() + text_.size());
  }

  /// Of the last character read. The parser reads one past a number, which may be a line feed.
  std::size_t line() {
    for (; counted_ + 1 < gptr(); ++counted_) line_ += *counted_ == '\n' ? 1 : 0;
    return line_;
  }

 private:
  std::string text_;
  const char* counted_;
  std::size_t line_ = 1;
};

inline std::string json_fault(std::string_view message) {
  if (message == "invalid literal") {
    return "text needs double quotes, and NaN and Infinity are not numbers";
  }
  std::string text(message);
  if (message == "unexpected number literal; expected string literal") {
    return text + "; is there a decimal comma?";
  }
  const bool closes =
      message.starts_with("unexpected '}'") || message.starts_with("unexpected ']'");
  return closes ? text + "; is there a comma after the last item?" : text;
}

/// A list under a key of the root that may be too long for one document. Each of its lists and
/// mappings is handed to `take` as a document of its own, and then left out.
struct LongList {
  std::string_view key{};
  std::function<void(const Element& item)> take{};
};

/// Each event returns true to go on; faults are thrown.
class JsonEvents {
 public:
  JsonEvents(const std::string& file, LineCountingBuffer& input, LongList long_list)
      : file_(file), whole_(file), input_(&input), long_list_(std::move(long_list)) {}

  Document take() { return whole_.take(); }

  bool null() {
    here().add_null();
    return true;
  }
  bool boolean(bool value) { return scalar(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return scalar(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return scalar(std::to_string(value)); }
  bool number_float(double /*value*/, std::string text) {
    // The parser has put the C locale's decimal separator in place of the point.
    std::replace(text.begin(), text.end(), ',', '.');
    return scalar(text);
  }
  bool string(const std::string& text) {
    if (text.find('\0') != std::string::npos) here().fail("a value holds a NUL character");
    return scalar(text);
  }
  bool key(const std::string& text) {
    if (depth_ == 1) at_long_list_ = long_list_.take && same_word(text, long_list_.key);
    return string(text);
  }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool start_object(std::size_t /*size*/) { return open(Document::Kind::mapping); }
  bool end_object() { return close(); }
  bool start_array(std::size_t /*size*/) { return open(Document::Kind::list); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& fault) {
    if (token.ends_with('`')) here().fail(std::string(code_fence_fault));
    // what() reads "[id] parse error at place: context - cause; last read: all of the token".
    std::string_view cause = fault.what();
    cause = cause.substr(0, cause.find("; last read"));
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3);
    here().fail("not valid JSON: " + json_fault(cause.substr(0, 200)));
  }

 private:
  DocumentBuilder& here() {
    DocumentBuilder& builder = item_ ? *item_ : whole_;
    builder.set_line(input_->line());
    return builder;
  }
  bool scalar(std::string_view text) {
    here().add_scalar(text);
    return true;
  }
  bool open(Document::Kind kind) {
    if (depth_ == 1 && kind != Document::Kind::list) at_long_list_ = false;
    if (depth_ == 2 && at_long_list_) {
      item_.emplace(file_, fmt::format("{}[{}]", long_list_.key, items_++));
    }
    ++depth_;
    here().open(kind);
    return true;
  }
  bool close() {
    here().close();
    if (--depth_ == 2 && item_) {
      const Document item = std::exchange(item_, std::nullopt)->take();
      long_list_.take(item.root());
    }
    return true;
  }

  std::string file_;
  DocumentBuilder whole_;
  std::optional<DocumentBuilder> item_;  ///< Of the long list, while the parser is inside it.
  LineCountingBuffer* input_;
  LongList long_list_;
  bool at_long_list_ = false;
  std::size_t items_ = 0;
  std::size_t depth_ = 0;
};

/// Comments, `//` and `/* */`, are allowed.
inline Document parse_json(std::string text, const std::string& file, LongList long_list = {}) {
  LineCountingBuffer input(std::move(text));
  std::istream in(&input);
  JsonEvents events(file, input, std::move(long_list));
  nlohmann::json::sax_parse(in, &events, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return events.take();
}

inline Document read_json(const std::filesystem::path& path) {
  return parse_json(read_text(path), file_name(path));
}

}  // namespace mamp::detail
