// A robot: its keys in a robot file or in a problem file, or a built-in name.
#pragma once

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/roadmap_file.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/read_document.hpp"

namespace mamp::detail {

inline constexpr std::array<std::string_view, 3> builtin_names{"grid4", "unicycle", "pr2"};

inline std::optional<Robot> builtin_robot(std::string_view name) {
  if (same_word(name, "unicycle")) return unicycle();
  if (same_word(name, "pr2")) return pr2();
  return std::nullopt;
}

inline Footprint read_polygon(const Element& list) {
  std::vector<Point> corners;
  for (const Element& corner : list.items()) {
    const std::vector<double> at = corner.numbers(2, 2, "[x, y]");
    corners.push_back({at[0], at[1]});
  }
  return blame(list, [&] { return Footprint::polygon(std::move(corners)); });
}

/// A list of corners, or that list inside a string as Nav2 has it. Nothing if it is empty.
inline std::optional<Footprint> read_footprint(const Element& footprint, YamlScanner scan) {
  if (!footprint.is_scalar()) {
    if (footprint.items().empty()) return std::nullopt;
    return read_polygon(footprint);
  }
  if (trimmed(footprint.text()).empty()) return std::nullopt;
  try {
    const Document inner = parse_yaml(footprint.text(), footprint.file(), scan);
    if (inner.root().items().empty()) return std::nullopt;
    return read_polygon(inner.root());
  } catch (const Error& error) {
    footprint.fail(error.cause() + "; a footprint reads \"[[x, y], [x, y], [x, y], ...]\"");
  }
}

inline PrimitiveSet read_generator(const Element& keys) {
  constexpr std::array drives{Drive::ackermann, Drive::diff, Drive::omni};
  GeneratorOptions options;
  options.model = drives.at(keys.at("model").choice({"ackermann", "diff", "omni"}));
  options.resolution = keys.at("resolution").positive();
  options.turning_radius = keys.at("turning_radius").positive();
  if (const auto headings = keys.find("headings")) options.headings = headings->integer();
  return blame(keys, [&] { return generate_primitives(options); });
}

inline PrimitiveSet read_primitives(const Element& value, const std::filesystem::path& file,
                                    Files& files) {
  if (value.is_mapping()) return read_generator(value);
  const std::filesystem::path& path = files.paths.emplace_back(named_file(value, file));
  if (has_extension(path, ".json")) return io::read_nav2_lattice(path);
  if (has_extension(path, ".mprim")) return io::read_mprim(path);
  value.fail("expected an SBPL .mprim file or a Nav2 .json lattice, found " +
             in_quotes(value.text()));
}

inline void check_robot_keys(const Element& keys) {
  keys.allow_keys({"primitives", "roadmap", "radius", "footprint", "padding", "speed", "turn_rate",
                   "reverse", "cost_multipliers", "acceleration", "reverse_speed"});
  if (const auto primitives = keys.find("primitives"); primitives && primitives->is_mapping()) {
    primitives->allow_keys({"model", "resolution", "turning_radius", "headings"});
  }
}

/// Nothing if the keys give neither a radius nor a polygon.
inline std::optional<Footprint> read_shape(const Element& keys, YamlScanner scan) {
  const std::optional<Element> corners = keys.find("footprint");
  const std::optional<Element> radius = keys.find("radius");
  std::optional<Footprint> polygon = corners ? read_footprint(*corners, scan) : std::nullopt;
  if (!radius) return polygon;
  if (polygon) radius->fail("a robot has a 'radius' or a 'footprint', not both");
  return Footprint::disc(radius->positive());
}

/// `keys` are in `file`. Built-in primitives bring their robot's values for the keys left out.
inline Robot read_robot_keys(const Element& keys, const std::filesystem::path& file, Files& files) {
  std::optional<Robot> builtin;
  Robot robot;
  if (!keys.find("roadmap")) {
    if (!keys.find("primitives")) keys.fail("a robot needs 'primitives' or a 'roadmap'");
    const Element primitives = keys.at("primitives");
    if (primitives.is_scalar()) builtin = builtin_robot(primitives.text());
    robot = builtin ? *builtin : Robot{read_primitives(primitives, file, files)};
  }

  if (const std::optional<Footprint> shape = read_shape(keys, files.decoders.yaml)) {
    robot.footprint = *shape;
  } else if (!builtin) {
    keys.fail("a robot needs a 'radius' or a 'footprint'");
  }
  if (!builtin || keys.find("speed")) robot.speed = keys.at("speed").positive();
  if (!builtin || keys.find("turn_rate")) robot.turn_rate = keys.at("turn_rate").positive();
  if (const auto padding = keys.find("padding")) {
    robot.padding = padding->number();
    if (robot.padding < 0) padding->fail(why_not_number(padding->text(), "0 or more"));
  }
  if (const auto flag = keys.find("reverse")) robot.reverse = flag->boolean();
  if (const auto flag = keys.find("cost_multipliers")) robot.cost_multipliers = flag->boolean();
  if (const auto limit = keys.find("acceleration")) robot.acceleration = limit->positive();
  if (const auto limit = keys.find("reverse_speed")) {
    robot.reverse_speed = limit->positive();
    if (limit->positive() > robot.speed) {
      limit->fail(fmt::format("must be at most the speed, {}", robot.speed));
    }
  }
  return robot;
}

inline RobotKind read_robot_kind(std::string name, const Element& keys,
                                 const std::filesystem::path& file, Files& files) {
  check_robot_keys(keys);
  RobotKind kind{std::move(name), read_robot_keys(keys, file, files), source_of(keys)};
  if (const std::optional<Element> lanes = keys.find("roadmap")) {
    if (keys.find("primitives")) lanes->fail("a robot has 'primitives' or a 'roadmap', not both");
    kind.roadmap = lanes->is_mapping()
                       ? parse_roadmap(*lanes, kind.warnings)
                       : read_roadmap_file(files.paths.emplace_back(named_file(*lanes, file)),
                                           kind.warnings, files.decoders.yaml);
  }
  return kind;
}

inline RobotKind read_robot_file(const std::filesystem::path& path, Files& files) {
  const auto refuse_primitives = [&] {
    throw Error(file_name(path), "",
                "these are primitives, not a robot; name them in a robot file, as 'primitives', "
                "beside 'radius', 'speed' and 'turn_rate'");
  };
  if (has_extension(path, ".mprim")) refuse_primitives();
  const Document document = read_document(path, files.decoders.yaml);
  if (document.root().find("lattice_metadata")) refuse_primitives();
  if (!document.root().find("primitives") && !document.root().find("speed")) {
    refuse_known_document(document.root(), "a robot");
  }
  files.paths.push_back(path);
  RobotKind kind = read_robot_kind(file_name(path.stem()), document.root(), path, files);
  kind.source = {file_name(path)};
  return kind;
}

/// A built-in name, or else a robot file relative to `file`, in which it is named.
inline RobotKind read_robot_named(std::string_view name, const std::filesystem::path& file,
                                  const Source& source, Files& files) {
  if (same_word(name, "grid4")) return {"grid4", std::nullopt, source};
  if (std::optional<Robot> robot = builtin_robot(name)) {
    return {std::string(name), std::move(robot), source};
  }
  const std::filesystem::path path = path_beside(file, name);
  std::error_code failure;
  if (name.empty() || (!std::filesystem::exists(path, failure) && !failure)) {
    source.fail(path.has_extension() ? "no such file: " + file_name(path)
                                     : in_quotes(name) + " is no built-in robot and no file" +
                                           suggestion(name, builtin_names));
  }
  return read_robot_file(path, files);
}

}  // namespace mamp::detail
