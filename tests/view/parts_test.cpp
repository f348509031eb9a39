// The outlines and tracks that pictures are drawn with.
#include "mamp/view/view.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <random>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/outline.hpp"
#include "mamp/view/parts/stations.hpp"
#include "mamp/view/parts/track.hpp"
#include "support/catch.hpp"
#include "view/scenes.hpp"

namespace {

/// The winding number of each cell, by adding up the vertical edges on its left.
std::vector<int> filled_cells(const std::string& path, const mamp::Occupancy& map) {
  std::vector<int> winding(static_cast<std::size_t>(map.cell(0, map.height())));
  std::istringstream in(path);
  int x = 0;
  int y = 0;
  for (char command = 0; in >> command;) {
    int length = 0;
    if (command == 'M') in >> x >> y;
    if (command == 'h' && in >> length) x += length;
    if (command != 'v' || !(in >> length)) continue;
    for (int row = std::min(y, y + length); row < std::max(y, y + length); ++row) {
      for (int column = x; column < map.width(); ++column) {
        winding.at(static_cast<std::size_t>(map.cell(column, row))) += length < 0 ? 1 : -1;
      }
    }
    y += length;
  }
  return winding;
}

}  // namespace

TEST_CASE("the outline fills each free cell once and no blocked cell") {
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    mamp::Occupancy map(1 + round % 9, 1 + round % 7);
    std::vector<int> expected;
    for (int y = 0; y < map.height(); ++y) {
      for (int x = 0; x < map.width(); ++x) {
        if (static_cast<int>(random() % 10) < round % 11) map.block(x, y);
        expected.push_back(map.blocked(x, y) ? 0 : 1);
      }
    }
    REQUIRE(filled_cells(mamp::detail::free_space_outline(map), map) == expected);
  }
}

TEST_CASE("a simplified track keeps within its tolerance at every time") {
  mamp::Trajectory exact;
  for (int i = 0; i <= 2000; ++i) {
    const double angle = std::min(i, 900) * 0.002 + std::max(i - 1100, 0) * 0.001;  // with a wait
    exact.waypoints.push_back({i * 0.01, {5 * std::cos(angle), 5 * std::sin(angle), angle}});
  }
  const mamp::Trajectory drawn{mamp::detail::simplified(exact.waypoints, 1, 0.01)};
  CHECK(drawn.waypoints.size() < 100);
  for (const auto& [seconds, pose] : exact.waypoints) {
    const mamp::Pose at = drawn.pose_at(seconds);
    REQUIRE(std::hypot(at.x - pose.x, at.y - pose.y) + std::abs(at.angle - pose.angle) <= 0.01);
  }
}

TEST_CASE("a track turns the short way across the wrap") {
  mamp::Scene scene = mamp::test::one_robot("a");
  scene.map.in_cells = true;
  scene.agents[0].trajectory = {{{0, {1, 1, 3}}, {1, {1, 1, -3}}}};
  const auto track = mamp::detail::track({scene.map, 3}, scene.agents[0], 0.01);
  CHECK(track.back().pose.angle == Approx(mamp::detail::full_turn - 3));
}

TEST_CASE("waits are joined, and a turn on the spot is none") {
  const mamp::Trajectory trajectory{
      {{0, {0, 0, 0}}, {1, {0, 0, 0}}, {2, {0, 0, 0}}, {3, {0, 0, 1}}, {3.5, {0, 0, 1}}}};
  const std::vector<std::pair<double, double>> expected{{0, 2}, {3, 3.5}};
  CHECK(mamp::detail::waits(trajectory) == expected);
}
