// Times to go on a flat lattice, found by A* over tiles instead of over states. Durations are
// rounded down to a unit, so that times fit in 16 bits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice/motion_masks.hpp"
#include "mamp/graphs/lattice/pace.hpp"
#include "mamp/graphs/lattice/tile_relaxer.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/lazy.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

/// A state of a flat lattice.
struct Spot {
  Offset at;
  std::size_t mode = 0;

  /// In its tile's planes.
  [[nodiscard]] std::size_t place() const {
    return mode * plane_size + static_cast<std::size_t>(at.x) % tile_side * tile_side +
           static_cast<std::size_t>(at.y) % tile_side;
  }
};

/// The least rectangle round some positions.
struct Box {
  Offset low;
  Offset high = low;

  void add(Offset at) {
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }

  [[nodiscard]] Offset gap_to(const Box& other) const {
    return {std::max({other.low.x - high.x, low.x - other.high.x, 0}),
            std::max({other.low.y - high.y, low.y - other.high.y, 0})};
  }
};

/// Keeps its memory from one flood to the next. One for each thread.
MAMP_LAZY class Wavefront {
 public:
  struct Tile {
    Offset corner;
    Nearness* planes;
    const MaskRow* masks;
    bool* raised;
    Tick key = forever;  ///< as queued, while it is
    bool reached = false;
  };

  Wavefront(const LatticeLayout& layout, const MotionMasks& leaving, MotionMasks::Payer& payer)
      : layout_(layout),
        masks_(leaving),
        payer_(payer),
        pace_(layout),
        relaxer_(layout),
        arena_(payer.budget, Arena::Size::large) {}

  /// Forgets the last flood. If `only` has the corners of any tiles, it keeps to those.
  void begin(const Box& starts, Tick unit, Aim aim, std::span<const Offset> only) {
    starts_ = starts;
    unit_ = unit;
    deep_ = false;
    ids_ = {};
    tiles_.clear();
    open_.clear();
    arena_.clear();
    relaxer_.set_costs(unit, aim);
    confined_ = !only.empty();
    for (const Offset corner : only) tile_at(corner);
  }

  void add_goal(const Spot& goal) {
    if (is_out_of_bounds(goal.at)) return;
    const std::uint32_t id = tile_at(goal.at);
    tiles_[id].planes[goal.place()] = at_goal;
    tiles_[id].raised[goal.mode] = true;
    queue(id, at_goal);
  }

  /// A path from a start takes at least this, or else at least that start's `time_from`. It is
  /// `forever` once the flood has ended.
  Tick horizon() {
    while (!open_.empty() && open_.top().first != tiles_[open_.top().second].key) open_.pop();
    return open_.empty() ? forever : open_.top().first;
  }

  /// Settles the tile at the `horizon`, and passes its times on to the tiles around it.
  void advance() {
    payer_.budget.check();
    const std::uint32_t id = open_.pop().second;
    tiles_[id].key = forever;
    around_.clear();
    around_ids_.clear();
    for (const Offset offset : relaxer_.around()) {
      const Offset at = tiles_[id].corner + offset;
      const bool open = offset == Offset{} || has_motions(at);
      around_ids_.push_back(open ? tile_at(at) : id);
      const Tile& tile = tiles_[around_ids_.back()];
      around_.push_back({open ? tile.planes : nullptr, tile.masks, tile.raised});
    }
    relaxer_.settle(around_);
    for (std::size_t i = 1; i < around_.size(); ++i) {
      Nearness best = 0;
      for (const Nearness raised : around_[i].best) best = std::max(best, raised);
      if (best > 0) queue(around_ids_[i], best);
    }
  }

  /// The least found so far.
  [[nodiscard]] Tick time_from(const Spot& spot) const { return time_of(nearness(spot), unit_); }

  static Tick time_of(Nearness nearness, Tick unit) {
    return nearness == 0 ? forever : (at_goal - nearness) * unit;
  }

  [[nodiscard]] Tick unit() const { return unit_; }

  [[nodiscard]] std::size_t bytes() const { return arena_.bytes() + relaxer_.bytes(); }

  /// Whether its times have used half their range, so that a larger unit might get further.
  [[nodiscard]] bool deep() const { return deep_; }

  [[nodiscard]] Buffer<Tile> reached() const {
    Buffer<Tile> tiles = tiles_;
    tiles.erase_if([](const Tile& tile) { return !tile.reached; });
    return tiles;
  }

  /// The map's tiles within `margin` cells of a quickest way. Needs a `time_from` there.
  [[nodiscard]] Buffer<Offset> corners_near_way(Spot spot, int margin) const {
    Buffer<Offset> corners;
    IdMap seen;
    for (;; spot = next(spot)) {
      const Offset low{std::max(spot.at.x - margin, 0), std::max(spot.at.y - margin, 0)};
      for (int y = low.y & -tile_side; y <= spot.at.y + margin; y += tile_side) {
        for (int x = low.x & -tile_side; x <= spot.at.x + margin; x += tile_side) {
          if (layout_.map().contains(x, y) && seen.insert(key_at({x, y}))) {
            corners.push_back({x, y});
          }
        }
      }
      if (nearness(spot) == at_goal) return corners;
    }
  }

  /// Those of them that were reached.
  [[nodiscard]] Buffer<Tile> tube(Spot spot, int margin) const {
    Buffer<Tile> tiles;
    for (const Offset corner : corners_near_way(spot, margin)) {
      const std::uint32_t id = ids_.find(key_at(corner));
      if (id > 0 && tiles_[id - 1].reached) tiles.push_back(tiles_[id - 1]);
    }
    return tiles;
  }

 private:
  /// Of the guide. At its full weight, tiles would be settled before those that feed them.
  static constexpr Tick pull_in_fifths = 4;

  static std::uint64_t key_at(Offset at) {
    return static_cast<std::uint64_t>(at.y / tile_side) << 32U |
           static_cast<std::uint64_t>(at.x / tile_side);
  }

  [[nodiscard]] bool has_motions(Offset at) const {
    return layout_.map().contains(at.x, at.y) && !is_out_of_bounds(at) &&
           !masks_.is_closed(masks_.tile(at, payer_));
  }

  [[nodiscard]] bool is_out_of_bounds(Offset at) const {
    return confined_ && ids_.find(key_at(at)) == 0;
  }

  [[nodiscard]] Nearness nearness(const Spot& spot) const {
    const std::uint32_t id = ids_.find(key_at(spot.at));
    return id == 0 ? 0 : tiles_[id - 1].planes[spot.place()];
  }

  /// It is nearer, as no motion costs less than a unit.
  [[nodiscard]] Spot next(const Spot& from) const {
    Spot best;
    int most = 0;
    const auto& leaving = layout_.stands()[from.mode].leaving;
    masks_.for_each(from.at, from.mode, leaving, payer_, [&](std::size_t number) {
      const LatticeLayout::Move& move = layout_.moves()[number];
      const Spot to{from.at + move.step, move.to};
      const int offer = nearness(to) - relaxer_.cost(number);
      if (offer > most) best = to;
      most = std::max(most, offer);
    });
    return best;
  }

  std::uint32_t tile_at(Offset at) {
    const std::uint32_t id = ids_.add(key_at(at)) - 1;
    if (id < tiles_.size()) return id;
    const std::size_t modes = layout_.stands().size();
    constexpr std::size_t column = tile_side;
    Nearness* const room = arena_.fill<Nearness>(modes * plane_size + 3 * column, 0);
    const std::size_t misalignment = key_of(room) / sizeof(Nearness) % column;
    tiles_.push_back({{at.x & -tile_side, at.y & -tile_side},
                      room + 2 * column - misalignment,
                      masks_.tile(at, payer_),
                      arena_.fill(modes, false)});
    return id;
  }

  void queue(std::uint32_t id, Nearness best) {
    Tile& tile = tiles_[id];
    const Box box{tile.corner, tile.corner + Offset{tile_side - 1, tile_side - 1}};
    const Tick guide = pace_.least_time(starts_.gap_to(box)) * pull_in_fifths / 5;
    const Tick key = time_of(best, unit_) + guide;
    if (key < tile.key) open_.push({tile.key = key, id});
    tile.reached = true;
    deep_ = deep_ || best < at_goal / 2;
  }

  const LatticeLayout& layout_;
  const MotionMasks& masks_;
  MotionMasks::Payer& payer_;
  Pace pace_;
  TileRelaxer<> relaxer_;

  // Of the flood under way:
  Box starts_;
  Tick unit_ = 1;
  bool deep_ = false;
  bool confined_ = false;
  Arena arena_;
  IdMap ids_;
  Buffer<Tile> tiles_;
  MinHeap<std::pair<Tick, std::uint32_t>> open_;

  // Of the tile being settled:
  Buffer<TilePlanes> around_;
  Buffer<std::uint32_t> around_ids_;
};

}  // namespace mamp::detail
