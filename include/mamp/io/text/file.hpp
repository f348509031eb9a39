// Paths, and reading a file whole.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include "mamp/io/limits.hpp"
#include "mamp/io/text/encoding.hpp"
#include "mamp/io/text/file_kind.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// A path as UTF-8, for messages.
inline std::string file_name(const std::filesystem::path& path) {
  const std::u8string name = path.u8string();
  return {name.begin(), name.end()};
}

/// `extension` includes its dot. Letter case does not matter.
inline bool has_extension(const std::filesystem::path& path, std::string_view extension) {
  return same_word(file_name(path.extension()), extension);
}

/// The path that `file` means by `name`: absolute, or relative to the folder of `file`.
/// Backslashes count as separators, unless a file has them in its name.
inline std::filesystem::path path_beside(const std::filesystem::path& file, std::string_view name) {
  std::u8string letters(name.begin(), name.end());
  std::error_code ignored;
  if (!std::filesystem::exists(file.parent_path() / letters, ignored)) {
    std::replace(letters.begin(), letters.end(), u8'\\', u8'/');
  }
  return file.parent_path() / letters;
}

inline std::string last_system_error() { return std::generic_category().message(errno); }

inline void check_file_size(std::uintmax_t size, std::size_t limit, const std::string& file) {
  if (size == 0) throw Error(file, "", "the file is empty");
  if (size > limit) {
    throw Error(file, "", fmt::format("the file has {} bytes; the limit is {}", size, limit));
  }
}

/// Refuses pipes and devices, which may block or never end.
inline std::string read_bytes(const std::filesystem::path& path,
                              std::size_t limit = io::max_file_bytes) {
  namespace fs = std::filesystem;
  const std::string file = file_name(path);
  if (path.empty()) throw Error("", "a file name is empty");
  std::error_code failure;
  const fs::file_status status = fs::status(path, failure);
  if (status.type() == fs::file_type::not_found) throw Error(file, "", "no such file");
  if (fs::is_directory(status)) throw Error(file, "", "this is a directory, not a file");
  if (!failure && !fs::is_regular_file(status)) {
    throw Error(file, "", "this is a pipe or a device, not a regular file");
  }
  const std::uintmax_t size = fs::file_size(path, failure);
  if (failure) throw Error(file, "", "cannot read: " + failure.message());
  check_file_size(size, limit, file);

  std::ifstream in(path, std::ios::binary);
  if (!in) throw Error(file, "", "cannot read: " + last_system_error());
  std::string bytes(static_cast<std::size_t>(size), '\0');
  if (!in.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw Error(file, "", "cannot read the file to its end");
  }
  return bytes;
}

inline std::string read_text(const std::filesystem::path& path, Comments comments = Comments::none,
                             std::size_t limit = io::max_file_bytes) {
  const std::string bytes = read_bytes(path, limit);
  refuse_other_than_text(bytes, file_name(path));
  return decode_text(bytes, file_name(path), comments);
}

}  // namespace mamp::detail
