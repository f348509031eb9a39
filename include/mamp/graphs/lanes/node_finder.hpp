// From a point on the map to a roadmap's nodes.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "mamp/graphs/region.hpp"
#include "mamp/graphs/roadmap.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/lazy.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

class NodeFinder {
 public:
  /// `roadmap` must outlive it.
  MAMP_LAZY explicit NodeFinder(const Roadmap& roadmap)
      : roadmap_(roadmap), by_x_(roadmap.nodes.size()), has_exit_(by_x_.size()) {
    const std::vector<Roadmap::Node>& nodes = roadmap.nodes;
    std::iota(by_x_.begin(), by_x_.end(), 0);
    std::sort(by_x_.begin(), by_x_.end(),
              [&](std::size_t a, std::size_t b) { return nodes[a].at.x < nodes[b].at.x; });
    for (const Roadmap::Lane& lane : roadmap.lanes) has_exit_[lane.from] = true;
  }

  /// All that lie on the nearest spot, first those that a lane leaves. Throws if that spot is
  /// further off than `most`.
  [[nodiscard]] std::vector<std::size_t> nearest(Point point, double most) const {
    const std::vector<Roadmap::Node>& nodes = roadmap_.nodes;
    const auto way_to = [&](std::size_t node) {
      return std::hypot(nodes[node].at.x - point.x, nodes[node].at.y - point.y);
    };
    const auto nearer = [&](std::size_t a, std::size_t b) {
      return std::pair(way_to(a), a) < std::pair(way_to(b), b);
    };
    const auto nearest_of = [&](const std::vector<std::size_t>& some) {
      return *std::min_element(some.begin(), some.end(), nearer);
    };
    const auto first = std::partition_point(by_x_.begin(), by_x_.end(), [&](std::size_t node) {
      return nodes[node].at.x < point.x - most;
    });
    std::vector<std::size_t> found;
    for (auto node = first; node != by_x_.end() && nodes[*node].at.x <= point.x + most; ++node) {
      if (way_to(*node) <= most) found.push_back(*node);
    }
    if (found.empty()) {
      const std::size_t best = nearest_of(by_x_);
      throw Error({},
                  fmt::format("({}, {}) is far from any node: the nearest is {}, at {}", point.x,
                              point.y, node_name(roadmap_, best), point_name(nodes[best].at)));
    }
    const Point spot = nodes[nearest_of(found)].at;
    std::erase_if(found, [&](std::size_t node) {
      return std::hypot(nodes[node].at.x - spot.x, nodes[node].at.y - spot.y) >= shortest_lane;
    });
    small_sort(found.data(), found.data() + found.size(), [&](std::size_t a, std::size_t b) {
      return has_exit_[a] == has_exit_[b] ? nearer(a, b) : has_exit_[a];
    });
    return found;
  }

 private:
  const Roadmap& roadmap_;
  std::vector<std::size_t> by_x_;  // the nodes
  std::vector<bool> has_exit_;     // by node
};

}  // namespace mamp::detail
