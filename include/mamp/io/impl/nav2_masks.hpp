// From a mask's pixels to zones.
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
#include "mamp/io/images/ros_image.hpp"
#include "mamp/io/nav2_masks.hpp"
#include "mamp/io/text/yaml.hpp"
#include "mamp/io/warnings.hpp"

namespace mamp::detail {

struct FilterMask {
  std::string file;
  std::array<std::optional<Map>, 101> areas{};  // by value, from 1 on
};

inline FilterMask read_mask(const std::filesystem::path& path, io::Warnings& warnings,
                            Files& files) {
  const Document document = read_yaml(path, files.decoders.yaml);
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

MAMP_DECL std::vector<Zone> keepout_zones(const std::filesystem::path& path, io::Warnings& warnings,
                                          Files& files) {
  const FilterMask mask = read_mask(path, warnings, files);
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

MAMP_DECL std::vector<Zone> speed_zones(const std::filesystem::path& path, io::SpeedScale scale,
                                        io::Warnings& warnings, Files& files) {
  const FilterMask mask = read_mask(path, warnings, files);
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

}  // namespace mamp::detail
