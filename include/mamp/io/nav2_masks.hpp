// The masks of Nav2's costmap filters, as zones. A mask has the files of a ROS map, and gives each
// pixel a value from 0 to 100.
#pragma once

#include <filesystem>
#include <vector>

#include "mamp/graphs/zone.hpp"
#include "mamp/io/libraries/all.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace io {

/// A pixel's limit is `base + multiplier * value`. The defaults are those of Nav2's own launch
/// files.
struct SpeedScale {
  bool percent = true;  ///< of each robot's speed; else metres a second
  double base = 100;
  double multiplier = -1;
};

}  // namespace io

namespace detail {

MAMP_DECL std::vector<Zone> keepout_zones(const std::filesystem::path& path, io::Warnings& warnings,
                                          Files& files);

/// As in Nav2, a limit of 0 is none, and so is one out of range.
MAMP_DECL std::vector<Zone> speed_zones(const std::filesystem::path& path, io::SpeedScale scale,
                                        io::Warnings& warnings, Files& files);

}  // namespace detail

namespace io {

/// The occupied pixels, as one zone if there are any.
inline std::vector<Zone> read_keepout_mask(const std::filesystem::path& path, Warnings& warnings) {
  detail::Files files{detail::all_decoders()};
  return detail::keepout_zones(path, warnings, files);
}

/// A zone for each limit.
inline std::vector<Zone> read_speed_mask(const std::filesystem::path& path, Warnings& warnings,
                                         SpeedScale scale = {}) {
  detail::Files files{detail::all_decoders()};
  return detail::speed_zones(path, scale, warnings, files);
}

}  // namespace io
}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/nav2_masks.hpp"
#endif
