// The robots of the generated sites, and the room that each needs.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace mamp::bench {

/// In tiles of 10 cm, counted from the tile that the robot's reference point is on.
struct Extent {
  int ahead = 0;
  int behind = 0;
  int aside = 0;
  int turning = 0;  ///< the robot can turn round in a square that reaches this far each way

  [[nodiscard]] int length() const { return ahead + 1 + behind; }
  [[nodiscard]] int width() const { return 2 * aside + 1; }
  [[nodiscard]] int reach() const { return std::max(ahead, behind); }
};

struct Vehicle {
  std::string_view name;
  std::string_view keys;  ///< of a robot in a problem file
  Extent extent;
  double step = 0.1;  ///< of its lattice, in metres
};

inline constexpr std::array<Vehicle, 5> vehicles{
    {{"disc",
      "primitives: {model: diff, resolution: 0.1, turning_radius: 0.4}, radius: 0.28, "
      "speed: 0.6, turn_rate: 1.2",
      {3, 3, 3, 3}},
     {"cart",
      "primitives: {model: diff, resolution: 0.1, turning_radius: 0.6}, reverse: true, "
      "footprint: [[0.5, 0.24], [0.5, -0.24], [-0.2, -0.24], [-0.2, 0.24]], "
      "speed: 0.5, turn_rate: 0.8",
      {5, 2, 2, 6}},
     {"car",
      "primitives: {model: ackermann, resolution: 0.1, turning_radius: 0.9}, reverse: true, "
      "footprint: [[0.6, 0.28], [0.6, -0.28], [-0.14, -0.28], [-0.14, 0.28]], "
      "speed: 0.8, turn_rate: 1.5",
      {6, 1, 3, 16}},
     {"omni",
      "primitives: {model: omni, resolution: 0.1, turning_radius: 0.5}, "
      "footprint: [[0.32, 0.24], [0.32, -0.24], [-0.32, -0.24], [-0.32, 0.24]], "
      "speed: 0.7, turn_rate: 1.0",
      {3, 3, 2, 4}},
     {"fine",
      "primitives: {model: diff, resolution: 0.05, turning_radius: 0.5}, radius: 0.32, "
      "speed: 0.5, turn_rate: 1.0",
      {3, 3, 3, 3},
      0.05}}};

/// Room for any one of them.
inline Extent largest_extent(std::span<const Vehicle> fleet) {
  Extent most;
  for (const Vehicle& vehicle : fleet) {
    const Extent& own = vehicle.extent;
    most = {std::max(most.ahead, own.ahead), std::max(most.behind, own.behind),
            std::max(most.aside, own.aside), std::max(most.turning, own.turning)};
  }
  return most;
}

}  // namespace mamp::bench
