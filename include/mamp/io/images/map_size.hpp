// The test that every map reader makes of a declared size before it allocates.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline constexpr int max_map_side = static_cast<int>(max_map_cells);

/// Returns the number of cells.
inline std::size_t check_map_size(std::int64_t width, std::int64_t height, const std::string& file,
                                  const std::string& place) {
  if (width < 1 || height < 1 || width > max_map_cells / height) {
    throw Error(file, place,
                fmt::format("the size is {} x {}; a map has from 1 to {} cells", width, height,
                            max_map_cells));
  }
  return static_cast<std::size_t>(width * height);
}

}  // namespace mamp::detail
