// What ROS maps and masks share: the keys that place an image and say how to read its greys.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/io/images/grey_rule.hpp"
#include "mamp/io/images/image.hpp"
#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/text/document.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// A key that ROS demands and other readers do not. `usual` is what is taken without it.
inline std::optional<Element> find_or_warn(const Element& root, std::string_view key,
                                           std::string_view usual, io::Warnings& warnings) {
  const std::optional<Element> value = root.find(key);
  if (value && !value->is_null()) return value;
  warn(warnings, root.file(), "", fmt::format("'{}' is missing, and is taken as {}", key, usual));
  return std::nullopt;
}

inline double read_threshold(const Element& root, std::string_view key, double usual,
                             io::Warnings& warnings) {
  const auto threshold = find_or_warn(root, key, fmt::format("{}", usual), warnings);
  const double value = threshold ? threshold->number() : usual;
  if (value < 0 || value > 100) {
    threshold->fail("expected a fraction from 0 to 1, found " + in_quotes(threshold->text()));
  }
  if (value <= 1) return value;
  warnings.push_back(threshold->warning("it is above 1, and is read as per cent"));
  return value / 100;
}

inline GreyRule read_grey_rule(const Element& root, io::Warnings& warnings) {
  GreyRule rule;
  if (const std::optional<Element> mode = root.find("mode"); mode && !mode->is_null()) {
    rule.mode = static_cast<GreyRule::Mode>(mode->choice({"trinary", "scale", "raw"}));
  }
  if (rule.mode == GreyRule::Mode::raw) return rule;
  if (const std::optional<Element> negate = find_or_warn(root, "negate", "0", warnings)) {
    rule.negate = to_number(negate->text()) ? negate->integer() != 0 : negate->boolean();
  }
  rule.free_thresh = read_threshold(root, "free_thresh", 0.196, warnings);
  rule.occupied_thresh = read_threshold(root, "occupied_thresh", 0.65, warnings);
  if (rule.free_thresh > rule.occupied_thresh) {
    // Releases of ROS disagree on the pixels between the two; occupied is the safe side.
    warn(warnings, root.file(), "",
         fmt::format("free_thresh, {:g}, is above occupied_thresh, {:g}; pixels between them are "
                     "read as occupied. Are the two swapped?",
                     rule.free_thresh, rule.occupied_thresh));
    rule.free_thresh = rule.occupied_thresh;
  }
  return rule;
}

/// As C's printf and YAML write it.
inline bool is_nan_text(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("+-."), text.size()));
  return same_word(text.substr(0, text.find('(')), "nan");
}

inline Pose read_ros_origin(const Element& root, io::Warnings& warnings) {
  const std::optional<Element> given = find_or_warn(root, "origin", "[0, 0, 0]", warnings);
  if (!given) return {};
  const Element& origin = *given;
  const std::vector<Element> items = origin.is_list() ? origin.items() : std::vector<Element>{};
  if (items.size() == 2 || (items.size() == 3 && is_nan_text(items[2].text()))) {
    warnings.push_back(origin.warning(
        fmt::format("the yaw is {}, which is read as 0", items.size() == 2 ? "missing" : "nan")));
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
  for (const auto& [key, value] : root.entries()) {
    if (is_among(key, known) || ++count > most_warnings) continue;
    const std::string hint =
        near_miss(key, known) ? suggestion(key, known) : std::string(value.slip_in_key(key));
    warnings.push_back(value.warning("this key is ignored" + hint));
  }
}

/// What a map's or a mask's YAML file says, and its image.
struct RosImage {
  double resolution;
  Pose origin;
  GreyRule rule;
  GreyImage image;
};

/// `load_image` takes the value of the key `image`, and is called once the rest is known good.
template <class LoadImage>
RosImage parse_ros_image(const Element& root, const LoadImage& load_image, io::Warnings& warnings) {
  if (!root.find("image")) refuse_known_document(root, "a ROS map");
  const Element image = root.at("image");
  const double resolution = root.at("resolution").positive();
  const Pose origin = read_ros_origin(root, warnings);
  const GreyRule rule = read_grey_rule(root, warnings);
  warn_of_unknown_ros_keys(root, warnings);
  return {resolution, origin, rule, load_image(image)};
}

/// Map savers write the path that the image had on their machine, so it is often stale.
inline std::filesystem::path find_ros_image(const Element& name, const std::filesystem::path& file,
                                            io::Warnings& warnings) {
  const std::string_view written = name.text();
  if (written.empty()) name.fail("the file name is empty");
  std::filesystem::path named = path_beside(file, written);
  std::filesystem::path beside = path_beside(file, written.substr(written.find_last_of("/\\") + 1));
  std::error_code ignored;
  if (std::filesystem::exists(named, ignored) ||
      !std::filesystem::is_regular_file(beside, ignored)) {
    return named;
  }
  warnings.push_back(name.warning(
      fmt::format("there is no file {}, so {} is read in its place", written, file_name(beside))));
  return beside;
}

/// A `load_image` for the YAML file at `path`. It adds the image's path to `files`.
inline auto image_loader(const std::filesystem::path& path, io::Warnings& warnings, Files& files) {
  return [&](const Element& name) {
    const std::filesystem::path& image =
        files.paths.emplace_back(find_ros_image(name, path, warnings));
    try {
      return decode_image(read_bytes(image), file_name(image), files.decoders);
    } catch (const Error& fault) {
      name.fail(fault.what());
    }
  };
}

}  // namespace mamp::detail
