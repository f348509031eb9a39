// Remarks on input that was read, but perhaps not as its author meant.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "mamp/model/error.hpp"

namespace mamp::io {

/// Readers append to the caller's list. Each entry reads "file: place: cause", like an Error.
using Warnings = std::vector<std::string>;

}  // namespace mamp::io

namespace mamp::detail {

inline void warn(io::Warnings& warnings, std::string file, std::string place, std::string cause) {
  warnings.emplace_back(Error(std::move(file), std::move(place), std::move(cause)).what());
}

}  // namespace mamp::detail
