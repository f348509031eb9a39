// The .scen format of the Moving AI Lab's benchmarks.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/graphs/map.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/problems/misplaced.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::io {

/// One agent's task, in columns and rows of the map.
struct ScenarioRow {
  int start_x = 0;
  int start_y = 0;
  int goal_x = 0;
  int goal_y = 0;
  std::size_t line = 0;  ///< in the file

  bool operator==(const ScenarioRow&) const = default;
};

/// All rows, in the file's order. A row that disagrees with `map` is an error, never skipped.
MAMP_DECL std::vector<ScenarioRow> read_movingai_scenario(const std::filesystem::path& path,
                                                          const Map& map);

}  // namespace mamp::io

namespace mamp::detail {

MAMP_DECL std::vector<io::ScenarioRow> parse_movingai_scenario(
    std::string_view text, const std::string& file, const Occupancy& map,
    Misplaced misplaced = Misplaced::refuse);

}  // namespace mamp::detail

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/movingai_scenario.hpp"
#endif
