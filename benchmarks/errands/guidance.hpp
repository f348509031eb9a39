// Tolls that keep a crowd from meeting head-on, worked out from the map and the number of robots.
//
// Trips between random places are routed one after another, each by the tolls that those before it
// have caused: for driving against their flow, and for a busy cell (Chen et al., "Traffic Flow
// Optimisation for Lifelong Multi-Agent Path Finding", AAAI 2024).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <queue>
#include <random>
#include <utility>
#include <vector>

#include "mamp/graphs/occupancy.hpp"

namespace mamp::bench {

/// A state is place x 4 + heading. Headings go clockwise from east, with row 0 on top.
struct Floor {
  Occupancy map;

  [[nodiscard]] int places() const { return map.width() * map.height(); }
  [[nodiscard]] bool is_free(int place) const {
    return !map.blocked(place % map.width(), place / map.width());
  }

  [[nodiscard]] std::vector<int> free_places() const {
    std::vector<int> all;
    for (int place = 0; place < places(); ++place) {
      if (is_free(place)) all.push_back(place);
    }
    return all;
  }

  static int turned(int state, int right_angles) {
    return state / 4 * 4 + (state + right_angles) % 4;
  }

  /// -1 if that is blocked.
  [[nodiscard]] int ahead(int state) const {
    constexpr std::array<std::pair<int, int>, 4> steps{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    const auto [dx, dy] = steps[static_cast<std::size_t>(state % 4)];
    const int x = state / 4 % map.width() + dx;
    const int y = state / 4 / map.width() + dy;
    return map.blocked(x, y) ? -1 : 4 * (y * map.width() + x) + state % 4;
  }
};

class Flows {
 public:
  Flows(const Floor& floor, std::size_t robots)
      : floor_(floor),
        robots_(static_cast<double>(robots)),
        free_(floor.free_places()),
        flows_(static_cast<std::size_t>(4 * floor.places())),
        tolls_(flows_.size()) {}

  /// Routes trips from one random state to all places. Older trips fade.
  void add_trips(double memory) {
    const int source = 4 * free_[random_() % free_.size()] + static_cast<int>(random_() % 4);
    std::vector<double> load(flows_.size());
    std::vector<bool> reached(flows_.size() / 4);
    const std::vector<std::pair<int, int>> tree = cheapest_ways(source);
    for (const auto& [state, parent] : tree) {
      load[at(state)] = reached[at(state / 4)] ? 0 : 1;
      reached[at(state / 4)] = true;
    }
    for (double& flow : flows_) flow *= memory;
    steps_ *= memory;
    for (auto way = tree.rbegin(); way + 1 != tree.rend(); ++way) {
      const auto [state, parent] = *way;
      load[at(parent)] += load[at(state)];
      steps_ += load[at(state)];
      if (state / 4 != parent / 4) flows_[at(parent)] += load[at(state)];
    }
    set_tolls();
  }

  [[nodiscard]] const std::vector<double>& tolls() const { return tolls_; }

 private:
  // In steps, for each robot a step on a full map:
  static constexpr double against_toll = 24;
  static constexpr double across_toll = 3;
  static constexpr double along_toll = 2;

  static std::size_t at(int number) { return static_cast<std::size_t>(number); }

  /// Each state with the one before it, the cheapest first.
  [[nodiscard]] std::vector<std::pair<int, int>> cheapest_ways(int source) const {
    using Entry = std::pair<double, std::pair<int, int>>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    std::vector<bool> closed(flows_.size());
    std::vector<std::pair<int, int>> tree;
    for (open.push({0, {source, source}}); !open.empty();) {
      const auto [cost, link] = open.top();
      const int state = link.first;
      open.pop();
      if (closed[at(state)]) continue;
      closed[at(state)] = true;
      tree.push_back(link);
      for (const int turn : {1, 3}) open.push({cost + 1, {Floor::turned(state, turn), state}});
      if (const int next = floor_.ahead(state); next >= 0) {
        open.push({cost + 1 + tolls_[at(state)], {next, state}});
      }
    }
    return tree;
  }

  /// From how many robots a step would take each way, and how crowded the map is.
  void set_tolls() {
    const double scale =
        steps_ > 0 ? robots_ / steps_ * robots_ / static_cast<double>(free_.size()) : 0;
    for (int state = 0; state < 4 * floor_.places(); ++state) {
      const int next = floor_.is_free(state / 4) ? floor_.ahead(state) : -1;
      if (next < 0) continue;
      const double against = flows_[at(Floor::turned(next, 2))];
      const double across = flows_[at(Floor::turned(next, 1))] + flows_[at(Floor::turned(next, 3))];
      tolls_[at(state)] =
          scale * (against_toll * against + across_toll * across + along_toll * flows_[at(next)]);
    }
  }

  const Floor& floor_;
  double robots_;
  std::vector<int> free_;
  std::vector<double> flows_;  // by state: the trips that drive ahead from it
  double steps_ = 0;           // of all trips
  std::vector<double> tolls_;
  std::mt19937 random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same tolls in every run
};

/// By state: the toll for driving ahead, in steps.
inline std::vector<double> guidance(const Floor& floor, std::size_t robots) {
  constexpr int most_work = 1 << 21;  // places, over all rounds
  const int rounds = std::clamp(most_work / floor.places(), 16, 2048);
  Flows flows(floor, robots);
  for (int round = 0; round < rounds; ++round) flows.add_trips(1 - 8.0 / rounds);
  return flows.tolls();
}

}  // namespace mamp::bench
