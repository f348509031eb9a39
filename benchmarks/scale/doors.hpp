// Problems in which timed closures decide the cost: offices whose doors close, and busy goals.
#pragma once

#include <cstddef>
#include <string>

#include "common/map_text.hpp"
#include "mamp/support/random.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

/// Square rooms, with a door in the middle of each inner wall. Every other door closes once, for up
/// to the time that it takes to cross the whole office twice. Each robot goes to the opposite room.
inline fs::path write_office(const Suite& suite, std::size_t number) {
  constexpr int rooms = 4;  // along each side
  constexpr int side = 50;
  constexpr int size = rooms * side;
  const auto is_wall = [](int x, int y) {
    const auto is_door = [](int along) { return std::abs(along % side - side / 2) <= 2; };
    return (x % side == 0 && x > 0 && !is_door(y)) || (y % side == 0 && y > 0 && !is_door(x));
  };
  write_text(suite.inputs() / "office.map", map_text(size, size, is_wall));
  detail::Random random(suite.seed() + number);
  std::string text = "map: office.map\nrobots:\n  it: {primitives: pr2, radius: 0.4}\nagents:\n";
  const auto spot = [&](int room) {
    const int x = room % rooms * side + 5 + random.below(side - 10);
    return fmt::format("{}, {}", x, room / rooms * side + 5 + random.below(side - 10));
  };
  for (int room = 0; room < rooms * rooms; room += 3) {
    const std::string start = spot(room);
    text += fmt::format("  - {{robot: it, start: [{}, 0], goal: [{}]}}\n", start,
                        spot(rooms * rooms - 1 - room));
  }
  text += "blocked:\n";
  for (int door = 0; door < 2 * rooms * (rooms - 1); ++door) {
    if (random.below(2) == 0) continue;
    const int across = (1 + door / 2 / rooms) * side;
    const int along = door / 2 % rooms * side + side / 2;
    const auto [x, y] = door % 2 == 0 ? std::pair(across, along) : std::pair(along, across);
    const int from = random.below(2) * random.below(size);
    text += fmt::format("  - {{rectangle: [{}, {}, {}, {}], from: {}, until: {}}}\n", x - 3, y - 3,
                        x + 3, y + 3, from, from + 1 + random.below(4 * size));
  }
  return write_text(suite.inputs() / fmt::format("office-{:02}.yaml", number), text);
}

/// A robot on an open floor, whose goal is closed for a while before it can park there.
inline fs::path write_busy_goal(const Suite& suite, std::size_t number) {
  write_text(suite.inputs() / "floor.map", map_text(30, 30, [](int, int) { return false; }));
  detail::Random random(suite.seed() + number);
  const int from_y = 3 + random.below(24);
  const int y = 3 + random.below(24);
  return write_text(
      suite.inputs() / fmt::format("busy-goal-{:02}.yaml", number),
      fmt::format("map: floor.map\nrobots:\n  it: {{primitives: pr2, radius: 0.4}}\n"
                  "agents:\n  - {{robot: it, start: [5, {}, 0], goal: [24, {}, 0]}}\n"
                  "blocked:\n  - {{rectangle: [23, {}, 25, {}], from: {}, until: 60}}\n",
                  from_y, y, y - 1, y + 1, random.below(40)));
}

}  // namespace mamp::bench
