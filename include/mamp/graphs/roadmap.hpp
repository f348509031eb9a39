// A route graph as it is drawn: nodes, and straight lanes that lead one way.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {

/// Of nodes, and of lanes.
inline constexpr std::size_t max_roadmap_size = 2'000'000;

struct Roadmap {
  struct Node {
    std::string name{};  ///< for messages and plan files; may be empty
    Point at{};

    bool operator==(const Node&) const = default;
  };

  struct Lane {
    std::size_t from = 0;  ///< places in `nodes`
    std::size_t to = 0;
    double max_speed = std::numeric_limits<double>::infinity();  ///< map units a second
    double speed_share = 1;  ///< the same, as a share of each robot's `speed`
    std::string name{};      ///< for plan files; may be empty, or shared

    bool operator==(const Lane&) const = default;
  };

  std::vector<Node> nodes{};
  std::vector<Lane> lanes{};

  bool operator==(const Roadmap&) const = default;
};

namespace detail {

inline constexpr double farthest_node = 1e9;
inline constexpr double shortest_lane = 1e-6;

MAMP_DECL std::string node_name(const Roadmap& roadmap, std::size_t node);

MAMP_DECL std::string lane_name(const Roadmap& roadmap, std::size_t lane);

inline Point course_of(const Roadmap& roadmap, const Roadmap::Lane& lane) {
  return roadmap.nodes[lane.to].at - roadmap.nodes[lane.from].at;
}

/// Empty if there is none.
MAMP_DECL std::string node_fault(const Roadmap::Node& node);

MAMP_DECL std::string lane_fault(const Roadmap& roadmap, std::size_t number);

MAMP_DECL void check_roadmap(const Roadmap& roadmap);

}  // namespace detail

/// A map without obstacles, for a site that has none. It reaches at least `margin` beyond all
/// nodes, which must be more than any robot does.
MAMP_DECL Map blank_map(const Roadmap& roadmap, double margin);

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/graphs/impl/roadmap.hpp"
#endif
