// SBPL's environments.

#include <string>

#include "io/formats.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::formats {
namespace {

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

}  // namespace
}  // namespace mamp::test::readers::formats
