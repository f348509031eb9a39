// A box of free and blocked cells, in two or three dimensions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

inline constexpr std::int64_t max_map_cells = std::int64_t{1} << 28;

namespace detail {
struct OccupancyWords;
}  // namespace detail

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
    blocked_.resize(word(cell(0, 0, depth)) + 2);
  }

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] int depth() const { return depth_; }

  [[nodiscard]] bool contains(int x, int y, int z = 0) const {
    return x >= 0 && x < width_ && y >= 0 && y < height_ && z >= 0 && z < depth_;
  }

  /// Everything outside the box is blocked.
  [[nodiscard]] bool blocked(int x, int y, int z = 0) const {
    return !contains(x, y, z) || (blocked_[word(cell(x, y, z))] & bit(cell(x, y, z))) != 0;
  }

  void block(int x, int y, int z = 0) {
    if (!contains(x, y, z)) {
      throw Error("cell (" + std::to_string(x) + ", " + std::to_string(y) +
                      (depth_ == 1 && z == 0 ? "" : ", " + std::to_string(z)) + ")",
                  "is off the map");
    }
    blocked_[word(cell(x, y, z))] |= bit(cell(x, y, z));
  }

  /// The number by which lattices on this box reserve a cell.
  [[nodiscard]] Cell cell(int x, int y, int z = 0) const {
    return (Cell{z} * height_ + y) * width_ + x;
  }

  bool operator==(const Occupancy&) const = default;

 private:
  friend struct detail::OccupancyWords;

  static std::size_t word(Cell cell) { return static_cast<std::size_t>(cell) / 64; }
  static std::uint64_t bit(Cell cell) {
    return std::uint64_t{1} << static_cast<std::size_t>(cell) % 64;
  }

  int width_;
  int height_;
  int depth_;
  std::vector<std::uint64_t> blocked_;  // a bit for each cell, and a word to spare
};

/// 64 cells of a row at once. Bit i is for the cell i to the right of (x, y, z).
struct detail::OccupancyWords {
  using Word = std::uint64_t;
  static constexpr int word_bits = 64;

  /// The first `count` bits.
  static Word below(int count) {
    return count >= word_bits ? ~Word{0} : (Word{1} << std::max(count, 0)) - 1;
  }

  /// A copy less its top layers, or with free ones on top.
  static Occupancy with_depth(const Occupancy& map, int depth) {
    Occupancy copy(map.width(), map.height(), depth);
    const Cell end = map.cell(0, 0, std::min(depth, map.depth()));
    const std::size_t last = Occupancy::word(end);
    std::copy_n(map.blocked_.begin(), last, copy.blocked_.begin());
    copy.blocked_[last] = map.blocked_[last] & (Occupancy::bit(end) - 1);
    return copy;
  }

  static Word inside(const Occupancy& map, int x, int y, int z) {
    return map.contains(0, y, z) ? below(map.width() - x) & ~below(-x) : 0;
  }

  static Word free(const Occupancy& map, int x, int y, int z) {
    const Word on_map = inside(map, x, y, z);
    if (on_map == 0) return 0;
    const Cell first = map.cell(std::max(x, 0), y, z);
    const Word* const words = &map.blocked_[Occupancy::word(first)];
    const auto shift = static_cast<int>(first & (word_bits - 1));
    const Word blocked = words[0] >> shift | words[1] << 1 << (word_bits - 1 - shift);
    return on_map & ~(blocked << std::max(-x, 0));
  }
};

}  // namespace mamp
