// How much memory a solve may take before the system would end the process.
#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "mamp/model/budget.hpp"

namespace mamp::cli {

/// The least limit of this process's control groups and those above them, version 1 or 2.
/// `root` is that of the file system.
inline std::size_t control_group_memory(const std::filesystem::path& root = "/") {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  std::ifstream groups(root / "proc/self/cgroup");
  // A line reads "number:controllers:path", with no controllers in version 2.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && controllers != "memory") continue;
    const std::filesystem::path mount = root / "sys/fs/cgroup" / controllers;
    const char* const file = controllers.empty() ? "memory.max" : "memory.limit_in_bytes";
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      if (std::size_t bytes = 0; std::ifstream(mount / group / file) >> bytes) {
        least = std::min(least, bytes);
      }
      if (group.empty()) break;
    }
  }
  return least;
}

/// Three quarters of what the machine has, or of what a container allows.
inline std::size_t usable_memory() {
  return std::min(detail::default_memory_limit(), control_group_memory() / 4 * 3);
}

}  // namespace mamp::cli
