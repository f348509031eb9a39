// An instance of the League of Robot Runners 2023: a JSON file that names a map, starts and tasks.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "mamp/io/libraries/yaml_cpp.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/robot_file.hpp"
#include "mamp/io/text/read_document.hpp"
#include "mamp/io/text/tokens.hpp"
#include "mamp/model/problem.hpp"

namespace mamp::bench {

/// Places count the map's cells row by row.
struct ErrandsInstance {
  Occupancy map;
  std::vector<int> starts{};
  std::vector<int> tasks{};
  std::vector<std::filesystem::path> files{};

  /// The tasks go round the robots in turn.
  [[nodiscard]] int task(std::size_t robot, std::size_t done) const {
    return tasks[(done * starts.size() + robot) % tasks.size()];
  }
};

/// A count, and then so many free places, of which it takes the first `wanted`, or all if that is
/// 0.
inline std::vector<int> read_places(const std::filesystem::path& path, const Occupancy& map,
                                    std::size_t wanted) {
  constexpr int most_places = 1 << 24;
  const std::string text = detail::read_text(path);
  detail::Tokens tokens(text, detail::file_name(path));
  const auto count = static_cast<std::size_t>(tokens.integer("the count", 1, most_places));
  if (count < wanted) {
    tokens.fail(fmt::format("there are {} starts for a team of {}", count, wanted));
  }
  std::vector<int> places;
  std::set<int> starts;
  while (places.size() < count) {
    const int place = tokens.integer("a place", 0, map.width() * map.height() - 1);
    if (map.blocked(place % map.width(), place / map.width())) {
      tokens.fail(fmt::format("place {} is in an obstacle", place));
    }
    if (places.size() < wanted && !starts.insert(place).second) {
      tokens.fail(fmt::format("two robots start at {}", place));
    }
    places.push_back(place);
  }
  if (!tokens.at_end()) {
    tokens.fail(fmt::format("there are more than the {} places that the first line counts", count));
  }
  if (wanted > 0) places.resize(wanted);
  return places;
}

inline ErrandsInstance read_errands_instance(const std::filesystem::path& path) {
  constexpr int most_cells = 1 << 22;
  const detail::Document document = detail::read_document(path, detail::scan_yaml);
  const detail::Element root = document.root();
  if (const auto strategy = root.find("taskAssignmentStrategy")) {
    static_cast<void>(strategy->choice({"roundrobin"}));
  }
  std::vector<std::filesystem::path> files{path};
  const auto file = [&](const char* key) {
    return files.emplace_back(detail::named_file(root.at(key), path));
  };
  ErrandsInstance instance{io::read_movingai_map(file("mapFile")).occupancy};
  if (Cell{instance.map.width()} * instance.map.height() > most_cells) {
    root.at("mapFile").fail(fmt::format("the map has more than {} cells", most_cells));
  }
  instance.starts = read_places(file("agentFile"), instance.map,
                                root.at("teamSize").integer<std::size_t>(1, max_agents));
  instance.tasks = read_places(file("taskFile"), instance.map, 0);
  instance.files = files;
  return instance;
}

}  // namespace mamp::bench
