// What the image decoders produce.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mamp::detail {

/// Eight bits a pixel, as Nav2 reduces every image. Row 0 is the top one.
class GreyImage {
 public:
  /// The size must have passed check_map_size().
  GreyImage(std::size_t width, std::size_t height)
      : width_(width), height_(height), grey_(width * height), transparent_(width * height) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t height() const { return height_; }

  [[nodiscard]] std::uint8_t grey(std::size_t x, std::size_t y) const {
    return grey_[y * width_ + x];
  }

  /// Not fully opaque.
  [[nodiscard]] bool transparent(std::size_t x, std::size_t y) const {
    return transparent_[y * width_ + x];
  }

  void set(std::size_t x, std::size_t y, std::uint8_t grey, bool transparent = false) {
    grey_[y * width_ + x] = grey;
    if (transparent) transparent_[y * width_ + x] = true;
  }

  bool operator==(const GreyImage&) const = default;

 private:
  std::size_t width_;
  std::size_t height_;
  std::vector<std::uint8_t> grey_;
  std::vector<bool> transparent_;
};

/// With the weights of Rec. 601. Three equal channels keep their value.
inline std::uint8_t luma(unsigned red, unsigned green, unsigned blue) {
  return static_cast<std::uint8_t>((299 * red + 587 * green + 114 * blue + 500) / 1000);
}

/// A sample from 0 to `most`, on the scale of 0 to 255.
inline std::uint8_t to_eight_bits(std::uint64_t sample, std::uint64_t most) {
  return static_cast<std::uint8_t>(most == 255 ? sample : (sample * 255 + most / 2) / most);
}

}  // namespace mamp::detail
