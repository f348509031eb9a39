// The maps of ROS and Nav2: a YAML file that places an image and says how to read its greys.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/io/images/grey_image.hpp"
#include "mamp/io/images/image.hpp"
#include "mamp/io/text/document.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/io/text/yaml.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"

namespace mamp::io {

/// What to make of the parts of a map that were never seen.
enum class UnknownSpace { blocked, free };

}  // namespace mamp::io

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
    const double shade = static_cast<double>(grey) / 255;
    const double occupancy = negate ? shade : 1 - shade;
    if (occupancy <= free_thresh) return Meaning::free;
    if (occupancy >= occupied_thresh) return Meaning::occupied;
    return mode == Mode::scale ? Meaning::partly_occupied : Meaning::unknown;
  }
};

inline double read_threshold(const Element& threshold) {
  const double value = threshold.number();
  if (value < 0 || value > 1) {
    threshold.fail("expected a fraction from 0 to 1, found " + in_quotes(threshold.text()));
  }
  return value;
}

inline GreyRule read_grey_rule(const Element& root) {
  GreyRule rule;
  if (const std::optional<Element> mode = root.find("mode")) {
    rule.mode = static_cast<GreyRule::Mode>(mode->choice({"trinary", "scale", "raw"}));
  }
  if (rule.mode == GreyRule::Mode::raw) return rule;
  const Element negate = root.at("negate");
  rule.negate = to_number(negate.text()) ? negate.integer() != 0 : negate.boolean();
  rule.free_thresh = read_threshold(root.at("free_thresh"));
  rule.occupied_thresh = read_threshold(root.at("occupied_thresh"));
  if (rule.free_thresh > rule.occupied_thresh) {
    root.at("free_thresh").fail("it is above occupied_thresh; are the two swapped?");
  }
  return rule;
}

/// As C's printf and YAML write it.
inline bool is_nan_text(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("+-."), text.size()));
  return same_word(text.substr(0, text.find('(')), "nan");
}

inline Pose read_ros_origin(const Element& origin, io::Warnings& warnings) {
  const std::vector<Element> items = origin.is_list() ? origin.items() : std::vector<Element>{};
  if (items.size() == 3 && is_nan_text(items[2].text())) {
    warnings.push_back(origin.warning("the yaw is nan, which is read as 0"));
    return {items[0].number(), items[1].number(), 0};
  }
  const std::vector<double> values = origin.numbers(3, 3, "[x, y, yaw]");
  if (values[2] != 0) {
    warnings.push_back(origin.warning(fmt::format(
        "the map is turned by its yaw of {:g}, which Nav2's costmaps ignore", values[2])));
  }
  return {values[0], values[1], values[2]};
}

/// Other tools keep their own keys in these files, so an unknown one is no error.
inline void warn_of_unknown_ros_keys(const Element& root, io::Warnings& warnings) {
  constexpr std::array<std::string_view, 7> known{
      "image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"};
  constexpr std::size_t most_warnings = 10;
  std::size_t count = 0;
  for (const auto& entry : root.entries()) {
    const auto is_key = [&](std::string_view key) { return same_word(key, entry.first); };
    if (std::any_of(known.begin(), known.end(), is_key) || ++count > most_warnings) continue;
    warnings.push_back(
        entry.second.warning("this key is ignored" + suggestion(entry.first, known)));
  }
}

/// The opaque pixels of each grey.
using GreyCounts = std::array<std::size_t, 256>;

inline void warn_of_greys(const Element& root, const GreyRule& rule, const GreyCounts& counts,
                          io::UnknownSpace unknown, io::Warnings& warnings) {
  constexpr std::size_t saved_unknown = 205;
  if (unknown == io::UnknownSpace::blocked && counts[saved_unknown] > 0 &&
      rule.meaning(saved_unknown) == GreyRule::Meaning::free) {
    warnings.push_back(root.at("free_thresh")
                           .warning(fmt::format("{} pixels have grey 205, which map savers write "
                                                "for unknown space, but this threshold "
                                                "makes them free; at 0.196 they are unknown",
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

/// An image's first row is the map's last.
inline Occupancy classify_pixels(const GreyImage& image, const GreyRule& rule,
                                 io::UnknownSpace unknown, GreyCounts& counts) {
  const bool unknown_blocks = unknown == io::UnknownSpace::blocked;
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

/// `load_image` takes the value of the key `image`, and is called once the rest is known good.
template <class LoadImage>
Map parse_ros_map(const Element& root, const LoadImage& load_image, io::Warnings& warnings,
                  io::UnknownSpace unknown) {
  const Element image = root.at("image");
  const double resolution = root.at("resolution").positive();
  const Pose origin = read_ros_origin(root.at("origin"), warnings);
  const GreyRule rule = read_grey_rule(root);
  warn_of_unknown_ros_keys(root, warnings);

  GreyCounts counts{};
  Occupancy occupancy = classify_pixels(load_image(image), rule, unknown, counts);
  warn_of_greys(root, rule, counts, unknown, warnings);
  return {std::move(occupancy), resolution, origin, false};
}

}  // namespace mamp::detail

namespace mamp::io {

/// The image may be PGM, PPM, PNG or BMP. Only pixels that the file calls free are free.
inline Map read_ros_map(const std::filesystem::path& path, Warnings& warnings,
                        UnknownSpace unknown = UnknownSpace::blocked) {
  const auto load_image = [&](const detail::Element& name) {
    if (name.text().empty()) name.fail("the file name is empty");
    const std::filesystem::path image = detail::path_beside(path, name.text());
    try {
      return detail::decode_image(detail::read_bytes(image), detail::file_name(image));
    } catch (const Error& fault) {
      name.fail(fault.what());
    }
  };
  const detail::Document document = detail::read_yaml(path);
  return detail::parse_ros_map(document.root(), load_image, warnings, unknown);
}

}  // namespace mamp::io
