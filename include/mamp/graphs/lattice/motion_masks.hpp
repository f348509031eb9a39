// Which primitives are free of obstacles at each lattice state. The answer is worked out for a few
// tiles at a time, when a search first comes there. Any number of threads may ask.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/lattice/stencils.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// A tile is a square of positions in one layer.
inline constexpr int tile_side = Stencils::block_height;

/// For one shape of motion, a bit for each position in a row of a tile.
using MaskRow = std::uint16_t;

class MotionMasks {
 public:
  enum class End { leaving, entering };

  /// The solve that a new tile's time and memory count against.
  struct Payer {
    Budget& budget;
    Charge charge{budget};
  };

  /// A bit stands at the `end` of its motion. No motion sweeps a blocked cell of `walled`, which is
  /// the map with more obstacles, and must outlive this.
  MAMP_LAZY MotionMasks(const LatticeLayout& layout, End end, const Occupancy* walled = nullptr)
      : map_(layout.map()),
        walled_(walled),
        columns_(tiles_along(map_.width(), Stencils::block_width) * tiles_per_block),
        rows_(tiles_along(map_.height(), tile_side)),
        tiles_(columns_ * rows_ * static_cast<std::size_t>(layout.layers())) {
    for (const std::size_t number : layout.shapes()) add(layout.moves()[number], end);
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      first_.push_back(places_.size());
      for (const std::size_t number : end == End::leaving ? stand.leaving : stand.entering) {
        places_.push_back(layout.moves()[number].shape * tile_side);
      }
    }
    open_.resize(tile_size() + 1, static_cast<MaskRow>(~0U));
    closed_.resize(tile_size() + 1);
  }

  /// The masks of a position's tile: `tile_side` rows for each of the layout's shapes.
  MAMP_LAZY [[nodiscard]] const MaskRow* tile(Offset at, Payer& payer) const {
    const MaskRow* const masks = tiles_[index(at)].load(std::memory_order_acquire);
    return masks != nullptr ? masks : add_block(at, payer);
  }

  /// Whether a tile has no motions.
  [[nodiscard]] bool is_closed(const MaskRow* tile) const { return tile == closed_.data(); }

  [[nodiscard]] std::size_t tile_size() const { return other_ends_.size() * tile_side; }

  /// Visits those of `motions`, one for each of this mode's, that exist at a position.
  template <class Motions, class Visit>
  void for_each(Offset at, std::size_t mode, const Motions& motions, Payer& payer,
                Visit visit) const {
    const MaskRow* const row = tile(at, payer) + static_cast<unsigned>(at.y) % tile_side;
    const std::size_t* const places = places_.data() + first_[mode];
    const unsigned bit = 1U << static_cast<unsigned>(at.x) % tile_side;
    for (std::size_t i = 0, count = motions.size(); i < count; ++i) {
      if ((row[places[i]] & bit) != 0) visit(motions[i]);
    }
  }

 private:
  static constexpr std::size_t tiles_per_block = Stencils::block_width / tile_side;

  static std::size_t tiles_along(int length, int side) {
    return static_cast<std::size_t>((length + side - 1) / side);
  }

  [[nodiscard]] std::size_t index(Offset at) const {
    const std::size_t row =
        static_cast<std::size_t>(at.z) * rows_ + static_cast<unsigned>(at.y) / tile_side;
    return row * columns_ + static_cast<unsigned>(at.x) / tile_side;
  }

  MAMP_LAZY void add(const LatticeLayout::Move& move, End end) {
    const Offset origin = end == End::leaving ? Offset{} : move.step;
    needed_.add(other_ends_.size(), move.needs, origin);
    if (walled_ != nullptr) {
      std::vector<Offset> swept;
      for (const OffsetSweep& sweep : move.offsets) swept.push_back(sweep.offset);
      sort_by_rows(swept);
      swept_.add(other_ends_.size(), swept, origin);
    }
    other_ends_.push_back(move.step - origin - origin);
  }

  /// Two threads may work out one block at once. That is rare, and better than waiting.
  MAMP_LAZY [[gnu::noinline]] const MaskRow* add_block(Offset at, Payer& payer) const {
    payer.budget.check();
    const Offset corner{at.x - at.x % Stencils::block_width, at.y - at.y % tile_side, at.z};
    Buffer<Stencils::Block> blocks(other_ends_.size());
    for (std::size_t i = 0; i < blocks.size(); ++i) blocks[i] = on_map(corner, other_ends_[i]);
    Poll poll(payer.budget);
    needed_.test(map_, corner, blocks, poll);
    if (walled_ != nullptr) swept_.test(*walled_, corner, blocks, poll);
    for (std::size_t i = 0; i < tiles_per_block; ++i) {
      Buffer<MaskRow> masks(tile_size());
      MaskRow* row = masks.data();
      for (const Stencils::Block& block : blocks) {
        for (const Stencils::Word word : block) {
          *row++ = static_cast<MaskRow>(word >> i * tile_side);
        }
      }
      publish(tiles_[index(corner) + i], std::move(masks), payer);
    }
    return tiles_[index(at)];
  }

  /// The positions of a block that are on the map, and from which this step stays on it.
  [[nodiscard]] Stencils::Block on_map(Offset corner, Offset step) const {
    const Stencils::Word columns =
        OccupancyWords::inside(map_, corner.x, 0, 0) &
        OccupancyWords::inside(map_, corner.x + step.x, 0, corner.z + step.z);
    Stencils::Block block{};
    const int end = std::min(map_.height() - corner.y - std::max(step.y, 0), tile_side);
    for (int y = std::max(-corner.y - step.y, 0); y < end; ++y) {
      block[static_cast<std::size_t>(y)] = columns;
    }
    return block;
  }

  /// Most tiles are open floor or solid wall, and those share their masks.
  MAMP_LAZY void publish(std::atomic<const MaskRow*>& slot, Buffer<MaskRow> masks,
                         Payer& payer) const {
    for (const Buffer<MaskRow>* common : {&closed_, &open_}) {
      if (!std::equal(masks.begin(), masks.end(), common->begin())) continue;
      slot = common->data();
      return;
    }
    const std::scoped_lock lock(mutex_);
    if (slot != nullptr) return;
    payer.charge.add(masks.bytes());
    slot = kept_.emplace_back(std::move(masks)).data();
  }

  const Occupancy& map_;
  const Occupancy* walled_;
  std::size_t columns_;
  std::size_t rows_;
  /// Of the motions' masks in a tile: by mode, and then as that Stand lists them.
  Buffer<std::size_t> places_;
  Buffer<std::size_t> first_;  // of those, by mode
  Buffer<Offset> other_ends_;  // by shape
  Stencils needed_;
  Stencils swept_;  // a robot may leave a wall that it starts in, if it does so at once
  Buffer<MaskRow> open_;
  Buffer<MaskRow> closed_;
  mutable std::vector<std::atomic<const MaskRow*>> tiles_;
  mutable std::vector<Buffer<MaskRow>> kept_;
  mutable std::mutex mutex_;
};

/// A layout's masks at both ends of the motions.
struct Passages {
  MAMP_LAZY explicit Passages(const LatticeLayout& layout)
      : leaving(layout, MotionMasks::End::leaving), entering(layout, MotionMasks::End::entering) {}

  /// No motion sweeps any of `walls`, which are reservation cells.
  MAMP_LAZY Passages(const LatticeLayout& layout, std::span<const Cell> walls, Budget& budget)
      : walled(layout.map()),
        leaving(layout, MotionMasks::End::leaving, &*walled),
        entering(layout, MotionMasks::End::entering, &*walled) {
    Poll poll(budget);
    for (const Cell wall : walls) {
      poll();
      layout.for_each_map_cell(wall, [&](Offset at) { walled->block(at.x, at.y, at.z); });
    }
  }

  std::optional<Occupancy> walled;
  MotionMasks leaving;
  MotionMasks entering;
};

}  // namespace mamp::detail
