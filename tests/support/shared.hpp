// The folder of outside maps, primitives and expected values, which is not in the repository.
//
//   const auto shared = mamp::test::shared_dir();
//   if (!shared) return;
#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>

#include "support/catch.hpp"

namespace mamp::test {

/// MAMP_SHARED_DIR. Unset, it gives nothing and reports a skip; set to no folder, the test fails.
inline std::optional<std::filesystem::path> shared_dir() {
  const char* folder = std::getenv("MAMP_SHARED_DIR");
  if (folder == nullptr || *folder == '\0') {
    WARN("skipped: MAMP_SHARED_DIR is not set");
    return std::nullopt;
  }
  if (!std::filesystem::is_directory(folder)) FAIL("MAMP_SHARED_DIR is no folder: " << folder);
  return folder;
}

}  // namespace mamp::test
