#include "mamp/graphs/primitive_generator.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <tuple>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "support/catch.hpp"

namespace {
namespace generating {

using namespace mamp;

/// The worst of each measure over all legs between poses. Lengths are in cells.
struct Roughness {
  double gap = 0;
  double turn = 0;
  double curvature = 0;  // of legs that move
  double slip = 0;       // between the heading and the direction of travel
  double end_error = 0;
};

Roughness roughness(const PrimitiveSet& set) {
  Roughness worst;
  const auto note = [](double& most, double value) { most = std::max(most, std::abs(value)); };
  for (const Curve& curve : set.curves) {
    for (std::size_t i = 1; i < curve.poses.size(); ++i) {
      const Pose a = curve.poses[i - 1];
      const Pose b = curve.poses[i];
      const double gap = std::hypot(b.x - a.x, b.y - a.y) / set.resolution;
      const double turn = detail::turn(a.angle, b.angle);
      note(worst.gap, gap);
      note(worst.turn, turn);
      if (gap == 0) continue;
      note(worst.curvature, 2 * std::sin(turn / 2) / gap);
      note(worst.slip, detail::turn(a.angle + turn / 2, std::atan2(b.y - a.y, b.x - a.x)));
    }
    const Pose first = curve.poses.front();
    const Pose last = curve.poses.back();
    note(worst.end_error, std::hypot(first.x, first.y));
    note(worst.end_error,
         detail::turn(first.angle, detail::heading_angle(set, curve.start_heading)));
    note(worst.end_error, last.x / set.resolution - curve.dx);
    note(worst.end_error, last.y / set.resolution - curve.dy);
    note(worst.end_error, detail::turn(last.angle, detail::heading_angle(set, curve.end_heading)));
  }
  return worst;
}

/// How many states within one cell of the origin can be reached from it without going far.
std::size_t reached_near_origin(const PrimitiveSet& set, int reach) {
  const std::size_t headings = set.headings.size();
  std::vector<std::vector<const Curve*>> leaving(headings);
  for (const Curve& curve : set.curves) {
    leaving[static_cast<std::size_t>(curve.start_heading)].push_back(&curve);
  }
  const std::size_t side = 2 * static_cast<std::size_t>(reach) + 1;
  std::vector<bool> seen(side * side * headings);
  std::vector<std::tuple<int, int, int>> open{{0, 0, 0}};
  std::size_t reached = 0;
  while (!open.empty()) {
    const auto [x, y, heading] = open.back();
    open.pop_back();
    if (std::abs(x) > reach || std::abs(y) > reach) continue;
    const int cell = (y + reach) * (2 * reach + 1) + x + reach;
    const std::size_t state =
        static_cast<std::size_t>(cell) * headings + static_cast<std::size_t>(heading);
    if (seen[state]) continue;
    seen[state] = true;
    if (std::abs(x) <= 1 && std::abs(y) <= 1) ++reached;
    for (const Curve* curve : leaving[static_cast<std::size_t>(heading)]) {
      open.emplace_back(x + curve->dx, y + curve->dy, curve->end_heading);
    }
  }
  return reached;
}

TEST_CASE("generated curves are continuous, respect the radius and end on the lattice") {
  const Drive model = GENERATE(Drive::ackermann, Drive::diff, Drive::omni);
  const int headings = GENERATE(4, 5, 6, 8, 12, 16, 24, 32, 72);
  const double radius = GENERATE(0.01, 0.5, 1.37);
  CAPTURE(static_cast<int>(model), headings, radius);
  const PrimitiveSet set = generate_primitives({model, 0.1, radius, headings});
  CHECK_NOTHROW(detail::check_primitives(set));
  CHECK(std::is_sorted(set.headings.begin(), set.headings.end()));
  CHECK(set.curves.size() % set.headings.size() == 0);
  CHECK(set.curves.size() / set.headings.size() <= (model == Drive::omni ? 8U : 5U));
  const Roughness worst = roughness(set);
  CHECK(worst.gap <= 0.5 + 1e-9);
  CHECK(worst.turn <= 0.1 + 1e-9);
  CHECK(worst.curvature <= 0.1 / radius * (1 + 1e-6));
  CHECK(worst.end_error < 1e-9);
  if (model != Drive::omni) CHECK(worst.slip < 0.02);
}

TEST_CASE("generated primitives reach every state of an open map") {
  const Drive model = GENERATE(Drive::ackermann, Drive::diff, Drive::omni);
  const int headings = GENERATE(4, 5, 6, 7, 8, 12, 16, 32);
  CAPTURE(static_cast<int>(model), headings);
  const PrimitiveSet set = generate_primitives({model, 0.1, 0.4, headings});
  CHECK(reached_near_origin(set, model == Drive::ackermann ? 25 : 10) == 9 * set.headings.size());
}

TEST_CASE("generated primitives look the same turned by a right angle, or mirrored") {
  const int count = GENERATE(8, 16, 32);
  const PrimitiveSet set = generate_primitives({Drive::ackermann, 0.05, 0.5, count});
  std::set<std::tuple<int, int, int, int>> moves;
  for (const Curve& c : set.curves) moves.insert({c.start_heading, c.dx, c.dy, c.end_heading});
  for (const auto& [from, dx, dy, to] : moves) {
    CHECK(moves.contains({(from + count / 4) % count, -dy, dx, (to + count / 4) % count}));
    CHECK(moves.contains({(count - from) % count, dx, -dy, (count - to) % count}));
  }
}

TEST_CASE("only robots that can, turn on the spot or slide") {
  const auto has = [](Drive model, int dx, int dy, int end_heading) {
    const PrimitiveSet set = generate_primitives({.model = model});
    return std::any_of(set.curves.begin(), set.curves.end(), [&](const Curve& c) {
      return c.start_heading == 0 && c.dx == dx && c.dy == dy && c.end_heading == end_heading;
    });
  };
  CHECK(has(Drive::ackermann, 5, 5, 4));
  CHECK_FALSE(has(Drive::ackermann, 0, 0, 1));
  CHECK(has(Drive::diff, 0, 0, 15));
  CHECK_FALSE(has(Drive::diff, 0, 1, 0));
  CHECK(has(Drive::omni, 0, -1, 0));
  CHECK(has(Drive::omni, -1, 0, 0));
}

TEST_CASE("the generator takes all within its limits, and names what is beyond them") {
  const auto make = [](const GeneratorOptions& options) {
    detail::check_primitives(generate_primitives(options));
  };
  CHECK_NOTHROW(make({Drive::diff, 0.1, 0, max_generated_headings}));
  CHECK_NOTHROW(make({Drive::ackermann, 1, max_turning_radius_cells, 5}));
  CHECK_THROWS_WITH(make({Drive::ackermann, 0.1, 0}), ContainsSubstring("turning_radius"));
  CHECK_THROWS_WITH(make({.turning_radius = 1e9}), ContainsSubstring("turning_radius"));
  CHECK_THROWS_WITH(make({.turning_radius = std::nan("")}), ContainsSubstring("turning_radius"));
  CHECK_THROWS_WITH(make({.resolution = 0}), ContainsSubstring("resolution"));
  CHECK_THROWS_WITH(make({.headings = 3}), ContainsSubstring("headings"));
  CHECK_THROWS_WITH(make({.headings = 129}), ContainsSubstring("headings"));
}

TEST_CASE("the built-in robots have 5 and 13 continuous curves a heading") {
  CHECK(unicycle().primitives.curves.size() == 16 * 5);
  CHECK(pr2().primitives.curves.size() == 16 * 13);
  const Roughness worst = roughness(pr2().primitives);
  CHECK(worst.gap <= 0.5 + 1e-9);
  CHECK(worst.turn <= 0.1 + 1e-9);
  CHECK(worst.end_error < 1e-9);
}

}  // namespace generating
}  // namespace
