// ROS maps.

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "io/images.hpp"
#include "io/saved_files.hpp"
#include "mamp/io/ros_map.hpp"
#include "support/catch.hpp"
#include "support/shared.hpp"

namespace mamp::test::readers::ros {
namespace {

const std::string map_text = R"(image: salle.pgm
resolution: 0.05
origin: [-1.5, 2, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
)";

/// Occupied, unknown and free in the top row; free, free and occupied below.
struct Reading {
  Map map;
  io::Warnings warnings;
  [[nodiscard]] std::string cells() const { return drawing(map.occupancy); }
};

Reading read(const std::string& text, const std::string& image = decimal_pgm,
             io::UnknownSpace unknown = io::UnknownSpace::blocked) {
  const Folder folder;
  folder.save("salle.pgm", image);
  folder.save("SALLE.PGM", image);
  io::Warnings warnings;
  Map map = io::read_ros_map(folder.save("entrepôt.yaml", text), warnings, unknown);
  return {std::move(map), warnings};
}

std::string why_not(const std::string& from, const std::string& to) {
  return refusal([&] { return read(replaced(map_text, from, to)); });
}

TEST_CASE("a ROS map has the image's last row at its origin, and unknown space blocked") {
  const Reading reading = read(map_text);
  CHECK(reading.cells() == "..@/@@.");
  CHECK(reading.map.resolution == 0.05);
  CHECK(reading.map.origin == Pose{-1.5, 2, 0});
  CHECK_FALSE(reading.map.in_cells);
  CHECK(reading.warnings.empty());
  CHECK(read(map_text, decimal_pgm, io::UnknownSpace::free).cells() == "..@/@..");
  CHECK(read(replaced(map_text, "negate: 0", "negate: 1")).cells() == "@@./.@@");
  CHECK(read(replaced(map_text, "negate: 0", "negate: true")).cells() == "@@./.@@");
}

TEST_CASE("each mode reads middle greys and transparency by its own rule") {
  const std::string image = png_of(
      6, 1, bytes_of({0, 255, 50, 255, 100, 255, 150, 255, 255, 255, 0, 0}), {PNG_COLOR_TYPE_GA});
  const auto in_mode = [&](const std::string& mode, io::UnknownSpace unknown) {
    return read(map_text + "mode: " + mode, image, unknown);
  };
  CHECK(in_mode("Trinary", io::UnknownSpace::blocked).cells() == "@@@@.@");
  CHECK(in_mode("trinary", io::UnknownSpace::free).cells() == "@@....");
  CHECK(in_mode("scale", io::UnknownSpace::free).cells() == "@@@@..");
  CHECK(in_mode("raw", io::UnknownSpace::blocked).cells() == ".@@@@.");
  CHECK(in_mode("raw", io::UnknownSpace::free).cells() == ".@@...");
  CHECK_THAT(in_mode("scale", io::UnknownSpace::blocked).warnings.at(0),
             ContainsSubstring("2 pixels are partly occupied"));
}

TEST_CASE("a pixel exactly at a threshold takes that threshold's side") {
  const std::string text = replaced(replaced(map_text, "0.196", "0"), "0.65", "1");
  CHECK(read(text, "P2 3 1 255 0 128 255").cells() == "@@.");
  CHECK(read(text, "P2 3 1 255 0 128 255", io::UnknownSpace::free).cells() == "@..");
}

TEST_CASE("grey unknown that free_thresh makes free follows the file, with a warning") {
  const std::string text = replaced(map_text, "0.196", "0.25");
  const Reading reading = read(text);
  CHECK(reading.cells() == "..@/@..");
  REQUIRE(reading.warnings.size() == 1);
  CHECK_THAT(reading.warnings[0],
             ContainsSubstring("line 6, free_thresh") && ContainsSubstring("205"));
  CHECK(read(text, "P2 2 1 255 0 254").warnings.empty());
}

TEST_CASE("an origin yaw of nan is read as 0 with a warning, and any other yaw is kept") {
  for (const std::string yaw : {"nan", "-nan", ".nan", ".NaN", "-nan(ind)"}) {
    const Reading reading = read(replaced(map_text, ", 0]", ", " + yaw + "]"));
    CHECK(reading.map.origin == Pose{-1.5, 2, 0});
    CHECK_THAT(reading.warnings.at(0), ContainsSubstring("the yaw is nan"));
  }
  CHECK(read(replaced(map_text, ", 0]", ", 0.5]")).map.origin == Pose{-1.5, 2, 0.5});
  CHECK_THAT(why_not("-1.5", "nan"), ContainsSubstring("origin[0]: expected a number"));
}

TEST_CASE("a ROS map that lacks a key takes the usual value, with a warning") {
  for (const std::string key : {"negate", "free_thresh", "occupied_thresh", "origin"}) {
    const Reading reading = read(replaced(map_text, key, "# "));
    CHECK(reading.cells() == "..@/@@.");
    REQUIRE(reading.warnings.size() == 1);
    CHECK_THAT(reading.warnings[0], ContainsSubstring("'" + key + "' is missing"));
  }
  const Reading flat = read(replaced(map_text, ", 0]", "]"));
  CHECK(flat.map.origin == Pose{-1.5, 2, 0});
  CHECK_THAT(flat.warnings.at(0), ContainsSubstring("the yaw is missing"));
}

TEST_CASE("thresholds in the wrong order or in per cent are read safely, with a warning") {
  const std::string shades = "P2 3 1 255 0 128 254";
  const Reading crossed = read(replaced(replaced(map_text, "0.196", "0.7"), "0.65", "0.3"), shades,
                               io::UnknownSpace::free);
  CHECK(crossed.cells() == "@@.");
  CHECK_THAT(crossed.warnings.at(0), ContainsSubstring("swapped"));
  const Reading scaled = read(replaced(map_text, "0.65", "65"), shades, io::UnknownSpace::free);
  CHECK(scaled.cells() == "@..");
  CHECK_THAT(scaled.warnings.at(0), ContainsSubstring("per cent"));
}

TEST_CASE("a stale image path gives way to that name beside the YAML file, with a warning") {
  for (const std::string folder : {"/no/such/", "maps/", "~/", "C:\\maps\\", "package://site/"}) {
    const Reading reading = read(replaced(map_text, "salle", folder + "salle"));
    CHECK(reading.cells() == "..@/@@.");
    CHECK_THAT(reading.warnings.at(0), ContainsSubstring("there is no file " + folder));
  }
  CHECK_THAT(why_not("salle", "maps/hall"), ContainsSubstring("maps/hall.pgm: no such file"));
}

TEST_CASE("a resolution that is not a positive number is refused") {
  for (const char* value : {"0", "-0.05", "nan", ".inf", "5 cm", "", "[1]", "0,05"}) {
    CHECK_THAT(why_not("0.05", value),
               ContainsSubstring("line 2, resolution: expected a positive"));
  }
}

TEST_CASE("other faults of a ROS map name their key") {
  CHECK_THAT(why_not("0.65", "650"), ContainsSubstring("occupied_thresh: expected a fraction"));
  CHECK_THAT(why_not("-1.5", "-1,5"), ContainsSubstring("decimal comma"));
  CHECK_THAT(why_not("resolution", "# "), ContainsSubstring("'resolution' is missing"));
  CHECK_THAT(why_not("negate", "mode: trinay\nnegate"),
             ContainsSubstring("did you mean 'trinary'"));
  CHECK_THAT(why_not("salle", "hall"),
             ContainsSubstring("line 1, image") && ContainsSubstring("hall.pgm: no such file"));
  CHECK_THAT(read(map_text + "mod: raw").warnings.at(0), ContainsSubstring("did you mean 'mode'"));
}

TEST_CASE("a ROS map gives the clean result however it was saved") {
  const DecimalCommaLocale locale;
  for (const auto& saving : savings_of(map_text)) {
    INFO(saving.first);
    const Reading reading = read(saving.second);
    CHECK(reading.cells() == "..@/@@.");
    CHECK(reading.map.resolution == 0.05);
    CHECK(reading.map.origin == Pose{-1.5, 2, 0});
  }
}

TEST_CASE("Nav2's own maps load, and only the depot warns of grey read as free") {
  const auto shared = shared_dir();
  if (!shared) return;
  const auto summary = [&](const std::string& name) {
    io::Warnings warnings;
    const Map map = io::read_ros_map(*shared / "data/nav2/maps" / name, warnings);
    const std::string cells = drawing(map.occupancy);
    return fmt::format("{} x {}, {} blocked, {} warnings", map.occupancy.width(),
                       map.occupancy.height(), std::count(cells.begin(), cells.end(), '@'),
                       warnings.size());
  };
  CHECK(summary("depot.yaml") == "604 x 307, 5947 blocked, 1 warnings");
  CHECK(summary("tb3_sandbox.yaml") == "384 x 384, 139553 blocked, 0 warnings");
  CHECK(summary("warehouse.yaml") == "1006 x 1674, 261752 blocked, 0 warnings");
}

}  // namespace
}  // namespace mamp::test::readers::ros
