// Maps that stand in for Arena and Den520d, with their size, free share and kind of obstacles.
// They are the same with every standard library.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "common/map_text.hpp"

namespace mamp::bench {

struct Tile {
  int x = 0;
  int y = 0;
};

/// Rock to dig in. Its rim stays solid.
class Quarry {
 public:
  Quarry(int width, int height)
      : width_(width), height_(height), free_(static_cast<std::size_t>(width * height)) {}

  [[nodiscard]] int free_tiles() const { return free_tiles_; }

  int between(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }

  Tile around(Tile tile, int reach) {
    return {tile.x + between(-reach, reach), tile.y + between(-reach, reach)};
  }

  /// A tile that is free, and has rock beside it or not, as asked.
  Tile any_floor(bool by_rock) {
    for (;;) {
      const Tile at{between(1, width_ - 2), between(1, height_ - 2)};
      const bool open = is_free(at.x - 1, at.y) && is_free(at.x + 1, at.y) &&
                        is_free(at.x, at.y - 1) && is_free(at.x, at.y + 1);
      if (is_free(at.x, at.y) && open != by_rock) return at;
    }
  }

  void dig(Tile centre, int radius) { set_disc(centre, radius, true); }
  void fill(Tile centre, int radius) { set_disc(centre, radius, false); }

  /// A passage that wanders a little.
  void tunnel(Tile from, Tile to, int radius) {
    const int steps = std::max({std::abs(to.x - from.x), std::abs(to.y - from.y), 1});
    for (int step = 0; step <= steps; step += 2) {
      const Tile on{from.x + (to.x - from.x) * step / steps,
                    from.y + (to.y - from.y) * step / steps};
      dig(around(on, 1), radius);
    }
  }

  [[nodiscard]] std::string text() const {
    return map_text(width_, height_, [&](int x, int y) { return !is_free(x, y); });
  }

 private:
  [[nodiscard]] std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(std::int64_t{y} * width_ + x);
  }

  [[nodiscard]] bool is_free(int x, int y) const { return free_[index(x, y)]; }

  void set_disc(Tile centre, int radius, bool free) {
    for (int y = std::max(centre.y - radius, 1); y <= centre.y + radius && y < height_ - 1; ++y) {
      for (int x = std::max(centre.x - radius, 1); x <= centre.x + radius && x < width_ - 1; ++x) {
        const int square = (x - centre.x) * (x - centre.x) + (y - centre.y) * (y - centre.y);
        if (square > radius * (radius + 1) || is_free(x, y) == free) continue;
        free_[index(x, y)] = free;
        free_tiles_ += free ? 1 : -1;
      }
    }
  }

  int width_;
  int height_;
  std::vector<bool> free_;
  int free_tiles_ = 0;
  std::mt19937_64 random_;
};

/// Like Arena: one hall with a few pillars and uneven walls.
inline std::string pillared_hall() {
  constexpr int side = 49;
  constexpr int free_tiles = 2054;
  Quarry quarry(side, side);
  quarry.dig({side / 2, side / 2}, side);
  for (const int y : {side / 3, 2 * side / 3}) {
    for (const int x : {side / 3, 2 * side / 3}) quarry.fill(quarry.around({x, y}, 2), 2);
  }
  quarry.fill(quarry.any_floor(false), 1);
  while (quarry.free_tiles() > free_tiles) quarry.fill(quarry.any_floor(true), 1);
  return quarry.text();
}

/// Like Den520d: ragged caverns with boulders, joined by passes that form a few loops.
inline std::string caverns() {
  constexpr int free_tiles = 28178;
  constexpr int boulders = 60;
  constexpr std::size_t columns = 4;
  constexpr int pitch = 62;
  Quarry quarry(256, 257);
  std::vector<Tile> caves;
  for (std::size_t i = 0; i < columns * columns; ++i) {
    const int column = static_cast<int>(i % columns);
    const int row = static_cast<int>(i / columns);
    const Tile cave = quarry.around({35 + column * pitch, 35 + row * pitch}, 12);
    for (int lobe = quarry.between(1, 6); lobe > 0; --lobe) {
      const Tile centre = quarry.around(cave, 10);
      quarry.dig(centre, quarry.between(14, 18));
    }
    // A pass leads to the cave on the left, to that above, or to both.
    const auto join = [&](Tile other) { quarry.tunnel(cave, other, quarry.between(2, 7)); };
    const int way = quarry.between(0, 3);
    if (column > 0 && (row == 0 || way != 0)) join(caves[i - 1]);
    if (row > 0 && (column == 0 || way != 1)) join(caves[i - columns]);
    caves.push_back(cave);
  }
  for (int boulder = 0; boulder < boulders; ++boulder) {
    const Tile centre = quarry.any_floor(false);
    quarry.fill(centre, quarry.between(1, 3));
  }
  while (quarry.free_tiles() < free_tiles) {
    const Tile centre = quarry.any_floor(true);
    quarry.dig(centre, quarry.between(1, 4));
  }
  return quarry.text();
}

}  // namespace mamp::bench
