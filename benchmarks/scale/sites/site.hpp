// A floor cut out of solid wall, robots that drive on it one at a time, and its files.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "common/files.hpp"
#include "scale/sites/vehicles.hpp"

namespace mamp::bench {

/// A tile of 10 cm, and a direction.
struct Spot {
  int x = 0;
  int y = 0;
  int quarters = 0;  ///< of a turn from +x, 0 to 3

  [[nodiscard]] Spot ahead(int tiles) const {
    const int forward = quarters < 2 ? tiles : -tiles;
    return quarters % 2 == 0 ? Spot{x + forward, y, quarters} : Spot{x, y + forward, quarters};
  }
  [[nodiscard]] Spot turned(int left) const { return {x, y, (quarters + left + 4) % 4}; }
  [[nodiscard]] Spot left(int tiles) const { return turned(1).ahead(tiles).turned(-1); }
};

/// Each robot's goal is where its last drive ends, so the drives are a plan for the site.
class Site {
 public:
  /// Frees `length` tiles from `from` on, and `aside` tiles to either side of them.
  void cut(Spot from, int length, int aside) {
    const Spot a = from.left(aside);
    const Spot b = from.ahead(length - 1).left(-aside);
    floor_.push_back(
        {std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.x, b.x), std::max(a.y, b.y)});
    const Box& box = floor_.back();
    bounds_ = {std::min(bounds_.left, box.left - 1), std::min(bounds_.low, box.low - 1),
               std::max(bounds_.right, box.right + 1), std::max(bounds_.high, box.high + 1)};
  }

  /// Returns the robot's number.
  std::size_t add(const Vehicle& vehicle, Spot start) {
    robots_.push_back({&vehicle, start, start});
    return robots_.size() - 1;
  }

  /// The way must be free while all the others stand where they are.
  void drive(std::size_t robot, Spot to) {
    drives_.push_back({robot, to});
    robots_[robot].goal = to;
  }

  /// Writes NAME.yaml, which it returns, NAME.map.yaml and NAME.pgm.
  [[nodiscard]] fs::path write(const fs::path& folder, const std::string& name) const {
    write_text(folder / (name + ".pgm"), image());
    write_text(folder / (name + ".map.yaml"),
               fmt::format("image: {}.pgm\nresolution: {}\norigin: [0, 0, 0]\nnegate: 0\n"
                           "occupied_thresh: 0.65\nfree_thresh: 0.196\n",
                           name, tile_metres / tile_pixels));
    return write_text(folder / (name + ".yaml"), problem(name));
  }

 private:
  static constexpr double tile_metres = 0.1;
  static constexpr int tile_pixels = 2;

  /// Tiles, both ends included.
  struct Box {
    int left = 0;
    int low = 0;
    int right = 0;
    int high = 0;
  };

  struct Placed {
    const Vehicle* vehicle;
    Spot start;
    Spot goal;
  };

  struct Drive {
    std::size_t robot;
    Spot to;
  };

  /// The centre of a cell of the robot's lattice, so that nothing is left to snapping.
  [[nodiscard]] std::string pose(const Placed& robot, Spot at) const {
    const double centre = robot.vehicle->step / 2;
    return fmt::format("[{:.3f}, {:.3f}, {:.4f}]", (at.x - bounds_.left) * tile_metres + centre,
                       (at.y - bounds_.low) * tile_metres + centre,
                       at.quarters * std::numbers::pi / 2);
  }

  [[nodiscard]] std::string problem(const std::string& name) const {
    std::string text = fmt::format("map: {}.map.yaml\nrobots:\n", name);
    for (const Vehicle& vehicle : vehicles) {
      const auto is_one = [&](const Placed& robot) { return robot.vehicle == &vehicle; };
      if (std::none_of(robots_.begin(), robots_.end(), is_one)) continue;
      text += fmt::format("  {}: {{{}}}\n", vehicle.name, vehicle.keys);
    }
    text += "agents:\n";
    for (const Placed& robot : robots_) {
      text += fmt::format("  - {{robot: {}, start: {}, goal: {}}}\n", robot.vehicle->name,
                          pose(robot, robot.start), pose(robot, robot.goal));
    }
    text += "# A plan, in which one robot drives at a time:\n";
    for (const Drive& next : drives_) {
      text += fmt::format("#   agent{} to {}\n", next.robot, pose(robots_[next.robot], next.to));
    }
    return text;
  }

  [[nodiscard]] std::string image() const {
    const auto pixels_in = [](int tiles) { return static_cast<std::size_t>(tiles) * tile_pixels; };
    const std::size_t columns = pixels_in(bounds_.right - bounds_.left + 1);
    const std::size_t rows = pixels_in(bounds_.high - bounds_.low + 1);
    std::string pixels(columns * rows, '\0');
    for (const Box& box : floor_) {
      const std::size_t width = pixels_in(box.right - box.left + 1);
      const std::size_t end = pixels_in(bounds_.high - box.low + 1);  // the top row comes first
      for (std::size_t row = pixels_in(bounds_.high - box.high); row < end; ++row) {
        pixels.replace(row * columns + pixels_in(box.left - bounds_.left), width, width, '\xFE');
      }
    }
    return fmt::format("P5\n{} {}\n255\n", columns, rows) + pixels;
  }

  std::vector<Box> floor_;
  Box bounds_;  // with a wall all round
  std::vector<Placed> robots_;
  std::vector<Drive> drives_;
};

}  // namespace mamp::bench
