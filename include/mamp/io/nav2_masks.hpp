// The masks of Nav2's costmap filters, as zones. A mask has the files of a ROS map, and gives each
// pixel a value from 0 to 100.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/zone.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/warnings.hpp"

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

struct FilterMask {
  std::string file;
  std::array<std::optional<Map>, 101> areas{};  // by value, from 1 on
};

inline FilterMask read_mask(const std::filesystem::path& path, io::Warnings& warnings,
                            std::vector<std::filesystem::path>& files) {
  const Document document = read_yaml(path);
  const RosImage read =
      parse_ros_image(document.root(), image_loader(path, warnings, files), warnings);
  std::array<int, 256> values{};
  for (std::size_t grey = 0; grey < values.size(); ++grey) values[grey] = read.rule.value(grey);
  const GreyImage& image = read.image;
  const auto width = static_cast<int>(image.width());
  const auto height = static_cast<int>(image.height());
  FilterMask mask{file_name(path)};
  for (std::size_t y = 0; y < image.height(); ++y) {
    for (std::size_t x = 0; x < image.width(); ++x) {
      const int value = values[image.grey(x, y)];
      if (value <= 0 || (image.transparent(x, y) && read.rule.mode != GreyRule::Mode::raw)) {
        continue;
      }
      std::optional<Map>& area = mask.areas[static_cast<std::size_t>(value)];
      if (!area) area = Map{{width, height}, read.resolution, read.origin};
      area->occupancy.block(static_cast<int>(x), height - 1 - static_cast<int>(y));
    }
  }
  return mask;
}

inline std::vector<Zone> keepout_zones(const FilterMask& mask, io::Warnings& warnings) {
  for (const std::optional<Map>& area : mask.areas) {
    if (!area || &area == &mask.areas.back()) continue;
    warn(
        warnings, mask.file, "",
        "some pixels have values from 1 to 99, which Nav2 takes for a cost; they are not kept out");
    break;
  }
  if (const std::optional<Map>& area = mask.areas.back()) {
    return {{.area = *area, .keep_out = true}};
  }
  warn(warnings, mask.file, "", "no pixel is occupied, so nothing is kept out");
  return {};
}

/// As in Nav2, a limit of 0 is none, and so is one out of range.
inline std::vector<Zone> speed_zones(const FilterMask& mask, io::SpeedScale scale,
                                     io::Warnings& warnings) {
  std::vector<Zone> zones;
  bool any_out_of_range = false;
  for (std::size_t value = 1; value < mask.areas.size(); ++value) {
    const std::optional<Map>& area = mask.areas[value];
    const double limit = scale.base + scale.multiplier * static_cast<double>(value);
    if (!area || std::abs(limit) < 1e-9) continue;
    if (!(limit > 0) || (scale.percent && limit > 100)) {
      any_out_of_range = true;
    } else {
      zones.push_back(scale.percent ? Zone{.area = *area, .speed_share = limit / 100}
                                    : Zone{.area = *area, .max_speed = limit});
    }
  }
  if (any_out_of_range) {
    warn(warnings, mask.file, "",
         "some pixels give a limit below 0 or above 100 %, which is taken as none");
  } else if (zones.empty()) {
    warn(warnings, mask.file, "", "no pixel limits the speed; a speed mask needs 'mode: scale'");
  }
  return zones;
}

}  // namespace detail

namespace io {

/// The occupied pixels, as one zone if there are any.
inline std::vector<Zone> read_keepout_mask(const std::filesystem::path& path, Warnings& warnings) {
  std::vector<std::filesystem::path> files;
  return detail::keepout_zones(detail::read_mask(path, warnings, files), warnings);
}

/// A zone for each limit.
inline std::vector<Zone> read_speed_mask(const std::filesystem::path& path, Warnings& warnings,
                                         SpeedScale scale = {}) {
  std::vector<std::filesystem::path> files;
  return detail::speed_zones(detail::read_mask(path, warnings, files), scale, warnings);
}

}  // namespace io
}  // namespace mamp
