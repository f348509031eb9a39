// The decoders of PGM, JPEG, PNG and BMP images.

#include "mamp/io/images/image.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "io/images.hpp"
#include "io/saved_files.hpp"
#include "mamp/io/libraries/all.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::images {
namespace {

const std::string room = "0 205 254/254 254 0";
const std::string raster = bytes_of({0, 205, 254, 254, 254, 0});

/// The greys from the top row down, with '?' after a transparent one; or why there are none.
std::string greys(const std::string& bytes) {
  std::string text;
  const std::string why = refusal([&] {
    const detail::GreyImage image = detail::decode_image(bytes, "f", detail::all_decoders());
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

}  // namespace
}  // namespace mamp::test::readers::images
