// Small images, for the tests of the decoders and of ROS maps.
#pragma once

#include <png.h>

#include <cstddef>
#include <initializer_list>
#include <string>
#include <vector>

namespace mamp::test::readers {

inline const std::string decimal_pgm = "P2\n# a room\n3 2\n255\n0 205 254\n254 254 0\n";

inline std::string bytes_of(std::initializer_list<int> values) {
  std::string bytes;
  for (const int value : values) bytes += static_cast<char>(value);
  return bytes;
}

struct PngKind {
  int colour = PNG_COLOR_TYPE_GRAY;
  int depth = 8;
  int interlace = PNG_INTERLACE_NONE;
};

/// Declares a gamma of 1, which must not change the greys. The palette is red, then clear white.
inline std::string png_of(png_uint_32 width, png_uint_32 height, std::string samples,
                          PngKind kind = {}) {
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

}  // namespace mamp::test::readers
