// MovingAI's maps and scenarios.

#include <string>
#include <vector>

#include "io/formats.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::formats {
namespace {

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

}  // namespace
}  // namespace mamp::test::readers::formats
