// Remarks on input that was read, but perhaps not as its author meant.
#pragma once

#include <string>
#include <vector>

namespace mamp::io {

/// Readers append to the caller's list. Each entry reads "file: place: cause", like an Error.
using Warnings = std::vector<std::string>;

}  // namespace mamp::io
