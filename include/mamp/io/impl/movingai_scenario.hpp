// Reads a .scen file's rows, and holds them against the map.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/problems/misplaced.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/problem.hpp"

namespace mamp::detail {

/// A row with what it says about its map. A size of 0 or less is not stated.
struct ScenarioEntry {
  std::string_view map_name;
  int width = 0;
  int height = 0;
  io::ScenarioRow row;
};

inline std::string_view take_last_word(std::string_view& text) {
  const std::string_view word{std::find_if(text.rbegin(), text.rend(), is_blank).base(),
                              text.end()};
  text = trimmed(text.substr(0, text.size() - word.size()));
  return word;
}

/// The numbers are taken from the right, because a map's name may hold blanks.
inline ScenarioEntry parse_scenario_entry(std::string_view text, std::size_t line,
                                          const std::string& file) {
  const auto fault = [&](const std::string& cause) { return Error(file, line_place(line), cause); };
  take_word(text);
  const std::string_view length = take_last_word(text);
  std::array<std::string_view, 6> words;
  std::generate(words.rbegin(), words.rend(), [&] { return take_last_word(text); });
  if (text.empty()) {
    throw fault(
        "a row needs 9 columns between tabs or spaces: bucket, map, width, height, start x, "
        "start y, goal x, goal y, length");
  }
  // The length is not used, so its decimal comma can do no harm.
  if (!to_number(length) && !has_decimal_comma(length)) {
    throw fault("length: " + why_not_number(length, "a number"));
  }
  const auto column = [&](std::size_t i, std::string_view name) {
    using Range = std::numeric_limits<int>;
    const auto value = to_integer(words.at(i), Range::min(), Range::max());
    if (value) return static_cast<int>(*value);
    throw fault(fmt::format("{}: {}", name, why_not_number(words.at(i), "a whole number")));
  };
  const ScenarioEntry entry{
      text,
      column(0, "width"),
      column(1, "height"),
      {column(2, "start x"), column(3, "start y"), column(4, "goal x"), column(5, "goal y"), line}};
  // A column too many shifts the width into the name, and only a stated size would show it.
  const bool name_ends_in_number = to_number(take_last_word(text)) && !text.empty();
  if (name_ends_in_number && (entry.width <= 0 || entry.height <= 0)) {
    throw fault("the row has more than 9 columns");
  }
  return entry;
}

/// How an entry disagrees with the map; empty if it does not.
inline std::string scenario_fault(const ScenarioEntry& entry, const Occupancy& map,
                                  Misplaced misplaced) {
  if ((entry.width > 0 && entry.width != map.width()) ||
      (entry.height > 0 && entry.height != map.height())) {
    const bool swapped = entry.width == map.height() && entry.height == map.width();
    return fmt::format("the row is for {}, of width {} and height {}, but the map is {} x {}{}",
                       in_quotes(entry.map_name), entry.width, entry.height, map.width(),
                       map.height(), swapped ? "; are x and y swapped?" : "");
  }
  if (misplaced == Misplaced::keep) return {};
  const io::ScenarioRow& row = entry.row;
  const bool start_is_bad = map.blocked(row.start_x, row.start_y);
  if (!start_is_bad && !map.blocked(row.goal_x, row.goal_y)) return {};
  const int x = start_is_bad ? row.start_x : row.goal_x;
  const int y = start_is_bad ? row.start_y : row.goal_y;
  const bool swapped =
      !map.blocked(row.start_y, row.start_x) && !map.blocked(row.goal_y, row.goal_x);
  return fmt::format("the {} ({}, {}) is {}; {}is the map not {}?", start_is_bad ? "start" : "goal",
                     x, y, map.contains(x, y) ? "in an obstacle" : "off the map",
                     swapped ? "are x and y swapped (x is the column, y the row), or " : "",
                     in_quotes(entry.map_name));
}

MAMP_DECL std::vector<io::ScenarioRow> parse_movingai_scenario(std::string_view text,
                                                               const std::string& file,
                                                               const Occupancy& map,
                                                               Misplaced misplaced) {
  std::vector<io::ScenarioRow> rows;
  Lines lines(text);
  while (const std::optional<std::string_view> line = lines.next()) {
    if (std::string_view version = *line; same_word(take_word(version), "version")) {
      if (to_number(version) == 1 || version == "1,0") continue;
      throw Error(file, lines.place(), "expected version 1, found " + in_quotes(version));
    }
    if (rows.size() == max_agents) {
      throw Error(file, lines.place(), fmt::format("more rows than the limit of {}", max_agents));
    }
    const ScenarioEntry entry = parse_scenario_entry(*line, lines.number(), file);
    if (const std::string fault = scenario_fault(entry, map, misplaced); !fault.empty()) {
      throw Error(file, lines.place(), fmt::format("{} (agent{})", fault, rows.size()));
    }
    rows.push_back(entry.row);
  }
  if (rows.empty()) throw Error(file, "", "the scenario has no rows");
  return rows;
}

}  // namespace mamp::detail

namespace mamp::io {

MAMP_DECL std::vector<ScenarioRow> read_movingai_scenario(const std::filesystem::path& path,
                                                          const Map& map) {
  return detail::parse_movingai_scenario(detail::read_text(path), detail::file_name(path),
                                         map.occupancy);
}

}  // namespace mamp::io
