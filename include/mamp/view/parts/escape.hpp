// Makes any bytes safe to stand as text in XML, HTML and a script element.
#pragma once

#include <boost/locale/utf.hpp>
#include <string>
#include <string_view>

namespace mamp::detail {

/// Valid UTF-8 that XML accepts: control characters and broken sequences become U+FFFD.
inline std::string printable(std::string_view text) {
  std::string result;
  for (std::string_view::const_iterator at = text.begin(); at != text.end();) {
    const std::string_view::const_iterator first = at;
    const auto code = boost::locale::utf::utf_traits<char>::decode(at, text.end());
    if (code > 0x10FFFF) at = first + 1;  // a broken sequence takes nothing else with it
    if (code < ' ' || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF) {
      result += "\xEF\xBF\xBD";
    } else {
      result.append(first, at);
    }
  }
  return result;
}

/// For the content of an element.
inline std::string xml_text(std::string_view text) {
  std::string result;
  for (const char letter : printable(text)) {
    if (letter == '<') {
      result += "&lt;";
    } else if (letter == '>') {
      result += "&gt;";
    } else if (letter == '&') {
      result += "&amp;";
    } else {
      result += letter;
    }
  }
  return result;
}

/// A quoted JSON string with no `<` in it, so that it cannot end the script element around it.
inline std::string script_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : printable(text)) {
    if (letter == '<') {
      result += "\\u003c";
    } else {
      if (letter == '"' || letter == '\\') result += '\\';
      result += letter;
    }
  }
  return result + '"';
}

}  // namespace mamp::detail
