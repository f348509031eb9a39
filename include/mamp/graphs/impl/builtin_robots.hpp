// The definitions of graphs/builtin_robots.hpp.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/geometry/curves.hpp"

namespace mamp {
namespace detail {

struct BaseMove {
  int dx = 0;
  int dy = 0;
  int turn = 0;  // headings to the left
};

inline constexpr int builtin_headings = 16;

/// For headings 0, 1 and 2: a short and a long step ahead, one back, two bends; then two turns on
/// the spot, two sidesteps, the bends backwards, and two slides to where the bends end.
inline std::vector<BaseMove> base_moves(std::size_t heading) {
  struct Base {
    BaseMove ahead;
    int long_steps;
    BaseMove left;
    BaseMove right;
  };
  constexpr std::array<Base, 3> bases{{{{1, 0}, 8, {8, 1, 1}, {8, -1, -1}},
                                       {{2, 1}, 3, {5, 4, 1}, {7, 2, -1}},
                                       {{1, 1}, 6, {5, 7, 1}, {7, 5, -1}}}};
  const auto& [ahead, long_steps, left, right] = bases.at(heading);
  return {ahead,
          {ahead.dx * long_steps, ahead.dy * long_steps},
          {-ahead.dx, -ahead.dy},
          left,
          right,
          {0, 0, 1},
          {0, 0, -1},
          {-ahead.dy, ahead.dx},
          {ahead.dy, -ahead.dx},
          {-left.dx, -left.dy, 1},
          {-right.dx, -right.dy, -1},
          {left.dx, left.dy},
          {right.dx, right.dy}};
}

/// Heading 3 is heading 1 mirrored in the diagonal, and the rest are turned by right angles.
inline std::vector<BaseMove> moves_of(int heading) {
  const bool mirrored = heading % 4 == 3;
  std::vector<BaseMove> moves = base_moves(static_cast<std::size_t>(mirrored ? 1 : heading % 4));
  for (BaseMove& move : moves) {
    if (mirrored) move = {move.dy, move.dx, -move.turn};
    for (int i = 0; i < heading / 4; ++i) move = {-move.dy, move.dx, move.turn};
  }
  return moves;
}

inline std::vector<Pose> builtin_poses(double from, Point end, double to) {
  if (from == to || end == Point{}) return steady_move(from, end, to);
  const double gear = dot(end, direction(from)) > 0 ? 1 : -1;
  std::vector<Pose> poses = Bend(from, end * gear, to).poses();
  for (Pose& pose : poses) pose = {pose.x * gear, pose.y * gear, pose.angle};
  return poses;
}

/// Has as many primitives a heading as there are multipliers.
inline Robot builtin_robot(const std::vector<int>& multipliers) {
  PrimitiveSet set{0.025};
  for (int heading = 0; heading < builtin_headings; ++heading) {
    set.headings.push_back(full_turn * heading / builtin_headings);
  }
  for (int from = 0; from < builtin_headings; ++from) {
    const std::vector<BaseMove> moves = moves_of(from);
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      const int to = (from + moves[i].turn + builtin_headings) % builtin_headings;
      Curve curve{from, moves[i].dx, moves[i].dy, to, multipliers[i]};
      curve.poses = builtin_poses(heading_angle(set, from), end_of(curve), heading_angle(set, to));
      add_curve(set, std::move(curve));
    }
  }
  return {.primitives = std::move(set),
          .footprint = Footprint::disc(0.4),
          .speed = 1,
          .turn_rate = half_turn / 4};
}

}  // namespace detail

MAMP_DECL Robot unicycle() { return detail::builtin_robot({1, 1, 5, 2, 2}); }

MAMP_DECL Robot pr2() { return detail::builtin_robot({1, 1, 5, 20, 20, 1, 1, 2, 2, 5, 5, 1, 1}); }

}  // namespace mamp
