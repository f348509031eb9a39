// PNG images, through libpng.
#pragma once

#include <fmt/format.h>
#include <png.h>

#include <array>
#include <csetjmp>
#include <cstddef>
#include <cstring>
#include <new>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/images/grey_image.hpp"
#include "mamp/io/images/map_size.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Samples are taken as stored. libpng's simplified interface would correct them for gamma, which
/// moves greys across a map's thresholds.
class PngDecoder {
 public:
  PngDecoder(std::string_view bytes, std::string file)
      : rest_(bytes),
        file_(std::move(file)),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {}
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  GreyImage decode() {
    if (info_ == nullptr) throw std::bad_alloc();
    read_header();
    guarded([&] {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 255, PNG_FILLER_AFTER);
      png_read_update_info(png_, info_);
    });
    GreyImage image(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
    if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
      read_pass({0, 0, 1, 1}, image);
    } else {
      for (const Pass& pass : adam7) read_pass(pass, image);
    }
    guarded([&] { png_read_end(png_, nullptr); });
    return image;
  }

 private:
  /// The pixels that one pass of an interlaced image fills.
  struct Pass {
    std::size_t x, y, x_step, y_step;
  };
  static constexpr std::array<Pass, 7> adam7{{{0, 0, 8, 8},
                                              {4, 0, 8, 8},
                                              {0, 4, 4, 8},
                                              {2, 0, 4, 4},
                                              {0, 2, 2, 4},
                                              {1, 0, 2, 2},
                                              {0, 1, 1, 2}}};

  void read_header() {
    guarded([&] {
      png_set_read_fn(png_, this, on_read);
      png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_read_info(png_, info_);
    });
    const png_uint_32 width = png_get_image_width(png_, info_);
    const png_uint_32 height = png_get_image_height(png_, info_);
    check_map_size(width, height, file_, "");
    constexpr std::size_t best_deflate_ratio = 1032;
    if (png_get_rowbytes(png_, info_) * height / best_deflate_ratio > rest_.size()) {
      throw Error(file_, "",
                  fmt::format("the file is cut short: {} bytes cannot hold {} x {} pixels",
                              rest_.size(), width, height));
    }
  }

  void read_pass(const Pass& pass, GreyImage& image) {
    if (pass.x >= image.width()) return;
    std::vector<png_byte> row(png_get_rowbytes(png_, info_));
    for (std::size_t y = pass.y; y < image.height(); y += pass.y_step) {
      guarded([&] { png_read_row(png_, row.data(), nullptr); });
      for (std::size_t x = pass.x, i = 0; x < image.width(); x += pass.x_step, i += 4) {
        image.set(x, y, luma(row[i], row[i + 1], row[i + 2]), row[i + 3] < 255);
      }
    }
  }

  /// libpng reports a fault by a long jump, so `calls` must own nothing that has a destructor.
  template <class Calls>
  void guarded(const Calls& calls) {
    // NOLINTNEXTLINE(cert-err52-cpp): an exception may not pass through a C library.
    if (setjmp(png_jmpbuf(png_)) != 0) {
      throw Error(file_, "", fmt::format("not a valid PNG image: {}", fault_.data()));
    }
    calls();
  }

  static void on_read(png_structp png, png_bytep into, std::size_t size) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (size > rest.size()) png_error(png, "the file is cut short");
    std::memcpy(into, rest.data(), size);
    rest.remove_prefix(size);
  }

  static void on_error(png_structp png, png_const_charp message) {
    auto& fault = static_cast<PngDecoder*>(png_get_error_ptr(png))->fault_;
    std::string_view(message).copy(fault.data(), fault.size() - 1);
    png_longjmp(png, 1);
  }

  static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}

  std::string_view rest_;
  std::string file_;
  std::array<char, 128> fault_{};
  png_structp png_;
  png_infop info_;
};

inline GreyImage decode_png(std::string_view bytes, const std::string& file) {
  return PngDecoder(bytes, file).decode();
}

}  // namespace mamp::detail
