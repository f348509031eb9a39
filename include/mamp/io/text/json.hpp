// JSON text to a Document, through nlohmann-json's event parser.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <istream>
#include <nlohmann/json.hpp>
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

/// Each event returns true to go on; faults are thrown.
class JsonEvents {
 public:
  JsonEvents(DocumentBuilder& builder, LineCountingBuffer& input)
      : builder_(&builder), input_(&input) {}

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
  bool key(const std::string& text) { return string(text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool start_object(std::size_t /*size*/) { return open(Document::Kind::mapping); }
  bool end_object() { return close(); }
  bool start_array(std::size_t /*size*/) { return open(Document::Kind::list); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& fault) {
    // what() reads "[id] parse error at place: context - cause; last read: all of the token".
    std::string_view cause = fault.what();
    cause = cause.substr(0, cause.find("; last read"));
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3);
    here().fail("not valid JSON: " + json_fault(cause.substr(0, 200)));
  }

 private:
  DocumentBuilder& here() {
    builder_->set_line(input_->line());
    return *builder_;
  }
  bool scalar(std::string_view text) {
    here().add_scalar(text);
    return true;
  }
  bool open(Document::Kind kind) {
    here().open(kind);
    return true;
  }
  bool close() {
    here().close();
    return true;
  }

  DocumentBuilder* builder_;
  LineCountingBuffer* input_;
};

/// Comments, `//` and `/* */`, are allowed.
inline Document parse_json(std::string text, const std::string& file) {
  LineCountingBuffer input(std::move(text));
  std::istream in(&input);
  DocumentBuilder builder(file);
  JsonEvents events(builder, input);
  nlohmann::json::sax_parse(in, &events, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return builder.take();
}

inline Document read_json(const std::filesystem::path& path) {
  return parse_json(read_text(path), file_name(path));
}

}  // namespace mamp::detail
