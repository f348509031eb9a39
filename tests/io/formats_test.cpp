// The text formats of MovingAI, SBPL and Nav2's lattices.

#include <algorithm>
#include <filesystem>
#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "io/saved_files.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/sbpl_environment.hpp"
#include "support/catch.hpp"
#include "support/shared.hpp"

namespace mamp::test::readers::formats {
namespace {

namespace fs = std::filesystem;
constexpr double pi = std::numbers::pi;

const std::string map_text = "type octile\nheight 3\nwidth 4\nmap\n.TG.\n..SW\n@..O\n";

const std::string scenario_text =
    "version 1\n0\tmaps/my room.map\t4\t3\t0\t1\t2\t2\t2.41\n7\troom.map\t4\t3\t3\t0\t0\t0\t0\n";

const std::string mprim_text = R"(resolution_m: 0.1
numberofangles: 4
totalnumberofprimitives: 3
primID: 0
startangle_c: 1
endpose_c: 0 2 1
additionalactioncostmult: 1
intermediateposes: 2
0 0 1.5708
0 0.2 1.5708
primID: 0
startangle_c: 0
endpose_c: 1 -1 -1
additionalactioncostmult: 5
intermediateposes: 3
0 0 0
0.07 -0.03 -0.8
0.1 -0.1 -1.45
primID: 1
startangle_c: 1
endpose_c: 0 0 4
additionalactioncostmult: 1
intermediateposes: 2
0 0 1.5708
0 0 6.2832
)";

const std::string lattice_text = R"({"version": 1.0,
"lattice_metadata": {"grid_resolution": 0.1, "num_of_headings": 2, "heading_angles": [0, 1.5]},
"primitives": [
{"start_angle_index": 0, "end_angle_index": 1, "poses": [[0.2, 0.03, 0.8], [0.3, 0.1, 1.5]]},
{"start_angle_index": 1, "end_angle_index": 0, "poses": [[0, 0, 1.5], [0, 0, 0.7], [0, 0, 0]]}]}
)";

const std::string cfg_text = R"(discretization(cells): 3 2
obsthresh: 254
cost_inscribed_thresh: 253
cost_possibly_circumscribed_thresh: -1
cellsize(meters): 0.5
nominalvel(mpersecs): 1.5
timetoturn45degsinplace(secs): 2
start(meters,rads): 0.1 0.4 0
end(meters,rads): 1.0 0.9 1.57
environment:
0 253 254
255 9 0
)";

Map map_of(const std::string& text) { return detail::parse_movingai_map(text, "f"); }
PrimitiveSet mprim_of(const std::string& text) { return detail::parse_mprim(text, "f"); }

std::vector<io::ScenarioRow> scenario_of(const std::string& text) {
  return detail::parse_movingai_scenario(text, "f", map_of(map_text).occupancy);
}

PrimitiveSet lattice_of(const std::string& text) {
  const detail::Document document = detail::parse_json(text, "f");
  return detail::parse_nav2_lattice(document.root());
}

io::SbplEnvironment cfg_of(const std::string& text) {
  io::Warnings warnings;
  return detail::parse_sbpl_environment(text, "f", warnings, io::Inflation::free);
}

/// A change to a good file, and a part of the message that it must get.
struct Fault {
  std::string from;
  std::string to;
  std::string message;
};

template <class Parse>
void check_faults(const Parse& parse, const std::string& text, const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    INFO(fault.from << " -> " << fault.to);
    CHECK_THAT(refusal([&] { return parse(replaced(text, fault.from, fault.to)); }),
               ContainsSubstring(fault.message));
  }
}

TEST_CASE("a MovingAI map has x as the column and y as the row") {
  const Map map = map_of(map_text);
  CHECK(drawing(map.occupancy) == ".@../...@/@..@");
  CHECK(map.in_cells);
  CHECK(map.origin == Pose{-0.5, -0.5, 0});
  CHECK(drawing(map_of("width 2\nauthor me\nheight 1\nmap\n.@").occupancy) == ".@");
}

TEST_CASE("stations are free, and other planners' letters are read with one warning each") {
  CHECK(drawing(map_of("height 1\nwidth 3\nmap\nEe@").occupancy) == "..@");
  const Folder folder;
  const fs::path path = folder.save("f.map", "height 2\nwidth 3\nmap\nr#.\n#rX\n");
  io::Warnings warnings;
  CHECK(drawing(io::read_movingai_map(path, warnings).occupancy) == ".@./@.@");
  REQUIRE(warnings.size() == 3);
  CHECK_THAT(warnings[2], ContainsSubstring("line 5: the terrain 'X'"));
  CHECK_THAT(refusal([&] { return io::read_movingai_map(path); }),
             ContainsSubstring("unknown terrain"));
  folder.save("f.map", "height 1\nwidth 2\nmap\n01\n");
  CHECK_THAT(refusal([&] { return io::read_movingai_map(path, warnings); }),
             ContainsSubstring("unknown terrain"));
}

TEST_CASE("a MovingAI map that disagrees with its header is refused") {
  check_faults(map_of, map_text,
               {{"type octile", "voxel 4 3 2", "a MovingAI voxel map"},
                {"type octile", "3,4", "Kiva"},
                {"..SW", "..S", "line 6: the row has 3 cells, but the width is 4"},
                {"..SW", "..é", "line 6: unknown terrain at x = 2"},
                {"height 3", "height 4", "ends after 3 rows"},
                {"height 3", "height 2", "line 7: there are more rows"},
                {"height 3\nwidth 4", "height 4\nwidth 3", "width and height swapped"},
                {"height 3", "height 0", "line 2: height: expected a whole number"},
                {"height 3\n", "", "has no height"},
                {"type octile", "width 4", "'width' appears twice"},
                {"map\n", "", "not a MovingAI map"},
                {"3\nwidth 4", "99999\nwidth 99999", "a map has from 1 to 268435456 cells"}});
}

TEST_CASE("a scenario keeps its rows in order") {
  CHECK(scenario_of(scenario_text) ==
        std::vector<io::ScenarioRow>{{0, 1, 2, 2, 2}, {3, 0, 0, 0, 3}});
  CHECK(scenario_of(replaced(scenario_text, "version 1", "version 1.0")).size() == 2);
}

TEST_CASE("a scenario's size of 0 is not stated, and its rows are still held against the map") {
  const std::string text = replaced(scenario_text, "\t4\t3\t", "\t0\t0\t");
  CHECK(scenario_of(text) == scenario_of(scenario_text));
  check_faults(scenario_of, text,
               {{"\t2\t2\t", "\t9\t2\t", "off the map"},
                {"2.41", "2\t1", "more than 9 columns"},
                {"map\t0\t0", "map\t0\t5", "height 5"}});
}

TEST_CASE("scenario rows that are swapped or disagree with the map are errors, never skipped") {
  check_faults(scenario_of, scenario_text,
               {{"\t0\t1\t2\t2\t", "\t1\t0\t2\t2\t",
                 "line 2: the start (1, 0) is in an obstacle; are x and y swapped"},
                {"\t3\t0\t0\t0\t", "\t0\t3\t0\t0\t",
                 "line 3: the start (0, 3) is off the map; are x and y swapped"},
                {"\t2\t2\t", "\t3\t2\t", "the goal (3, 2) is in an obstacle; is the map not"},
                {"\t4\t3\t", "\t3\t4\t", "but the map is 4 x 3; are x and y swapped?"},
                {"\t4\t3\t", "\t8\t8\t", "of width 8 and height 8"},
                {"\t0\t0\t0\n", "\t0\n", "line 3: a row needs 9 columns"},
                {"\t2\t2\t", "\t2\t1.5\t", "goal y: expected a whole number"},
                {"version 1", "version 2", "expected version 1"}});
  CHECK_THAT(refusal([] { return scenario_of("version 1\n"); }), ContainsSubstring("no rows"));
}

TEST_CASE("a scenario with more rows than the agent limit is refused") {
  std::string text;
  for (std::size_t i = 0; i <= max_agents; ++i) text += "0 m 4 3 0 0 0 1 1\n";
  CHECK_THAT(refusal([&] { return scenario_of(text); }),
             ContainsSubstring("line 100001: more rows"));
}

TEST_CASE("primitives may be unsorted and unequal in number, with end headings modulo N") {
  const PrimitiveSet set = mprim_of(mprim_text);
  CHECK(set.resolution == 0.1);
  CHECK(set.headings == std::vector<double>{0, pi / 2, pi, 3 * pi / 2});
  REQUIRE(set.curves.size() == 3);
  CHECK(set.curves[0].start_heading == 1);
  CHECK(set.curves[1] ==
        Curve{0, 1, -1, 3, 5, {{0, 0, 0}, {0.07, -0.03, -0.8}, {0.1, -0.1, -1.45}}});
  CHECK(set.curves[2].end_heading == 0);
}

TEST_CASE("a .mprim file may list its headings, and have comments and tight labels") {
  std::string text = replaced(mprim_text, "numberofangles: 4\n",
                              "min_turning_radius_m: 1\nnumberofangles:4 # compass\n"
                              "angle:0 0\nangle:1 1.5\nangle : 2 3\nangle:3 4.7\n");
  text = replaced(text, "intermediate", "turning_radius: -0.1\nintermediate");
  CHECK(mprim_of(text).headings == std::vector<double>{0, 1.5, 3, 4.7});
  CHECK(mprim_of(text).curves == mprim_of(mprim_text).curves);
  check_faults(mprim_of, text,
               {{"angle:1 ", "angle:2 ", "expected angle:1"},
                {"3 4.7", "3 270", "not an angle in radians"}});
}

TEST_CASE("blocks that have multiplier 0 and do not move are fillers") {
  const auto padded = [](const std::string& end, const std::string& poses) {
    return replaced(mprim_text, "primitives: 3\n",
                    "primitives: 4\nprimID: 2\nstartangle_c: 1\nendpose_c: " + end +
                        "\nadditionalactioncostmult: 0\nintermediateposes: " + poses + "\n");
  };
  CHECK(mprim_of(padded("0 0 1", "2 0 0 1.5708 0 0 1.5708")) == mprim_of(mprim_text));
  CHECK(mprim_of(padded("0 0 0", "2 0 0 0 0 0 0")) == mprim_of(mprim_text));
  CHECK(mprim_of(padded("0 0 1", "0")) == mprim_of(mprim_text));
  CHECK_THAT(refusal([&] { return mprim_of(padded("0 0 0", "2 0 0 1.5708 0 0 0")); }),
             ContainsSubstring("cost multiplier is 0"));
}

TEST_CASE("a last pose that disagrees with the end pose names the primitive and both places") {
  const std::string why =
      refusal([] { return mprim_of(replaced(mprim_text, "0 0.2 ", "0 0.3 ")); });
  CHECK_THAT(why, ContainsSubstring("f: line 4, primID 0 of heading 1"));
  CHECK_THAT(why, ContainsSubstring("cell (0, 3)") && ContainsSubstring("cell (0, 2)"));
  check_faults(mprim_of, mprim_text, {{"-1.45", "0.1", "should have heading 3"}});
}

TEST_CASE("a .mprim file with a wrong count or value is refused") {
  check_faults(mprim_of, mprim_text,
               {{"primitives: 3", "primitives: 4", "ends after 3 primitives"},
                {"primitives: 3", "primitives: 2", "line 19: totalnumberofprimitives is 2"},
                {"primitives: 3", "primitives: 2000000000", "from 1 to 100000"},
                {"angles: 4", "angles: 5000", "from 1 to 1024"},
                {"poses: 3", "poses: 4", "line 19: a pose's x: expected a number"},
                {"poses: 3", "poses: 2", "line 11"},
                {"poses: 3", "poses: 2000000000", "from 2 to 10000"},
                {"m: 0.1", "m: 0", "expected a positive number"},
                {"m: 0.1", "m: 0,1", "decimal comma"},
                {"startangle_c: 0", "startangle_c: 4", "from 0 to 3"},
                {"mult: 5", "mult: -1", "the cost multiplier"},
                {"0.07", "nan", "line 17"},
                {"0.07", "1e9", "cells from its start"},
                {" 6.2832\n", "\n\n", "line 25: the file ends where a pose's angle should be"}});
}

TEST_CASE("written primitives read back exactly, in any locale") {
  const Folder folder;
  const DecimalCommaLocale locale;
  std::vector<PrimitiveSet> sets{mprim_of(mprim_text), lattice_of(lattice_text)};
  for (const Drive model : {Drive::ackermann, Drive::diff, Drive::omni}) {
    sets.push_back(generate_primitives({.model = model, .resolution = 0.1, .turning_radius = 0.5}));
  }
  for (const PrimitiveSet& set : sets) {
    io::write_mprim(folder.path() / "out.mprim", set);
    CHECK(io::read_mprim(folder.path() / "out.mprim") == set);
  }
  CHECK_THAT(io::to_mprim(sets[0]), !ContainsSubstring("angle:0"));
  CHECK_THAT(io::to_mprim(sets[2]),
             ContainsSubstring("numberofangles: 16\nangle:0 0\nangle:1 0.46364"));
}

TEST_CASE("a written turning radius is positive when steering left, forwards or back") {
  const auto radius = [](Pose end) { return detail::signed_turning_radius({.poses = {{}, end}}); };
  CHECK(radius({2, 2, pi / 2}) == Approx(2));
  CHECK(radius({-2, 2, -pi / 2}) == Approx(2));
  CHECK(radius({2, -2, 3 * pi / 2}) == Approx(-2));
  CHECK(radius({2, 0, 0}) == 0);
  CHECK(radius({0, 0, 1}) == 0);
}

TEST_CASE("a Nav2 primitive gains its start pose unless it has it") {
  const PrimitiveSet set = lattice_of(lattice_text);
  REQUIRE(set.curves.size() == 2);
  CHECK(set.curves[0] == Curve{0, 3, 1, 1, 1, {{0, 0, 0}, {0.2, 0.03, 0.8}, {0.3, 0.1, 1.5}}});
  CHECK(set.curves[1] == Curve{1, 0, 0, 0, 1, {{0, 0, 1.5}, {0, 0, 0.7}, {0, 0, 0}}});
}

TEST_CASE("a Nav2 lattice that contradicts itself is refused") {
  check_faults(lattice_of, lattice_text,
               {{"\"end_angle_index\": 1", "\"end_angle_index\": 2",
                 "line 4, primitives[0].end_angle_index"},
                {"headings\": 2", "headings\": 3", "3 angles, as num_of_headings says"},
                {"resolution\": 0.1", "resolution\": -1", "expected a positive number"},
                {"0.1, 1.5]", "0.1, 0.2]", "primitives[0]: its last pose has angle 0.2"},
                {"0.3, 0.1,", "1e300, 0.1,", "cells from its start"},
                {"0.03, 0.8", "0.03", "expected [x, y, yaw], found 2 values"},
                {"lattice_metadata", "metadata", "'lattice_metadata' is missing"}});
}

TEST_CASE("an SBPL environment gives map, task and rates, with its first row at y = 0") {
  const io::SbplEnvironment world = cfg_of(cfg_text);
  CHECK(drawing(world.map.occupancy) == "..@/@..");
  CHECK(world.map.resolution == 0.5);
  CHECK(world.map.origin == Pose{});
  CHECK(world.start == Pose{0.25, 0.25, 0});
  CHECK(world.goal == Pose{1.25, 0.75, 1.57});
  CHECK(world.speed == 1.5);
  CHECK(world.turn_rate == Approx(pi / 8));
  CHECK_FALSE(world.headings);
  CHECK(cfg_of(replaced(cfg_text, "obsthresh", "NumThetaDirs: 8\nobsthresh")).headings == 8);
}

TEST_CASE("an SBPL environment without headings is in cells, and a likely obstacle blocks") {
  const std::string text =
      "discretization(cells): 3 2\nobsthresh: 1\nstart(cells): 2 0\nend(cells): 1 1\n"
      "environment:\n0 1 0\n0.4 0 0\n";
  io::Warnings warnings;
  const auto world = detail::parse_sbpl_environment(text, "f", warnings, io::Inflation::blocked);
  CHECK(drawing(world.map.occupancy) == ".@./@..");
  CHECK(world.map.in_cells);
  CHECK(world.start == Pose{2, 0, 0});
  CHECK(world.goal == Pose{1, 1, 0});
  CHECK_THAT(warnings.at(0), ContainsSubstring("1 cells give the chance of an obstacle"));
  check_faults(cfg_of, text,
               {{": 2 0", ": 3 0", "line 3: the start (3, 0) is off the map"},
                {"0.4", "1.4", "a cell's cost"},
                {"discr", "environmentsize(meters): 3 2\ndiscr", "a robot arm"}});
}

TEST_CASE("inflated cells stop a point, and are left to the footprint of any other robot") {
  const auto read = [](io::Inflation inflation, io::Warnings& warnings) {
    return drawing(
        detail::parse_sbpl_environment(cfg_text, "f", warnings, inflation).map.occupancy);
  };
  io::Warnings warnings;
  CHECK(read(io::Inflation::blocked, warnings) == ".@@/@..");
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], ContainsSubstring("a cost above 0"));
  CHECK(read(io::Inflation::free, warnings) == "..@/@..");
  REQUIRE(warnings.size() == 3);
  CHECK_THAT(warnings[1], ContainsSubstring("cost_inscribed_thresh"));
}

TEST_CASE("an SBPL environment with a wrong size or value is refused") {
  check_faults(cfg_of, cfg_text,
               {{": 3 2", ": 3 3", "ends at cell (0, 2) of 3 x 3"},
                {": 3 2", ": 2 2", "the end (1, 0.9) is off the map"},
                {"9 0", "9 0 0", "more cells"},
                {": 3 2", ": 10000 10000", "too short for 10000 x 10000"},
                {": 3 2", ": 100000 100000", "a map has from 1 to"},
                {"255", "256", "line 12: a cell's cost"},
                {"0.5", "-0.5", "expected a positive number"},
                {"1.5\n", "1,5\n", "decimal comma"},
                {"(secs): 2", "(secs): 1e-320", "from 1e-9 to 1e9"},
                {"obsthresh: 254\n", "", "expected 'obsthresh:'"}});
}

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
