// Writing a file whole or not at all.
#pragma once

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "mamp/io/text/file.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Takes the next piece of a file.
using ByteSink = std::function<void(std::string_view)>;

/// Gives a file's pieces to a sink, in order.
using ByteSource = std::function<void(const ByteSink&)>;

/// Where the bytes for a path go.
class Destination {
 public:
  explicit Destination(const std::filesystem::path& path) : file_(file_name(path)), target_(path) {
    namespace fs = std::filesystem;
    constexpr int most_links = 40;
    if (path.empty()) throw Error("", "a file name is empty");
    std::error_code ignored;
    for (int links = 0; !is_descriptor() && fs::is_symlink(target_, ignored); ++links) {
      if (links == most_links) fail("too many levels of symbolic links");
      target_ = target_.parent_path() / fs::read_symlink(target_, ignored);
    }
    status_ = fs::status(target_, ignored);
    if (fs::is_directory(status_)) fail("this is a directory");
  }

  /// Throws what write() would throw for a missing folder or permission, and changes nothing.
  void check() const {
    if (!is_stream()) const Temporary probe(*this);
  }

  void write(const ByteSource& source) const {
    if (is_stream()) {
      std::string whole;  // nothing can be taken back from a stream, if the source throws
      source([&](std::string_view piece) { whole += piece; });
      append(whole);
    } else {
      replace(source);
    }
  }

 private:
  struct Close {
    void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
  };
  using Stream = std::unique_ptr<std::FILE, Close>;

  /// A new file in the target's folder, which is removed unless it has been renamed.
  struct Temporary {
    explicit Temporary(const Destination& destination) {
      // Renaming asks only for the folder's permission, so ask for the file's own first.
      if (std::filesystem::exists(destination.status_)) destination.open(destination.target_, "ab");
      std::random_device random;
      path = destination.target_.parent_path() / fmt::format(".mamp-{:x}{:x}", random(), random());
      stream = destination.open(path, "wbx");
    }
    Temporary(const Temporary&) = delete;
    Temporary& operator=(const Temporary&) = delete;
    ~Temporary() {
      stream.reset();
      std::error_code ignored;
      std::filesystem::remove(path, ignored);
    }

    std::filesystem::path path;
    Stream stream;
  };

  /// /dev/stdout and its kin lead here. The file behind one belongs to whoever opened it.
  [[nodiscard]] bool is_descriptor() const {
    std::error_code ignored;
    return std::filesystem::equivalent(target_.parent_path(), "/dev/fd", ignored);
  }

  [[nodiscard]] bool is_stream() const {
    return is_descriptor() || std::filesystem::is_other(status_);
  }

  void append(std::string_view bytes) const {
    // Opened anew, a redirected standard stream would have a second position, and be overwritten.
    if (is_descriptor() && (target_.filename() == "1" || target_.filename() == "2")) {
      put(bytes, target_.filename() == "1" ? stdout : stderr);
    } else {
      put(bytes, open(target_, "ab").get());
    }
  }

  void replace(const ByteSource& source) const {
    Temporary temporary(*this);
    std::error_code failure;
    if (std::filesystem::exists(status_)) {
      std::filesystem::permissions(temporary.path, status_.permissions(), failure);
    }
    source([&](std::string_view piece) { put(piece, temporary.stream.get()); });
#if __has_include(<unistd.h>)
    if (::fsync(::fileno(temporary.stream.get())) != 0 && errno != EINVAL) {
      fail(last_system_error());
    }
#endif
    if (std::fclose(temporary.stream.release()) != 0) fail(last_system_error());
    std::filesystem::rename(temporary.path, target_, failure);
    if (failure) fail(failure.message());
  }

  Stream open(const std::filesystem::path& path, const char* mode) const {
    Stream stream(std::fopen(path.string().c_str(), mode));
    if (!stream) fail(errno == ENOENT ? "its directory does not exist" : last_system_error());
    return stream;
  }

  void put(std::string_view bytes, std::FILE* stream) const {
    const bool whole =
        bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
    if (!whole || std::fflush(stream) != 0) fail(last_system_error());
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(file_, "", "cannot write: " + cause);
  }

  std::string file_;
  std::filesystem::path target_;
  std::filesystem::file_status status_;
};

/// A reader sees the old file or the new one, never a part. A symbolic link stays, and its target
/// is replaced. Pipes and devices, such as /dev/stdout, are written in place.
inline void write_file(const std::filesystem::path& path, std::string_view bytes) {
  Destination(path).write([&](const ByteSink& sink) { sink(bytes); });
}

/// Likewise, for a file so large that holding it in memory would cost more than writing it.
inline void write_file_in_pieces(const std::filesystem::path& path, const ByteSource& source) {
  Destination(path).write(source);
}

/// For finding out before long work that its result could not be saved.
inline void check_writable(const std::filesystem::path& path) { Destination(path).check(); }

}  // namespace mamp::detail
