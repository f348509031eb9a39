// The plan file: JSON, with one agent to a line. docs/files.md has the format.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "mamp/io/limits.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

/// Reads one agent at a time, so that the limit on a document's values holds for each alone.
MAMP_DECL io::StoredPlan parse_plan(std::string text, const std::string& file);

/// `write_plan` has no limit, so neither has a file that begins as it begins them.
MAMP_DECL std::size_t plan_size_limit(const std::filesystem::path& path);

}  // namespace mamp::detail

namespace mamp::io {

/// Writes the file whole or not at all. Seconds, places and angles keep six decimals.
MAMP_DECL void write_plan(const std::filesystem::path& path, const StoredPlan& plan);

/// Checks only the file's form; `check_plan` says whether the plan is right.
MAMP_DECL StoredPlan read_plan(const std::filesystem::path& path);

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/plan_file.hpp"
#endif
