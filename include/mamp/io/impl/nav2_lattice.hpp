// Reads a Nav2 lattice's headings and curves.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/text/document.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/json.hpp"

namespace mamp::detail {

inline std::vector<double> read_nav2_headings(const Element& metadata) {
  const Element angles = metadata.at("heading_angles");
  const auto count = metadata.at("num_of_headings").integer<std::size_t>(1, max_headings);
  std::vector<double> headings =
      angles.numbers(count, count, fmt::format("{} angles, as num_of_headings says", count));
  check_headings(headings, angles.file());
  return headings;
}

/// The lengths that a file declares are not used: some are wrong, and the poses give them.
inline Curve read_nav2_curve(const Element& primitive, const PrimitiveSet& set) {
  const int last_heading = static_cast<int>(set.headings.size()) - 1;
  Curve curve;
  curve.start_heading = primitive.at("start_angle_index").integer(0, last_heading);
  curve.end_heading = primitive.at("end_angle_index").integer(0, last_heading);

  const Element poses = primitive.at("poses");
  for (const Element& pose : poses.items()) {
    const std::vector<double> values = pose.numbers(3, 3, "[x, y, yaw]");
    curve.poses.push_back({values[0], values[1], values[2]});
  }
  if (curve.poses.empty()) poses.fail("a primitive needs at least one pose");

  // Only turns on the spot list their start.
  const Pose start{0, 0, heading_angle(set, curve.start_heading)};
  if (norm(point_of(curve.poses[0])) > set.resolution * 1e-3 ||
      std::abs(turn(start.angle, curve.poses[0].angle)) > angle_noise) {
    curve.poses.insert(curve.poses.begin(), start);
  }

  const auto cells = [&](double metres) {
    const double reach = max_curve_cells;
    return static_cast<int>(std::round(std::clamp(metres / set.resolution, -reach, reach)));
  };
  curve.dx = cells(curve.poses.back().x);
  curve.dy = cells(curve.poses.back().y);
  if (const std::string fault = curve_fault(set, curve); !fault.empty()) primitive.fail(fault);
  return curve;
}

MAMP_DECL PrimitiveSet parse_nav2_lattice(const Element& root) {
  const Element metadata = root.at("lattice_metadata");
  PrimitiveSet set;
  set.resolution = metadata.at("grid_resolution").positive();
  set.headings = read_nav2_headings(metadata);

  const Element list = root.at("primitives");
  const std::vector<Element> primitives = list.items();
  if (primitives.empty() || primitives.size() > max_primitives) {
    list.fail(
        fmt::format("there are {}; from 1 to {} are allowed", primitives.size(), max_primitives));
  }
  for (const Element& primitive : primitives) set.curves.push_back(read_nav2_curve(primitive, set));
  return set;
}

}  // namespace mamp::detail

namespace mamp::io {

MAMP_DECL PrimitiveSet read_nav2_lattice(const std::filesystem::path& path) {
  const detail::Document document = detail::read_json(path);
  const detail::Element root = document.root();
  if (!root.find("lattice_metadata") && !root.find("primitives")) {
    detail::refuse_known_document(root, "a Nav2 lattice");
  }
  return detail::parse_nav2_lattice(root);
}

}  // namespace mamp::io
