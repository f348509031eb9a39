// JPEG images, through libjpeg. It is optional: a build that links it defines MAMP_WITH_JPEG.
#pragma once

#include <string>
#include <string_view>

#include "mamp/io/images/grey_image.hpp"
#include "mamp/model/error.hpp"

#ifdef MAMP_WITH_JPEG

#include <fmt/format.h>

#include <array>
#include <csetjmp>
#include <cstddef>
#include <cstdio>
#include <utility>
#include <vector>

#include "mamp/io/images/map_size.hpp"

// Last, because it needs FILE and size_t.
#include <jpeglib.h>

namespace mamp::detail {

/// libjpeg would fill in damaged or missing data with a warning, so each warning is an error here.
class JpegDecoder {
 public:
  JpegDecoder(std::string_view bytes, std::string file) : bytes_(bytes), file_(std::move(file)) {
    jpeg_.err = jpeg_std_error(&errors_);
    jpeg_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
    progress_.progress_monitor = on_progress;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }

  GreyImage decode() {
    read_header();
    jpeg_.out_color_space = JCS_GRAYSCALE;  // by the weights of Rec. 601
    guarded([&] { jpeg_start_decompress(&jpeg_); });
    GreyImage image(jpeg_.output_width, jpeg_.output_height);
    std::vector<JSAMPLE> row(image.width());
    JSAMPROW into = row.data();
    for (std::size_t y = 0; y < image.height(); ++y) {
      guarded([&] { jpeg_read_scanlines(&jpeg_, &into, 1); });
      for (std::size_t x = 0; x < image.width(); ++x) image.set(x, y, row[x]);
    }
    guarded([&] { jpeg_finish_decompress(&jpeg_); });
    return image;
  }

 private:
  static constexpr int max_scans = 100;  // each may take a few bytes, and visits every pixel

  void read_header() {
    guarded([&] {
      jpeg_create_decompress(&jpeg_);
      jpeg_.progress = &progress_;
      jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(bytes_.data()), bytes_.size());
      jpeg_read_header(&jpeg_, TRUE);
    });
    // Arithmetic coding has no way to tell that data is missing.
    if (jpeg_.arith_code != FALSE || jpeg_.num_components > 3) {
      throw Error(file_, "",
                  "a JPEG image in CMYK or with arithmetic coding is not supported; save it as "
                  "PNG or PGM");
    }
    constexpr std::size_t most_pixels_a_byte = 512;  // a bit for each block of 8 x 8
    const std::size_t pixels = check_map_size(jpeg_.image_width, jpeg_.image_height, file_, "");
    if (pixels / most_pixels_a_byte > bytes_.size()) {
      throw Error(file_, "",
                  fmt::format("the JPEG image is cut short: {} bytes cannot hold {} x {} pixels",
                              bytes_.size(), jpeg_.image_width, jpeg_.image_height));
    }
  }

  /// libjpeg's faults come by a long jump, so `calls` must own nothing that has a destructor.
  template <class Calls>
  void guarded(const Calls& calls) {
    // NOLINTNEXTLINE(cert-err52-cpp): an exception may not pass through a C library.
    if (setjmp(escape_) != 0) {
      throw Error(file_, "", fmt::format("not a valid JPEG image: {}", fault_.data()));
    }
    calls();
  }

  static JpegDecoder& owner(j_common_ptr jpeg) {
    return *static_cast<JpegDecoder*>(jpeg->client_data);
  }

  static void on_error(j_common_ptr jpeg) {
    jpeg->err->format_message(jpeg, owner(jpeg).fault_.data());
    std::longjmp(owner(jpeg).escape_, 1);
  }

  static void on_message(j_common_ptr jpeg, int level) {
    if (level < 0) on_error(jpeg);
  }

  static void on_progress(j_common_ptr jpeg) {
    JpegDecoder& self = owner(jpeg);
    if (self.jpeg_.input_scan_number <= max_scans) return;
    std::string_view("it has too many scans").copy(self.fault_.data(), self.fault_.size() - 1);
    std::longjmp(self.escape_, 1);
  }

  std::string_view bytes_;
  std::string file_;
  std::array<char, JMSG_LENGTH_MAX> fault_{};
  std::jmp_buf escape_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  jpeg_decompress_struct jpeg_{};
};

inline GreyImage decode_jpeg(std::string_view bytes, const std::string& file) {
  return JpegDecoder(bytes, file).decode();
}

}  // namespace mamp::detail

#else

namespace mamp::detail {

inline GreyImage decode_jpeg(std::string_view /*bytes*/, const std::string& file) {
  throw Error(file, "",
              "this is a JPEG image, and mamp was built without libjpeg; save it as PNG or PGM");
}

}  // namespace mamp::detail

#endif
