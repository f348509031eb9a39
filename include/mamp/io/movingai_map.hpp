// The .map format of the Moving AI Lab's benchmarks.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "mamp/graphs/map.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

MAMP_DECL Map parse_movingai_map(std::string_view text, const std::string& file,
                                 io::Warnings* warnings = nullptr);

}  // namespace mamp::detail

namespace mamp::io {

/// The unit is the cell: x is the column and y the row, from the file's first row.
MAMP_DECL Map read_movingai_map(const std::filesystem::path& path, Warnings& warnings);

/// Likewise, but terrain that would get a warning is an error.
MAMP_DECL Map read_movingai_map(const std::filesystem::path& path);

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/movingai_map.hpp"
#endif
