// The .map format of the Moving AI Lab's benchmarks.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/io/images/map_size.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Reads up to and including the line "map". Other lines may come in any order.
inline Occupancy read_movingai_header(Lines& lines, const std::string& file) {
  std::optional<int> width;
  std::optional<int> height;
  const auto fault = [&](const std::string& cause) { return Error(file, lines.place(), cause); };
  while (std::optional<std::string_view> line = lines.next()) {
    const std::string_view key = take_word(*line);
    if (same_word(key, "map")) {
      if (!width) throw fault("the header has no width");
      if (!height) throw fault("the header has no height");
      if (!line->empty()) throw fault("'map' must be alone on its line");
      check_map_size(*width, *height, file, lines.place());
      return {*width, *height};
    }
    if (!same_word(key, "width") && !same_word(key, "height")) continue;
    std::optional<int>& side = same_word(key, "width") ? width : height;
    if (side) throw fault(in_quotes(key) + " appears twice");
    const auto value = to_integer(*line, 1, max_map_side);
    if (!value) throw fault(fmt::format("{}: {}", key, why_not_integer(*line, 1, max_map_side)));
    side = static_cast<int>(*value);
  }
  throw Error(file, "", "not a MovingAI map: there is no line 'map' after 'height' and 'width'");
}

/// Swamp may be entered from land, so it is free; water may not.
inline void read_movingai_row(std::string_view row, int y, Occupancy& occupancy,
                              const std::string& file, const Lines& lines) {
  if (const std::size_t x = row.find_first_not_of(".@TOWGStowgs"); x != std::string_view::npos) {
    throw Error(
        file, lines.place(),
        fmt::format("unknown terrain at x = {}, the start of {}; '.', 'G' and 'S' are free, "
                    "and '@', 'O', 'T' and 'W' are blocked",
                    x, in_quotes(row.substr(x))));
  }
  if (std::cmp_not_equal(row.size(), occupancy.width())) {
    throw Error(
        file, lines.place(),
        fmt::format("the row has {} cells, but the width is {}{}", row.size(), occupancy.width(),
                    y == 0 && std::cmp_equal(row.size(), occupancy.height())
                        ? "; are width and height swapped?"
                        : ""));
  }
  for (std::size_t x = 0; x < row.size(); ++x) {
    const char terrain = lower_case(row[x]);
    if (terrain != '.' && terrain != 'g' && terrain != 's') occupancy.block(static_cast<int>(x), y);
  }
}

inline Map parse_movingai_map(std::string_view text, const std::string& file) {
  Lines lines(text);
  Occupancy occupancy = read_movingai_header(lines, file);
  for (int y = 0; y < occupancy.height(); ++y) {
    const std::optional<std::string_view> row = lines.next();
    if (!row) {
      throw Error(
          file, lines.place(),
          fmt::format("the file ends after {} rows, but the height is {}", y, occupancy.height()));
    }
    read_movingai_row(*row, y, occupancy, file, lines);
  }
  if (lines.next()) {
    throw Error(file, lines.place(),
                fmt::format("there are more rows than the height of {}", occupancy.height()));
  }
  return cell_map(std::move(occupancy));
}

}  // namespace mamp::detail

namespace mamp::io {

/// The unit is the cell: x is the column and y the row, from the file's first row.
inline Map read_movingai_map(const std::filesystem::path& path) {
  return detail::parse_movingai_map(detail::read_text(path), detail::file_name(path));
}

}  // namespace mamp::io
