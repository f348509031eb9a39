// A flat lattice's rough heuristic: a wavefront's times, kept only in a tube round the quickest
// way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "mamp/graphs/lattice/floods.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

/// Level 0 is the tube, and all else seems a long detour. Each higher level floods anew and
/// further, and adds all that it reaches.
class RoughHeuristic final : public Heuristic {
 public:
  /// `front` has reached the start. `goals` must outlive this.
  RoughHeuristic(Floods& floods, Wavefront& front, StateId start, std::span<const StateId> goals)
      : floods_(floods), start_(start), goals_(goals) {
    const Spot from = floods.spot(start);
    add_level(front.tube(from, tube_margin), front.unit(),
              floods.horizon(front.time_from(from), 0));
  }

  void widen(std::size_t level) override {
    if (level < levels_.size()) return;
    floods_.flood({&start_, 1}, goals_, level, Floods::most_loss, [&](Wavefront& front) {
      add_level(front.reached(), front.unit(), front.horizon());
    });
  }

  Estimate estimate(StateId state, std::size_t level) override {
    const Spot spot = floods_.spot(state);
    for (const Level& known : std::span(levels_.data(), level + 1)) {
      const Nearness* const planes = known.planes(spot.at);
      const Nearness nearness = planes == nullptr ? 0 : planes[spot.place()];
      if (nearness > 0) return {Wavefront::time_of(nearness, known.unit)};
    }
    const Tick horizon = levels_[level].horizon;
    if (horizon == forever) return {forever};
    const Tick there = floods_.pace().least_time(spot.at - floods_.spot(start_).at);
    return {std::max<Tick>(horizon - there, 0), false};
  }

 private:
  static constexpr int tube_margin = 10;  // cells

  struct Level {
    Tick unit;
    Tick horizon;
    Offset corner;  // of the box round its tiles
    unsigned columns;
    std::span<const Nearness*> tiles{};  // in that box, by rows

    [[nodiscard]] std::size_t index(Offset at) const {
      const unsigned column = static_cast<unsigned>(at.x - corner.x) / tile_side;
      const std::size_t row = static_cast<unsigned>(at.y - corner.y) / tile_side;
      return column < columns ? row * columns + column : tiles.size();
    }

    [[nodiscard]] const Nearness* planes(Offset at) const {
      return index(at) < tiles.size() ? tiles[index(at)] : nullptr;
    }
  };

  void add_level(const Buffer<Wavefront::Tile>& tiles, Tick unit, Tick horizon) {
    Box box{tiles.front().corner};
    for (const Wavefront::Tile& tile : tiles) box.add(tile.corner);
    Level level{unit, horizon, box.low,
                static_cast<unsigned>(box.high.x - box.low.x) / tile_side + 1};
    const std::size_t count = level.index(box.high) + 1;
    level.tiles = {floods_.allocate<const Nearness*>(count), count};
    std::fill(level.tiles.begin(), level.tiles.end(), nullptr);
    const std::size_t size = floods_.layout().stands().size() * plane_size;
    for (const Wavefront::Tile& tile : tiles) {
      auto* const planes = floods_.allocate<Nearness>(size);
      std::copy_n(tile.planes, size, planes);
      level.tiles[level.index(tile.corner)] = planes;
    }
    levels_.push_back(level);
  }

  Floods& floods_;
  StateId start_;
  std::span<const StateId> goals_;
  Buffer<Level> levels_;
};

}  // namespace mamp::detail
