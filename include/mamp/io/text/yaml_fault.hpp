// Why a text is not valid YAML, in words that say what to change.
#pragma once

#include <yaml-cpp/exceptions.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/text/document_builder.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Lines that another program left in the file. The parser would stumble somewhere else.
inline void refuse_foreign_lines(std::string_view text, const std::string& file) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    if (line.starts_with("```") || line.starts_with("~~~")) {
      throw Error(file, line_place(number), std::string(code_fence_fault));
    }
    if (line.starts_with("<<<<<<< ")) {
      throw Error(file, line_place(number), "a merge conflict starts here; resolve it");
    }
  }
}

/// Why yaml-cpp stopped at `at` inside brackets; empty if the text there does not tell.
inline std::string_view bracketed_fault(std::string_view text, std::size_t at) {
  if (at == 0 || at >= text.size()) return {};
  if (text[at] == '?') return "inside brackets, text with a '?' needs quotes around it";
  const char before = text[at - 1];
  if (text[at] != '[' && text[at] != '{') return {};
  if (before == ':') return "a ':' needs a space after it";
  const bool in_word = std::string_view(" \t\n]}'\"").find(before) == std::string_view::npos;
  return in_word ? "inside brackets, text with a bracket needs quotes around it" : "";
}

inline std::string yaml_fault(const YamlFault& fault, std::string_view text) {
  namespace said = YAML::ErrorMsg;
  const std::string& message = fault.message;
  if (message == said::DOC_IN_SCALAR) return "a quote is never closed";
  const auto or_else = [&](std::string_view usual) {
    const std::string_view cause = bracketed_fault(text, static_cast<std::size_t>(fault.position));
    return std::string(cause.empty() ? usual : cause);
  };
  if (message == said::END_OF_SEQ_FLOW) return or_else("a ',' or a closing ']' is missing");
  if (message == said::END_OF_MAP_FLOW) return or_else("a ',' or a closing '}' is missing");
  if (message == said::UNKNOWN_TOKEN) {
    return or_else("a value starts with a reserved character; put it in quotes");
  }
  if (message.starts_with(said::UNKNOWN_ANCHOR)) {
    return "an alias has no anchor; put text that starts with '*' in quotes";
  }
  if (message.starts_with(said::INVALID_ESCAPE) || message == said::INVALID_HEX) {
    return "a backslash in double quotes starts an escape; put a path in single quotes";
  }
  if (message == said::MAP_VALUE || message == said::END_OF_MAP || message == said::END_OF_SEQ) {
    return message +
           "; check the indentation, that each ':' has a space after it, and that text with a "
           "':' is in quotes";
  }
  return message;
}

}  // namespace mamp::detail
