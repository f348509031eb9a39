// Bellman and Ford's relaxation within one tile, and from it to the tiles around.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice/motion_masks.hpp"
#include "mamp/graphs/lattice/relaxation.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

struct TilePlanes {
  /// By mode, with a column to spare at both ends. Null if the tile has no motions.
  Nearness* planes = nullptr;
  const MaskRow* masks = nullptr;
  bool* raised = nullptr;  ///< by mode: the plane has values that it has not passed on
  Column best{};           ///< holds the greatest value that another tile has raised
};

MAMP_LAZY class TileRelaxer {
 public:
  explicit TileRelaxer(const LatticeLayout& layout)
      : moves_(layout.moves()),
        modes_(layout.stands().size()),
        costs_(moves_.size()),
        changed_(modes_.size()) {
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      for (const std::size_t number : stand.leaving) add(moves_[number], number);
    }
  }

  /// The corners of the tiles in which the motions into a tile start. The first is its own.
  [[nodiscard]] std::span<const Offset> around() const { return around_; }

  [[nodiscard]] Nearness cost(std::size_t motion) const { return costs_[motion]; }

  /// About.
  [[nodiscard]] std::size_t bytes() const { return 4 * moves_.size() * sizeof(Entry); }

  void set_costs(Tick unit, Aim aim) {
    for (std::size_t i = 0; i < costs_.size(); ++i) {
      costs_[i] = static_cast<Nearness>(std::min<Tick>(toll(moves_[i], aim) / unit, at_goal));
    }
  }

  /// `tiles` are as in `around`.
  void settle(std::span<TilePlanes> tiles) {
#ifdef MAMP_DETAIL_HAS_AVX2_VARIANT
    if (__builtin_cpu_supports("avx2")) return settle_with_avx2(tiles);
#endif
    settle_in<PortableLanes>(tiles);
  }

  /// All Lanes give the same result. It takes the modes up and down in turns, as robots turn both
  /// ways.
  template <class Lanes>
  [[gnu::always_inline]] void settle_in(std::span<TilePlanes> tiles) {
    const std::size_t count = modes_.size();
    for (bool up = true, any = true; std::exchange(any, false); up = !up) {
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t mode = up ? i : count - 1 - i;
        if (!std::exchange(tiles[0].raised[mode], false)) continue;
        close_plane<Lanes>(tiles[0], mode);
        pass_on<Lanes, false>(tiles, mode, modes_[mode].within);
        any = changed_[mode] = true;
      }
    }
    for (std::size_t mode = 0; mode < count; ++mode) {
      if (std::exchange(changed_[mode], false)) {
        pass_on<Lanes, true>(tiles, mode, modes_[mode].beyond);
      }
    }
  }

 private:
  /// A motion into a mode, from one tile.
  struct Entry {
    TileOverlap overlap;
    std::size_t tile;
    std::size_t from;  // a mode
    std::size_t motion;
    std::size_t shape;
  };

  /// A motion that keeps its mode: driven once, twice, four times and so on, within a tile.
  struct Straight {
    std::array<TileOverlap, 4> doublings;
    std::size_t count;
    Offset step;
    std::size_t motion;
    std::size_t shape;
  };

  struct Entries {
    Buffer<Straight> straights;
    Buffer<Entry> within;
    Buffer<Entry> beyond;
  };

#ifdef MAMP_DETAIL_HAS_AVX2_VARIANT
  [[gnu::target("avx2")]] void settle_with_avx2(std::span<TilePlanes> tiles) {
    settle_in<ColumnLanes>(tiles);
  }
#endif

  /// The motions that end in one tile start in up to four.
  void add(const LatticeLayout::Move& move, std::size_t motion) {
    if (move.step.z != 0) return;
    const Offset first{-move.step.x & -tile_side, -move.step.y & -tile_side, 0};
    for (const Offset part : {Offset{}, {tile_side, 0}, {0, tile_side}, {tile_side, tile_side}}) {
      const Offset corner = first + part;
      const Offset end = corner + move.step;
      if (end.x == tile_side || end.y == tile_side) continue;
      const auto tile = static_cast<std::size_t>(std::find(around_.begin(), around_.end(), corner) -
                                                 around_.begin());
      if (tile == around_.size()) around_.push_back(corner);
      Entries& entries = modes_[move.to];
      if (tile > 0 || move.from != move.to) {
        (tile > 0 ? entries.beyond : entries.within)
            .push_back({TileOverlap::at(end), tile, move.from, motion, move.shape});
      } else if (end != Offset{}) {
        Straight straight{{}, 0, end, motion, move.shape};
        for (Offset span = end; std::max(std::abs(span.x), std::abs(span.y)) < tile_side;
             span = span + span) {
          straight.doublings[straight.count++] = TileOverlap::at(span);
        }
        entries.straights.push_back(straight);
      }
    }
  }

  template <class Lanes, bool NotesBest>
  [[gnu::always_inline]] void pass_on(std::span<TilePlanes> tiles, std::size_t mode,
                                      const Buffer<Entry>& entries) const {
    const Nearness* const ends = tiles[0].planes + mode * plane_size;
    for (const Entry& entry : entries) {
      TilePlanes& tile = tiles[entry.tile];
      if (tile.planes == nullptr) continue;
      tile.raised[entry.from] |= relax<Lanes, NotesBest>(
          tile.planes + entry.from * plane_size, ends, tile.masks + entry.shape * tile_side,
          entry.overlap, costs_[entry.motion], tile.best);
    }
  }

  /// Goes round the straights until none has anything to add.
  template <class Lanes>
  [[gnu::always_inline]] void close_plane(TilePlanes& tile, std::size_t mode) const {
    const Buffer<Straight>& straights = modes_[mode].straights;
    for (std::size_t i = 0, closed = 0; closed < straights.size();
         i = i + 1 < straights.size() ? i + 1 : 0) {
      closed =
          drive_on<Lanes>(tile, tile.planes + mode * plane_size, straights[i]) ? 1 : closed + 1;
    }
  }

  /// Closes a plane under one straight, and returns whether that raised it.
  template <class Lanes>
  [[gnu::always_inline]] bool drive_on(TilePlanes& tile, Nearness* plane,
                                       const Straight& straight) const {
    const MaskRow* exists = tile.masks + straight.shape * tile_side;
    int cost = costs_[straight.motion];
    Offset step = straight.step;
    Mask twice;
    for (std::size_t i = 0;; ++i) {
      if (!relax<Lanes, false>(plane, plane, exists, straight.doublings[i],
                               static_cast<Nearness>(cost), tile.best)) {
        return i > 0;
      }
      if (i + 1 == straight.count) return true;
      twice = doubled(exists, step);
      exists = twice.data();
      step = step + step;
      cost = std::min<int>(2 * cost, at_goal);
    }
  }

  /// Where a motion exists, and at its end again.
  [[gnu::always_inline]] static Mask doubled(const MaskRow* exists, Offset step) {
    std::array<MaskRow, 3 * std::size_t{tile_side}> padded{};
    std::memcpy(&padded[tile_side], exists, sizeof(Mask));
    const MaskRow* const at_end = &padded[tile_side] + step.y;
    const int left = std::max(-step.x, 0) & (tile_side - 1);
    const int right = std::max(step.x, 0) & (tile_side - 1);
    Mask twice;
    for (std::size_t y = 0; y < tile_side; ++y) {
      twice[y] = padded[tile_side + y] &
                 static_cast<MaskRow>(static_cast<MaskRow>(at_end[y] >> right) << left);
    }
    return twice;
  }

  std::span<const LatticeLayout::Move> moves_;
  std::vector<Entries> modes_;
  Buffer<Offset> around_{Offset{}};
  Buffer<Nearness> costs_;  // by motion
  Buffer<bool> changed_;    // by mode, while a tile is settled
};

}  // namespace mamp::detail
