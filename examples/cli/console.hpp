// All that the tool prints. Results go to standard output, and the rest to standard error.
#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <string_view>

#include "mamp/io/warnings.hpp"

namespace mamp::cli {

/// Names come from files, so control characters are kept from breaking the line or the terminal.
inline void print_line(std::FILE* stream, std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  std::fputs((text + '\n').c_str(), stream);
  std::fflush(stream);
}

inline void print_note(std::string_view kind, std::string_view text) {
  print_line(stderr, fmt::format("mamp: {}: {}", kind, text));
}

inline void print_warnings(const io::Warnings& warnings) {
  constexpr std::size_t most = 10;
  const std::size_t shown = std::min(warnings.size(), most);
  for (std::size_t i = 0; i < shown; ++i) print_note("warning", warnings[i]);
  if (shown < warnings.size()) {
    print_note("warning", fmt::format("and {} more", warnings.size() - shown));
  }
}

/// One line that is rewritten in place, on a terminal only, and erased at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (shown_) show("");
  }

  void show(const std::string& text) {
    if (!on_terminal_) return;
    std::fputs(("\r" + text + "\x1b[K").c_str(), stderr);
    shown_ = true;
  }

 private:
  bool on_terminal_ = isatty(STDERR_FILENO) == 1;
  bool shown_ = false;
};

}  // namespace mamp::cli
