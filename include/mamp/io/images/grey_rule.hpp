// From an image's greys to free and blocked cells.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/io/images/grey_image.hpp"

namespace mamp::detail {

/// How greys become cells, by the rules of Nav2's map server.
struct GreyRule {
  enum class Mode { trinary, scale, raw };
  enum class Meaning { free, partly_occupied, occupied, unknown };

  Mode mode = Mode::trinary;
  bool negate = false;
  double free_thresh = 0;
  double occupied_thresh = 1;

  [[nodiscard]] Meaning meaning(std::size_t grey) const {
    if (mode == Mode::raw) {
      if (grey == 0) return Meaning::free;
      if (grey == 100) return Meaning::occupied;
      return grey < 100 ? Meaning::partly_occupied : Meaning::unknown;
    }
    if (occupancy(grey) <= free_thresh) return Meaning::free;
    if (occupancy(grey) >= occupied_thresh) return Meaning::occupied;
    return mode == Mode::scale ? Meaning::partly_occupied : Meaning::unknown;
  }

  /// As in a ROS occupancy grid: from 0, free, to 100, occupied; -1 is unknown.
  [[nodiscard]] int value(std::size_t grey) const {
    const Meaning meant = meaning(grey);
    if (meant == Meaning::unknown) return -1;
    if (meant != Meaning::partly_occupied) return meant == Meaning::free ? 0 : 100;
    if (mode == Mode::raw) return static_cast<int>(grey);
    const double share = (occupancy(grey) - free_thresh) / (occupied_thresh - free_thresh);
    return static_cast<int>(std::lround(100 * share));
  }

  [[nodiscard]] double occupancy(std::size_t grey) const {
    const double shade = static_cast<double>(grey) / 255;
    return negate ? shade : 1 - shade;
  }
};

/// The opaque pixels of each grey.
using GreyCounts = std::array<std::size_t, 256>;

/// An image's first row is the map's last.
inline Occupancy classify_pixels(const GreyImage& image, const GreyRule& rule, bool unknown_blocks,
                                 GreyCounts& counts) {
  std::array<bool, 256> blocks{};
  for (std::size_t grey = 0; grey < blocks.size(); ++grey) {
    const GreyRule::Meaning meaning = rule.meaning(grey);
    blocks[grey] =
        meaning == GreyRule::Meaning::unknown ? unknown_blocks : meaning != GreyRule::Meaning::free;
  }
  Occupancy occupancy(static_cast<int>(image.width()), static_cast<int>(image.height()));
  for (std::size_t y = 0; y < image.height(); ++y) {
    for (std::size_t x = 0; x < image.width(); ++x) {
      const bool unseen = image.transparent(x, y) && rule.mode != GreyRule::Mode::raw;
      if (!unseen) ++counts[image.grey(x, y)];
      if (unseen ? unknown_blocks : blocks[image.grey(x, y)]) {
        occupancy.block(static_cast<int>(x), static_cast<int>(image.height() - 1 - y));
      }
    }
  }
  return occupancy;
}

}  // namespace mamp::detail
