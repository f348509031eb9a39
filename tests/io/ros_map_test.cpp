// ROS maps and their images.

#include <png.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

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
const std::string decimal_pgm = "P2\n# a room\n3 2\n255\n0 205 254\n254 254 0\n";
const std::string room = "0 205 254/254 254 0";

std::string bytes_of(std::initializer_list<int> values) {
  std::string bytes;
  for (const int value : values) bytes += static_cast<char>(value);
  return bytes;
}

const std::string raster = bytes_of({0, 205, 254, 254, 254, 0});

/// The greys from the top row down, with '?' after a transparent one; or why there are none.
std::string greys(const std::string& bytes) {
  std::string text;
  const std::string why = refusal([&] {
    const detail::GreyImage image = detail::decode_image(bytes, "f");
    for (std::size_t y = 0; y < image.height(); ++y) {
      for (std::size_t x = 0; x < image.width(); ++x) {
        text += x > 0 ? ' ' : '/';
        text += std::to_string(image.grey(x, y));
        if (image.transparent(x, y)) text += '?';
      }
    }
  });
  return text.empty() ? why : text.substr(1);
}

struct PngKind {
  int colour = PNG_COLOR_TYPE_GRAY;
  int depth = 8;
  int interlace = PNG_INTERLACE_NONE;
};

/// Declares a gamma of 1, which must not change the greys. The palette is red, then clear white.
std::string png_of(png_uint_32 width, png_uint_32 height, std::string samples, PngKind kind = {}) {
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp to, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(to))->append(data, data + size);
  };
  png_set_write_fn(png, &bytes, append, [](png_structp /*png*/) {});
  png_set_IHDR(png, info, width, height, kind.depth, kind.colour, kind.interlace, 0, 0);
  png_set_gAMA(png, info, 1);
  if (kind.colour == PNG_COLOR_TYPE_PALETTE) {
    const std::vector<png_color> palette{{255, 0, 0}, {255, 255, 255}};
    const std::vector<png_byte> alpha{255, 0};
    png_set_PLTE(png, info, palette.data(), 2);
    png_set_tRNS(png, info, alpha.data(), 2, nullptr);
  }
  png_write_info(png, info);
  if (samples.empty()) {
    png_write_chunk(png, reinterpret_cast<png_const_bytep>("IDAT"), nullptr, 0);
  } else {
    std::vector<png_bytep> rows;
    for (std::size_t y = 0; y < height; ++y) {
      rows.push_back(reinterpret_cast<png_bytep>(&samples[y * samples.size() / height]));
    }
    png_write_image(png, rows.data());
    png_write_end(png, nullptr);
  }
  png_destroy_write_struct(&png, &info);
  return bytes;
}

std::string words_of(std::initializer_list<std::int64_t> words) {
  std::string bytes;
  for (const std::int64_t word : words) {
    for (const int shift : {0, 8, 16, 24}) bytes += static_cast<char>(word >> shift);
  }
  return bytes;
}

/// `table` is the palette or, with coding 3, the four masks of a longer header.
std::string bmp_of(int width, int height, int bits, int coding, const std::string& table,
                   const std::string& pixels) {
  const auto size = static_cast<std::int64_t>(table.size());
  return "BM" +
         words_of({0, 0, 54 + size, coding == 3 ? 56 : 40, width, height, bits << 16 | 1, coding, 0,
                   0, 0, coding == 3 ? 0 : size / 4, 0}) +
         table + pixels;
}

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

TEST_CASE("a PGM image is read in decimal and binary, at any maxval, with comments") {
  CHECK(greys(decimal_pgm) == room);
  CHECK(greys("P5\n# a\n3 # b\n2# c\n255\n" + raster) == room);
  CHECK(greys("P5 3 2 255# d\n" + raster + "\n") == room);
  CHECK(greys("P5\r\n3 2\r\n255\r\n" + raster) == room);
  CHECK(greys("P5 3 1 65535\n" + bytes_of({0, 255, 205, 205, 255, 0})) == "1 205 254");
  CHECK(greys("P5 3 1 100\n" + bytes_of({0, 50, 100})) == "0 128 255");
  CHECK(greys("P6 2 1 255\n" + bytes_of({0, 255, 0, 205, 205, 205})) == "150 205");
  for (const auto& saving : savings_of(decimal_pgm)) CHECK(greys(saving.second) == room);
}

TEST_CASE("binary pixels that look like blanks or comments are pixels") {
  CHECK(greys("P5 4 1 255\n\n #\r") == "10 32 35 13");
  CHECK(greys("P5\r2 1\r255\r\n#") == "10 35");
}

TEST_CASE("a PGM image that disagrees with its header is refused") {
  CHECK_THAT(greys("P5 3 3 255\n" + raster), ContainsSubstring("cut short"));
  CHECK_THAT(greys("P5 2 2 255\n" + raster), ContainsSubstring("more data than 2 x 2"));
  CHECK_THAT(greys("P5 3 2 250\n" + raster), ContainsSubstring("above the maxval"));
  CHECK_THAT(greys("P5 3 2 0\n" + raster), ContainsSubstring("maxval: expected"));
  CHECK_THAT(greys("P2 2 2 255\n10 20\n30"), ContainsSubstring("line 3: the file ends"));
}

TEST_CASE("an image of a kind that is not read is named") {
  CHECK_THAT(greys("GIF89a"), ContainsSubstring("this is a GIF image"));
  CHECK_THAT(greys(bytes_of({'I', 'I', '*', 0, 8})), ContainsSubstring("this is a TIFF image"));
  CHECK_THAT(greys("P4\n1 1\n\x80"), ContainsSubstring("this is a PBM image"));
  CHECK_THAT(greys("pixels"), ContainsSubstring("not a PGM, PPM, PNG, BMP or JPEG"));
}

#ifdef MAMP_WITH_JPEG

/// Two blocks of 8 x 8 pixels, each of one grey or colour, which JPEG keeps exactly.
std::string jpeg_of(const std::string& left, const std::string& right, bool progressive = false) {
  jpeg_compress_struct jpeg{};
  jpeg_error_mgr errors{};
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_compress(&jpeg);
  std::string bytes(4096, '\0');
  auto* buffer = reinterpret_cast<unsigned char*>(bytes.data());
  unsigned long size = bytes.size();
  jpeg_mem_dest(&jpeg, &buffer, &size);
  jpeg.image_width = 16;
  jpeg.image_height = 8;
  jpeg.input_components = static_cast<int>(left.size());
  jpeg.in_color_space = left.size() == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults(&jpeg);
  jpeg_set_quality(&jpeg, 100, TRUE);
  if (progressive) jpeg_simple_progression(&jpeg);
  jpeg_start_compress(&jpeg, TRUE);
  std::string pixels;
  for (int x = 0; x < 16; ++x) pixels += x < 8 ? left : right;
  auto* row = reinterpret_cast<JSAMPROW>(pixels.data());
  while (jpeg.next_scanline < jpeg.image_height) jpeg_write_scanlines(&jpeg, &row, 1);
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
  return bytes.substr(0, size);
}

TEST_CASE("a JPEG image is read in grey or colour, plain or progressive") {
  const bool progressive = GENERATE(false, true);
  CHECK_THAT(greys(jpeg_of(bytes_of({0}), bytes_of({205}), progressive)),
             ContainsSubstring("205/0 0 0 0 0 0 0 0 205 205 205 205 205 205 205 205/0"));
  CHECK_THAT(greys(jpeg_of(bytes_of({0, 255, 0}), bytes_of({254, 254, 254}), progressive)),
             ContainsSubstring("150 150 254 254"));
}

TEST_CASE("a JPEG image that is cut short or has a gap is refused, never filled with grey") {
  const std::string good = jpeg_of(bytes_of({0}), bytes_of({254}), GENERATE(false, true));
  for (std::size_t size = 2; size < good.size(); ++size) {
    CHECK_THAT(greys(good.substr(0, size)), ContainsSubstring("f: not a valid JPEG image"));
  }
  CHECK_THAT(greys(good.substr(0, good.rfind("\xFF\xDA") + 10) + "\xFF\xD9"),
             ContainsSubstring("premature end"));
  const std::string huge = replaced(good, bytes_of({0, 8, 0, 16}), bytes_of({60, 0, 60, 0}));
  CHECK_THAT(greys(huge), ContainsSubstring("cannot hold 15360 x 15360 pixels"));
}

#else

TEST_CASE("without libjpeg, a JPEG image is named") {
  CHECK_THAT(greys("\xFF\xD8\xFF\xE0"), ContainsSubstring("this is a JPEG image"));
}

#endif

TEST_CASE("a PNG image of any colour type gives its stored greys") {
  CHECK(greys(png_of(3, 2, raster)) == room);
  CHECK(greys(png_of(3, 1, bytes_of({0xA0}), {.depth = 1})) == "255 0 255");
  CHECK(greys(png_of(2, 1, bytes_of({205, 205, 255, 0}), {.depth = 16})) == "205 254");
  CHECK(greys(png_of(2, 1, bytes_of({9, 255, 9, 254}), {PNG_COLOR_TYPE_GA})) == "9 9?");
  CHECK(greys(png_of(2, 1, bytes_of({0, 0, 255, 205, 205, 205}), {PNG_COLOR_TYPE_RGB})) ==
        "29 205");
  CHECK(greys(png_of(2, 1, bytes_of({0, 1}), {PNG_COLOR_TYPE_PALETTE})) == "76 255?");
}

TEST_CASE("an interlaced PNG image equals the plain one at every small size") {
  for (png_uint_32 width = 1; width <= 9; ++width) {
    for (png_uint_32 height = 1; height <= 9; ++height) {
      std::string samples;
      while (samples.size() < width * height) samples += static_cast<char>(samples.size());
      CHECK(greys(png_of(width, height, samples, {.interlace = PNG_INTERLACE_ADAM7})) ==
            greys(fmt::format("P5 {} {} 255\n", width, height) + samples));
    }
  }
}

TEST_CASE("a damaged PNG image is refused or read right, never misread") {
  const std::string good = png_of(3, 2, raster);
  for (std::size_t i = 0; i < good.size(); ++i) {
    CHECK_THAT(greys(good.substr(0, i)), ContainsSubstring("f: "));
    std::string flipped = good;
    flipped[i] ^= 0x10;
    CHECK_THAT(greys(flipped), ContainsSubstring("f: ") || ContainsSubstring(room));
  }
}

TEST_CASE("a BMP image is read with a palette, with runs or in colour, either way up") {
  const std::string palette = words_of({0, 0xCDCDCD, 0xFEFEFE});
  CHECK(greys(bmp_of(3, 2, 8, 0, palette, bytes_of({2, 2, 0, 0, 0, 1, 2, 0}))) == room);
  CHECK(greys(bmp_of(3, -2, 4, 0, palette, bytes_of({0x01, 0x20, 0, 0, 0x22, 0, 0, 0}))) == room);
  CHECK(greys(bmp_of(3, 1, 1, 0, words_of({0, 0xFFFFFF}), bytes_of({0xC0, 0, 0, 0}))) ==
        "255 255 0");
  CHECK(greys(bmp_of(3, 2, 8, 1, palette, bytes_of({2, 2, 2, 0, 0, 0, 0, 3, 0, 1, 2, 0, 0, 1}))) ==
        room);
  CHECK(greys(bmp_of(1, 2, 24, 0, "", bytes_of({255, 0, 0, 0, 0, 0, 255, 0}))) == "76/29");
  CHECK(greys(bmp_of(2, 1, 16, 0, "", words_of({0x7FFF03E0}))) == "150 255");
  CHECK(greys(bmp_of(2, 1, 32, 3, words_of({0xFF, 0xFF00, 0xFF0000, 0xFF000000}),
                     words_of({0xFF0000FF, 0x80FFFFFF}))) == "76 255?");
}

TEST_CASE("a BMP image with missing pixels is refused") {
  const std::string palette = words_of({0, 0xFFFFFF});
  CHECK_THAT(greys(bmp_of(3, 2, 8, 0, palette, bytes_of({0, 0, 0, 0, 1}))),
             ContainsSubstring("cut short"));
  CHECK_THAT(greys(bmp_of(1, 1, 8, 0, palette, bytes_of({2, 0, 0, 0}))),
             ContainsSubstring("not in the palette"));
  CHECK_THAT(greys(bmp_of(3, 1, 8, 1, palette, bytes_of({2, 1, 0, 1}))),
             ContainsSubstring("undefined"));
  CHECK_THAT(greys(bmp_of(1, 1, 4, 2, palette, "")), ContainsSubstring("not supported"));
}

TEST_CASE("an image's declared size is held against the limit and the file before allocating") {
  for (const int side : {16'000, 100'000}) {
    const auto refused = ContainsSubstring(side == 16'000 ? "cut short" : "268435456 cells");
    CHECK_THAT(greys(fmt::format("P5 {0} {0} 255\n", side)), refused);
    CHECK_THAT(greys(png_of(static_cast<png_uint_32>(side), static_cast<png_uint_32>(side), "")),
               refused);
    CHECK_THAT(greys(bmp_of(side, side, 8, 1, "", "")), refused);
  }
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
