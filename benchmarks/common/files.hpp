// Whole-file reading and writing, and a scratch folder.
#pragma once

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>

#include "mamp/model/error.hpp"

namespace mamp::bench {

namespace fs = std::filesystem;

/// The failure of the last system call.
inline Error system_failure(const fs::path& file, const std::string& action) {
  return {file.string(), action, std::generic_category().message(errno)};
}

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const fs::path& path, int flags)
      : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (number_ < 0) throw system_failure(path, "cannot open");
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  [[nodiscard]] int number() const { return number_; }

  void close() {
    if (number_ >= 0) ::close(number_);
    number_ = -1;
  }

 private:
  int number_;
};

inline std::string read_text(const fs::path& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw system_failure(path, "cannot read");
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

/// Returns once the text is on disk.
inline void append_text(const fs::path& path, std::string_view text, int flags = O_APPEND) {
  const Descriptor file(path, O_WRONLY | O_CREAT | flags);
  while (!text.empty()) {
    const ssize_t written = ::write(file.number(), text.data(), text.size());
    if (written < 0) throw system_failure(path, "cannot write");
    text.remove_prefix(static_cast<std::size_t>(written));
  }
  if (::fsync(file.number()) != 0) throw system_failure(path, "cannot write");
}

/// Replaces the file whole or not at all.
inline fs::path write_text(const fs::path& path, std::string_view text) {
  const fs::path partial = path.string() + ".partial";
  append_text(partial, text, O_TRUNC);
  fs::rename(partial, path);
  return path;
}

/// FNV-1a of the text without its carriage returns: the same on every machine.
inline std::uint64_t digest(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : text) {
    if (letter != '\r') hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  }
  return hash;
}

/// The absolute path as a YAML string.
inline std::string yaml_path(const fs::path& path) {
  std::string text = "'";
  for (const char letter : fs::absolute(path).string()) text.append(letter == '\'' ? 2 : 1, letter);
  return text + "'";
}

/// A temporary folder that goes with this object.
class Scratch {
 public:
  Scratch() : path_((fs::temp_directory_path() / "mamp-bench-XXXXXX").string()) {
    if (::mkdtemp(path_.data()) == nullptr) throw system_failure(path_, "cannot create");
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] fs::path path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace mamp::bench
