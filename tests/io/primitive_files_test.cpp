// Motion primitives in SBPL's .mprim files and Nav2's lattices.

#include <string>
#include <vector>

#include "io/formats.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::formats {
namespace {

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

}  // namespace
}  // namespace mamp::test::readers::formats
