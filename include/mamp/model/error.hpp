// The one exception type for bad input. Expected outcomes are statuses, not exceptions.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "mamp/support/phrase.hpp"

namespace mamp {

/// `what()` reads "file: place: cause", leaving out the parts that are empty.
class Error : public std::runtime_error {
 public:
  [[gnu::cold, gnu::noinline]] Error(std::string file, std::string place, std::string cause)
      : std::runtime_error(prefix(file) + prefix(place) + cause),
        file_(std::move(file)),
        place_(std::move(place)),
        cause_(std::move(cause)) {}

  /// For input that came from no file.
  Error(std::string place, std::string cause) : Error({}, std::move(place), std::move(cause)) {}

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::string& place() const { return place_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  static std::string prefix(const std::string& part) { return part.empty() ? part : part + ": "; }

  std::string file_;
  std::string place_;
  std::string cause_;
};

}  // namespace mamp
