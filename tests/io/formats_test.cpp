// What holds for all text formats: however they were saved, and as they are published.

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>

#include "io/formats.hpp"
#include "support/catch.hpp"
#include "support/shared.hpp"

namespace mamp::test::readers::formats {
namespace {

TEST_CASE("text formats give the clean result however they were saved") {
  const Folder folder;
  const DecimalCommaLocale locale;
  const auto for_each_saving = [&](const std::string& text, const auto& check) {
    for (const auto& saving : savings_of(text)) {
      INFO(saving.first);
      check(folder.save("entrepôt", saving.second));
    }
  };
  const Map map = map_of(map_text);
  for_each_saving(map_text, [&](const fs::path& path) {
    CHECK(io::read_movingai_map(path).occupancy == map.occupancy);
  });
  for_each_saving(scenario_text, [&](const fs::path& path) {
    const auto rows = io::read_movingai_scenario(path, map);
    REQUIRE(rows.size() == 2);
    CHECK(rows[0] == io::ScenarioRow{0, 1, 2, 2, rows[0].line});
  });
  for_each_saving(mprim_text, [](const fs::path& path) {
    CHECK(io::read_mprim(path) == mprim_of(mprim_text));
  });
  for_each_saving(lattice_text, [](const fs::path& path) {
    CHECK(io::read_nav2_lattice(path) == lattice_of(lattice_text));
  });
  for_each_saving(cfg_text, [](const fs::path& path) {
    io::Warnings warnings;
    const io::SbplEnvironment world = io::read_sbpl_environment(path, warnings);
    CHECK(drawing(world.map.occupancy) == "..@/@..");
    CHECK(world.goal == Pose{1.25, 0.75, 1.57});
  });
}

/// Reads a file of the shared folder, and counts its blocked cells, rows or primitives.
std::size_t size_of_sample(const fs::path& path) {
  const auto blocked = [](const Map& map) {
    const std::string cells = drawing(map.occupancy);
    return static_cast<std::size_t>(std::count(cells.begin(), cells.end(), '@'));
  };
  io::Warnings warnings;
  if (path.extension() == ".map") return blocked(io::read_movingai_map(path));
  if (path.extension() == ".cfg") return blocked(io::read_sbpl_environment(path, warnings).map);
  if (path.extension() == ".scen") {
    const std::string name = path.filename().string();
    const std::string stem = name.substr(0, std::min(name.find("-random-"), name.find('.')));
    const Map map = io::read_movingai_map(path.parent_path() / (stem + ".map"));
    return io::read_movingai_scenario(path, map).size();
  }
  const PrimitiveSet set =
      path.extension() == ".json" ? io::read_nav2_lattice(path) : io::read_mprim(path);
  CHECK(set.headings.size() == 16);
  CHECK(mprim_of(io::to_mprim(set)) == set);
  return set.curves.size();
}

TEST_CASE("every published map, scenario, environment and primitive file loads") {
  const auto shared = shared_dir();
  if (!shared) return;
  std::map<std::string, std::size_t> sizes;
  for (const char* folder : {"movingai", "sbpl", "nav2/lattices"}) {
    for (const fs::path& path : fs::directory_iterator(*shared / "data" / folder)) {
      INFO(path);
      sizes[path.filename().string()] = size_of_sample(path);
    }
  }
  CHECK(sizes["arena.map"] == 347);
  CHECK(sizes["den520d.map"] == 256 * 257 - 28178);
  CHECK(sizes["den520d-random-1.scen"] == 1000);
  CHECK(sizes["cubicle-25mm-inflated-env.cfg"] == 1090);
  CHECK(sizes["all_file.mprim"] == 16 * 13);
  CHECK(sizes["non_uniform_res01_rad3_err005.mprim"] == 160);
  CHECK(sizes["omni_0.5m.json"] == 136);
}

}  // namespace
}  // namespace mamp::test::readers::formats
