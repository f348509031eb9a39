// Netpbm's grey images, decimal (P2) and binary (P5), and their colour twins (P3, P6).
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/io/images/grey_image.hpp"
#include "mamp/io/images/map_size.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

class PgmDecoder {
 public:
  PgmDecoder(std::string_view bytes, std::string file)
      : bytes_(bytes), rest_(bytes), file_(std::move(file)) {}

  GreyImage decode() {
    const std::string_view kind = word();
    if (kind != "P2" && kind != "P3" && kind != "P5" && kind != "P6") {
      throw Error(file_, "", "not a PGM, PPM, PNG, BMP or JPEG image");
    }
    binary_ = kind == "P5" || kind == "P6";
    const bool colour = kind == "P3" || kind == "P6";
    const unsigned width = number("the width", 1, max_map_side);
    const unsigned height = number("the height", 1, max_map_side);
    const std::size_t pixels = check_map_size(width, height, file_, place());
    maxval_ = number("maxval", 1, 65535);
    start_raster(pixels * (colour ? 3 : 1), fmt::format("{} x {}", width, height));

    GreyImage image(width, height);
    for (std::size_t y = 0; y < height; ++y) {
      for (std::size_t x = 0; x < width; ++x) image.set(x, y, colour ? colour_sample() : sample());
    }
    if (binary_ ? !trimmed(rest_).empty() : !word().empty()) {
      throw Error(file_, "", fmt::format("there is more data than {} x {} pixels", width, height));
    }
    return image;
  }

 private:
  void skip_comment() {
    if (!rest_.starts_with('#')) return;
    rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
  }

  /// Empty at the end of the file.
  std::string_view word() {
    for (skip_comment(); !rest_.empty() && is_blank(rest_.front()); skip_comment()) {
      rest_.remove_prefix(1);
    }
    const auto ends_word = [](char c) { return is_blank(c) || c == '#'; };
    const std::string_view token{rest_.begin(),
                                 std::find_if(rest_.begin(), rest_.end(), ends_word)};
    rest_.remove_prefix(token.size());
    return token;
  }

  unsigned number(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view token = word();
    if (const auto value = to_integer(token, least, most)) return static_cast<unsigned>(*value);
    if (token.empty()) throw Error(file_, place(), fmt::format("the file ends before {}", what));
    const bool is_text =
        std::all_of(token.begin(), token.end(), [](char c) { return c > ' ' && c <= '~'; });
    throw Error(
        file_, place(),
        fmt::format("{}: {}", what, why_not_integer(is_text ? token : "binary data", least, most)));
  }

  /// One blank ends a binary header; the next byte is a pixel even if it looks like another.
  void start_raster(std::size_t samples, const std::string& size) {
    const std::size_t needed = binary_ && maxval_ > 255 ? 2 * samples : samples;
    skip_comment();
    const std::string_view header = bytes_.substr(0, bytes_.size() - rest_.size());
    const bool crlf = rest_.starts_with("\r\n") && rest_.size() >= needed + 2 &&
                      (header.find("\r\n") != std::string_view::npos ||
                       header.find_first_of("\r\n") == std::string_view::npos);
    rest_.remove_prefix(std::min<std::size_t>(crlf ? 2 : 1, rest_.size()));
    if (rest_.size() < needed) {
      throw Error(
          file_, "",
          fmt::format("the file is cut short: {} bytes cannot hold {} pixels", rest_.size(), size));
    }
  }

  std::uint8_t sample() {
    if (!binary_) return to_eight_bits(number("a pixel", 0, maxval_), maxval_);
    unsigned value = byte();
    if (maxval_ > 255) value = value << 8 | byte();
    if (value > maxval_) {
      throw Error(file_, fmt::format("byte {}", bytes_.size() - rest_.size()),
                  fmt::format("a pixel is {}, above the maxval of {}", value, maxval_));
    }
    return to_eight_bits(value, maxval_);
  }

  std::uint8_t colour_sample() {
    const std::uint8_t red = sample();
    const std::uint8_t green = sample();
    return luma(red, green, sample());
  }

  unsigned byte() {
    const auto value = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    return value;
  }

  [[nodiscard]] std::string place() const {
    return line_place(1 + static_cast<std::size_t>(std::count(bytes_.data(), rest_.data(), '\n')));
  }

  std::string_view bytes_;
  std::string_view rest_;
  std::string file_;
  bool binary_ = false;
  unsigned maxval_ = 255;
};

inline GreyImage decode_pgm(std::string_view bytes, const std::string& file) {
  return PgmDecoder(bytes, file).decode();
}

}  // namespace mamp::detail
