// Reads a .map file's header, terrain and rows.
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
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Other planners' maps have the same extension, and differ from their first line.
inline void refuse_other_maps(std::string_view text, const std::string& file) {
  const std::string_view first = Lines(text).next().value_or("");
  const auto refuse = [&](const std::string& kind) {
    throw Error(file, "", "this is " + kind + ", which mamp does not read");
  };
  if (first.starts_with("voxel ")) refuse("a MovingAI voxel map");
  if (first.starts_with("Grid size")) refuse("a sorting-centre map of RHCR");
  if (first.find(',') != std::string_view::npos &&
      first.find_first_not_of("0123456789, ") == std::string_view::npos) {
    refuse("a map that starts with 'rows,columns', such as the Kiva maps of RHCR and MAPD");
  }
}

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

/// What the letters of a map mean. Swamp may be entered from land, so it is free; water may not.
/// 'E' marks the free cells of stations in warehouse maps.
class Terrain {
 public:
  /// Without a list for warnings, a letter that would need one is an error.
  Terrain(std::string file, io::Warnings* warnings) : file_(std::move(file)), warnings_(warnings) {}

  bool blocks(std::string_view row, std::size_t x, const Lines& lines) {
    const char letter = lower_case(row[x]);
    if (letter == '.' || letter == 'g' || letter == 's' || letter == 'e') return false;
    if (letter == '@' || letter == 'o' || letter == 't' || letter == 'w') return true;
    const bool is_free = letter == 'r';  // where warehouse maps put their robots
    if (assumed_.find(letter) != std::string::npos) return !is_free;
    if (warnings_ == nullptr || (letter != '#' && (letter < 'a' || letter > 'z'))) {
      throw Error(file_, lines.place(),
                  fmt::format("unknown terrain at x = {}, the start of {}; '.', 'G', 'S' and 'E' "
                              "are free, and '@', 'O', 'T' and 'W' are blocked",
                              x, in_quotes(row.substr(x))));
    }
    assumed_ += letter;
    warn(*warnings_, file_, lines.place(),
         fmt::format("the terrain '{}' is not MovingAI's, and is read as {}", row[x],
                     is_free ? "free" : "blocked"));
    return !is_free;
  }

 private:
  std::string file_;
  io::Warnings* warnings_;
  std::string assumed_;
};

inline void read_movingai_row(std::string_view row, int y, Terrain& terrain, Occupancy& occupancy,
                              const std::string& file, const Lines& lines) {
  for (std::size_t x = 0; x < row.size(); ++x) {
    if (terrain.blocks(row, x, lines) && std::cmp_less(x, occupancy.width())) {
      occupancy.block(static_cast<int>(x), y);
    }
  }
  if (std::cmp_not_equal(row.size(), occupancy.width())) {
    throw Error(
        file, lines.place(),
        fmt::format("the row has {} cells, but the width is {}{}", row.size(), occupancy.width(),
                    y == 0 && std::cmp_equal(row.size(), occupancy.height())
                        ? "; are width and height swapped?"
                        : ""));
  }
}

MAMP_DECL Map parse_movingai_map(std::string_view text, const std::string& file,
                                 io::Warnings* warnings) {
  refuse_other_maps(text, file);
  Terrain terrain(file, warnings);
  Lines lines(text);
  Occupancy occupancy = read_movingai_header(lines, file);
  for (int y = 0; y < occupancy.height(); ++y) {
    const std::optional<std::string_view> row = lines.next();
    if (!row) {
      throw Error(
          file, lines.place(),
          fmt::format("the file ends after {} rows, but the height is {}", y, occupancy.height()));
    }
    read_movingai_row(*row, y, terrain, occupancy, file, lines);
  }
  if (lines.next()) {
    throw Error(file, lines.place(),
                fmt::format("there are more rows than the height of {}", occupancy.height()));
  }
  return cell_map(std::move(occupancy));
}

}  // namespace mamp::detail

namespace mamp::io {

MAMP_DECL Map read_movingai_map(const std::filesystem::path& path, Warnings& warnings) {
  return detail::parse_movingai_map(detail::read_text(path), detail::file_name(path), &warnings);
}

MAMP_DECL Map read_movingai_map(const std::filesystem::path& path) {
  return detail::parse_movingai_map(detail::read_text(path), detail::file_name(path));
}

}  // namespace mamp::io
