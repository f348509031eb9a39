// Files for the readers' tests, and the ways in which people save them.
#pragma once

#include <boost/locale/encoding_utf.hpp>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <locale>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/model/error.hpp"

namespace mamp::test::readers {

/// A temporary folder whose name is not ASCII.
class Folder {
 public:
  Folder()
      : path_(std::filesystem::temp_directory_path() /
              ("mamp é 地図 " + std::to_string(std::random_device()()))) {
    std::filesystem::create_directory(path_);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  std::filesystem::path save(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

/// The message of the Error that a call throws.
template <class Call>
std::string refusal(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Error& fault) {
    return fault.what();
  }
  return "accepted";
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string in_capitals(std::string text) {
  for (char& c : text) c = std::toupper(c, std::locale::classic());
  return text;
}

template <class Unit>
std::string widened(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : boost::locale::conv::utf_to_utf<Unit>(text)) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

/// The same text in each encoding and with each line end, by name.
inline std::vector<std::pair<std::string, std::string>> encodings_of(const std::string& text) {
  const std::string mark = "\xEF\xBB\xBF";
  const std::string crlf = replaced(text, "\n", "\r\n");
  return {{"UTF-8", text},
          {"UTF-8 with a mark", mark + text},
          {"CRLF", crlf},
          {"CR", replaced(text, "\n", "\r")},
          {"UTF-16LE with a mark", widened<char16_t>(mark + crlf, false)},
          {"UTF-16BE with a mark", widened<char16_t>(mark + text, true)},
          {"UTF-16LE", widened<char16_t>(text, false)},
          {"UTF-16BE", widened<char16_t>(text, true)},
          {"UTF-32LE with a mark", widened<char32_t>(mark + text, false)},
          {"UTF-32BE with a mark", widened<char32_t>(mark + text, true)}};
}

/// The encodings, and changes of spacing and letter case that no format gives a meaning.
inline std::vector<std::pair<std::string, std::string>> savings_of(const std::string& text) {
  auto savings = encodings_of(text);
  savings.insert(savings.end(), {{"blank lines", "\n \n" + replaced(text, "\n", "\n\n") + "\t\n"},
                                 {"trailing blanks", replaced(text, "\n", " \t\n")},
                                 {"no last line end", text.substr(0, text.size() - 1)},
                                 {"tabs", replaced(text, " ", "\t")},
                                 {"spaces", replaced(text, "\t", "  ")},
                                 {"no-break spaces", replaced(text, ": ", ":\xC2\xA0")},
                                 {"capitals", in_capitals(text)}});
  return savings;
}

/// Makes the global locale write 1.234,5. The C library follows only if de_DE is installed.
class DecimalCommaLocale {
 public:
  DecimalCommaLocale() : previous_(std::locale::global(german())) {}
  DecimalCommaLocale(const DecimalCommaLocale&) = delete;
  DecimalCommaLocale& operator=(const DecimalCommaLocale&) = delete;
  ~DecimalCommaLocale() { std::locale::global(previous_); }

 private:
  struct Punctuation : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };

  static std::locale german() {
    try {
      return std::locale("de_DE.UTF-8");
    } catch (const std::runtime_error&) {
      return {std::locale::classic(), new Punctuation};
    }
  }

  std::locale previous_;
};

/// Rows from y = 0, with '/' between them.
inline std::string drawing(const Occupancy& map) {
  std::string text;
  for (int y = 0; y < map.height(); ++y) {
    if (y > 0) text += '/';
    for (int x = 0; x < map.width(); ++x) text += map.blocked(x, y) ? '@' : '.';
  }
  return text;
}

}  // namespace mamp::test::readers
