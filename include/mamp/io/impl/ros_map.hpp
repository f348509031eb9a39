// From a ROS map's image to its cells.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <utility>

#include "mamp/graphs/occupancy.hpp"
#include "mamp/io/images/grey_rule.hpp"
#include "mamp/io/images/ros_image.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/text/yaml.hpp"

namespace mamp::detail {

inline void warn_of_greys(const Element& root, const GreyRule& rule, const GreyCounts& counts,
                          io::UnknownSpace unknown, io::Warnings& warnings) {
  constexpr std::size_t saved_unknown = 205;
  if (unknown == io::UnknownSpace::blocked && counts[saved_unknown] > 0 &&
      rule.meaning(saved_unknown) == GreyRule::Meaning::free) {
    const Element threshold = root.find("free_thresh").value_or(root);
    warnings.push_back(threshold.warning(
        fmt::format("{} pixels have grey 205, which map savers write for unknown space, but this "
                    "threshold makes them free; at 0.196 they are unknown",
                    counts[saved_unknown])));
  }
  std::size_t partial = 0;
  for (std::size_t grey = 0; grey < counts.size(); ++grey) {
    if (rule.meaning(grey) == GreyRule::Meaning::partly_occupied) partial += counts[grey];
  }
  if (partial > 0) {
    warnings.push_back(root.at("mode").warning(
        fmt::format("{} pixels are partly occupied, and are read as blocked", partial)));
  }
}

template <class LoadImage>
Map parse_ros_map(const Element& root, const LoadImage& load_image, io::Warnings& warnings,
                  io::UnknownSpace unknown) {
  const RosImage read = parse_ros_image(root, load_image, warnings);
  GreyCounts counts{};
  Occupancy occupancy =
      classify_pixels(read.image, read.rule, unknown == io::UnknownSpace::blocked, counts);
  warn_of_greys(root, read.rule, counts, unknown, warnings);
  return {std::move(occupancy), read.resolution, read.origin, false};
}

MAMP_DECL Map read_ros_files(const std::filesystem::path& path, io::Warnings& warnings,
                             io::UnknownSpace unknown, Files& files) {
  const Document document = read_yaml(path, files.decoders.yaml);
  return parse_ros_map(document.root(), image_loader(path, warnings, files), warnings, unknown);
}

}  // namespace mamp::detail
