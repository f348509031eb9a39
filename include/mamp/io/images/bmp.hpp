// Windows bitmaps: 1 to 32 bits a pixel, plain or with the 8-bit run-length coding of map savers.
#pragma once

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/images/grey_image.hpp"
#include "mamp/io/images/map_size.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

class BmpDecoder {
 public:
  BmpDecoder(std::string_view bytes, std::string file) : bytes_(bytes), file_(std::move(file)) {}

  GreyImage decode() {
    const std::size_t header_size = field(14, 4);
    const std::uint32_t coding = field(30, 4);
    bits_ = field(28, 2);
    if (header_size < 40 || !is_supported(coding)) {
      throw Error(file_, "", "this kind of BMP image is not supported; save it as PNG or PGM");
    }
    const std::int64_t width = static_cast<std::int32_t>(field(18, 4));
    const std::int64_t height = static_cast<std::int32_t>(field(22, 4));
    const std::size_t pixels = check_map_size(width, std::abs(height), file_, "");
    top_down_ = height < 0;
    // At best, two bytes make a run of 255 pixels.
    if ((coding == run_length ? pixels / 128 : pixels * bits_ / 8) > bytes_.size()) fail_short();
    if (bits_ <= 8) read_palette(14 + header_size);
    if (bits_ == 16) masks_ = {0x7C00, 0x03E0, 0x001F, 0};
    if (coding == bit_fields) {
      masks_ = {field(54, 4), field(58, 4), field(62, 4), header_size >= 56 ? field(66, 4) : 0};
    }

    GreyImage image(static_cast<std::size_t>(width), static_cast<std::size_t>(std::abs(height)));
    if (coding == run_length) {
      read_runs(field(10, 4), image);
    } else {
      read_rows(field(10, 4), image);
    }
    return image;
  }

 private:
  static constexpr std::uint32_t plain = 0;
  static constexpr std::uint32_t run_length = 1;
  static constexpr std::uint32_t bit_fields = 3;

  [[nodiscard]] bool is_supported(std::uint32_t coding) const {
    if (coding == run_length) return bits_ == 8;
    if (coding == bit_fields) return bits_ == 16 || bits_ == 32;
    return coding == plain && (bits_ == 24 || (bits_ <= 32 && std::has_single_bit(bits_)));
  }

  /// A little-endian number. Every read goes through here.
  [[nodiscard]] std::uint32_t field(std::size_t offset, std::size_t size) const {
    if (offset > bytes_.size() || size > bytes_.size() - offset) fail_short();
    std::uint32_t value = 0;
    while (size > 0) value = value << 8 | static_cast<unsigned char>(bytes_[offset + --size]);
    return value;
  }

  void read_palette(std::size_t offset) {
    const std::size_t most = std::size_t{1} << bits_;
    const std::size_t used = field(46, 4);
    for (std::size_t i = 0; i < (used == 0 || used > most ? most : used); ++i, offset += 4) {
      palette_.push_back(luma(field(offset + 2, 1), field(offset + 1, 1), field(offset, 1)));
    }
  }

  void read_rows(std::size_t offset, GreyImage& image) const {
    const std::size_t stride = (image.width() * bits_ + 31) / 32 * 4;
    for (std::size_t row = 0; row < image.height(); ++row, offset += stride) {
      for (std::size_t x = 0; x < image.width(); ++x) {
        std::uint32_t value = field(offset + x * bits_ / 8, (bits_ + 7) / 8);
        if (bits_ < 8) value = value >> (8 - bits_ - x * bits_ % 8) & ((1U << bits_) - 1);
        put(x, row, value, image);
      }
    }
  }

  /// Pairs of bytes: a count and a value, or 0 and a code. Codes 0 and 1 end a row, 2 jumps, and
  /// any other is a count of single values. Writers may run on into a row's padding.
  void read_runs(std::size_t offset, GreyImage& image) const {
    for (std::size_t x = 0, row = 0; row < image.height();) {
      const std::size_t count = field(offset, 1);
      const std::uint32_t code = field(offset + 1, 1);
      offset += 2;
      if (count == 0 && code <= 2) {
        if (x < image.width() || code == 2 || (code == 1 && row + 1 < image.height())) {
          throw Error(file_, "", "the BMP image leaves pixels undefined; save it as PNG or PGM");
        }
        x = 0;
        ++row;
        continue;
      }
      for (std::size_t i = 0; i < (count > 0 ? count : code); ++i, ++x) {
        if (x < image.width()) put(x, row, count > 0 ? code : field(offset + i, 1), image);
      }
      if (count == 0) offset += code + code % 2;
    }
  }

  void put(std::size_t x, std::size_t row, std::uint32_t value, GreyImage& image) const {
    const std::size_t y = top_down_ ? row : image.height() - 1 - row;
    if (bits_ > 8) {
      image.set(x, y, luma(channel(value, 0), channel(value, 1), channel(value, 2)),
                (value & masks_[3]) != masks_[3]);
    } else if (value < palette_.size()) {
      image.set(x, y, palette_[value]);
    } else {
      throw Error(file_, fmt::format("pixel ({}, {})", x, y),
                  fmt::format("colour {} is not in the palette of {}", value, palette_.size()));
    }
  }

  [[nodiscard]] std::uint8_t channel(std::uint32_t value, std::size_t which) const {
    const std::uint32_t mask = masks_.at(which);
    if (mask == 0) return 0;
    return to_eight_bits((value & mask) >> std::countr_zero(mask), mask >> std::countr_zero(mask));
  }

  [[noreturn]] void fail_short() const { throw Error(file_, "", "the BMP image is cut short"); }

  std::string_view bytes_;
  std::string file_;
  std::size_t bits_ = 0;
  bool top_down_ = false;
  std::vector<std::uint8_t> palette_;
  std::array<std::uint32_t, 4> masks_{0xFF0000, 0xFF00, 0xFF, 0};  ///< red, green, blue, alpha
};

inline GreyImage decode_bmp(std::string_view bytes, const std::string& file) {
  return BmpDecoder(bytes, file).decode();
}

}  // namespace mamp::detail
