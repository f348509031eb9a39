// The definitions of graphs/roadmap.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "mamp/graphs/roadmap.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

MAMP_DECL std::string node_name(const Roadmap& roadmap, std::size_t node) {
  const std::string& name = roadmap.nodes[node].name;
  return name.empty() ? std::to_string(node) : name;
}

MAMP_DECL std::string lane_name(const Roadmap& roadmap, std::size_t lane) {
  return fmt::format("the lane from node {} to node {}",
                     node_name(roadmap, roadmap.lanes[lane].from),
                     node_name(roadmap, roadmap.lanes[lane].to));
}

MAMP_DECL std::string node_fault(const Roadmap::Node& node) {
  if (norm(node.at) <= farthest_node) return {};
  return fmt::format("the node must lie within {:g} of the origin", farthest_node);
}

MAMP_DECL std::string lane_fault(const Roadmap& roadmap, std::size_t number) {
  const Roadmap::Lane& lane = roadmap.lanes[number];
  if (std::max(lane.from, lane.to) >= roadmap.nodes.size()) {
    return fmt::format("there is no node {}", std::max(lane.from, lane.to));
  }
  if (norm(course_of(roadmap, lane)) < shortest_lane) {
    return lane_name(roadmap, number) + " has no length";
  }
  if (!(lane.max_speed > 0)) return "max_speed must be above 0";
  return lane.speed_share > 0 && lane.speed_share <= 1
             ? ""
             : "speed_share must be above 0 and at most 1";
}

MAMP_DECL void check_roadmap(const Roadmap& roadmap) {
  if (roadmap.nodes.empty()) throw Error("roadmap", "has no nodes");
  if (std::max(roadmap.nodes.size(), roadmap.lanes.size()) > max_roadmap_size) {
    throw Error("roadmap",
                fmt::format("has {} nodes and {} lanes; the limit is {} of each",
                            roadmap.nodes.size(), roadmap.lanes.size(), max_roadmap_size));
  }
  for (std::size_t i = 0; i < roadmap.nodes.size(); ++i) {
    if (const std::string fault = node_fault(roadmap.nodes[i]); !fault.empty()) {
      throw Error(fmt::format("node {}", i), fault);
    }
  }
  for (std::size_t i = 0; i < roadmap.lanes.size(); ++i) {
    if (const std::string fault = lane_fault(roadmap, i); !fault.empty()) {
      throw Error(fmt::format("lane {}", i), fault);
    }
  }
}

}  // namespace detail

MAMP_DECL Map blank_map(const Roadmap& roadmap, double margin) {
  constexpr double cells = 1000;  // along its longer side, at most
  detail::check_roadmap(roadmap);
  if (!detail::is_positive(margin)) {
    throw Error("margin", fmt::format("must be a positive number, not {}", margin));
  }
  Point low = roadmap.nodes.front().at;
  Point high = low;
  for (const Roadmap::Node& node : roadmap.nodes) {
    low = {std::min(low.x, node.at.x - margin), std::min(low.y, node.at.y - margin)};
    high = {std::max(high.x, node.at.x + margin), std::max(high.y, node.at.y + margin)};
  }
  const double size =
      std::pow(10.0, std::ceil(std::log10(std::max(high.x - low.x, high.y - low.y) / cells)));
  const Pose origin{std::floor(low.x / size) * size, std::floor(low.y / size) * size};
  const auto count = [&](double length) { return static_cast<int>(std::ceil(length / size)); };
  return {{count(high.x - origin.x), count(high.y - origin.y)}, size, origin};
}

}  // namespace mamp
