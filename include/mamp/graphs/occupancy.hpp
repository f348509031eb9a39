// A box of free and blocked cells, in two or three dimensions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

inline constexpr std::int64_t max_map_cells = std::int64_t{1} << 28;

class Occupancy {
 public:
  /// All cells start free.
  Occupancy(int width, int height, int depth = 1) : width_(width), height_(height), depth_(depth) {
    if (width < 1 || height < 1 || depth < 1 ||
        std::int64_t{width} * height > max_map_cells / depth) {
      throw Error("map size " + std::to_string(width) + " x " + std::to_string(height) +
                      (depth == 1 ? "" : " x " + std::to_string(depth)),
                  "a map has from 1 to " + std::to_string(max_map_cells) + " cells");
    }
    blocked_.resize(static_cast<std::size_t>(cell(0, 0, depth)));
  }

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] int depth() const { return depth_; }

  [[nodiscard]] bool contains(int x, int y, int z = 0) const {
    return x >= 0 && x < width_ && y >= 0 && y < height_ && z >= 0 && z < depth_;
  }

  /// Everything outside the box is blocked.
  [[nodiscard]] bool blocked(int x, int y, int z = 0) const {
    return !contains(x, y, z) || blocked_[static_cast<std::size_t>(cell(x, y, z))];
  }

  void block(int x, int y, int z = 0) {
    if (!contains(x, y, z)) {
      throw Error("cell (" + std::to_string(x) + ", " + std::to_string(y) +
                      (depth_ == 1 && z == 0 ? "" : ", " + std::to_string(z)) + ")",
                  "is off the map");
    }
    blocked_[static_cast<std::size_t>(cell(x, y, z))] = true;
  }

  /// The number by which lattices on this box reserve a cell.
  [[nodiscard]] Cell cell(int x, int y, int z = 0) const {
    return (Cell{z} * height_ + y) * width_ + x;
  }

  bool operator==(const Occupancy&) const = default;

 private:
  int width_;
  int height_;
  int depth_;
  std::vector<bool> blocked_;
};

}  // namespace mamp
