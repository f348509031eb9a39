// A flat lattice's rough heuristic: a wavefront's times, kept only in a tube round the quickest
// way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice/floods.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// Level 0 is the tube, and all else seems a long detour. Each higher level floods anew and
/// further, and adds all that it reaches.
MAMP_LAZY class RoughHeuristic final : public Heuristic {
 public:
  static constexpr int tube_margin = 10;  // cells

  /// `goals` must outlive this. Level 0 is sought `only` in these tiles, if there are any.
  RoughHeuristic(Floods<>& floods, StateId start, std::span<const StateId> goals, Aim aim,
                 Buffer<Offset> only = {})
      : floods_(floods), start_(start), goals_(goals), aim_(aim), only_(std::move(only)) {}

  /// Makes level 0 of a flood that has reached the start.
  void keep_tube(const Wavefront<>& front) {
    const Spot from = floods_.spot(start_);
    add_level(front.tube(from, tube_margin), front.unit(),
              floods_.horizon(front.time_from(from), 0));
  }

  void widen(std::size_t level) override {
    if (level < levels_.size()) return;
    if (level > 0) only_.clear();
    floods_.flood({&start_, 1}, goals_, {level, aim_, only_}, [&](Wavefront<>& front) {
      if (level == 0 && front.time_from(floods_.spot(start_)) < forever) return keep_tube(front);
      add_level(front.reached(), front.unit(), front.horizon());
    });
  }

  Estimate estimate(StateId state, std::size_t level) override {
    const Spot spot = floods_.spot(state);
    for (const Level& known : std::span(levels_.data(), level + 1)) {
      const Nearness* const planes = known.planes(spot.at);
      const Nearness nearness = planes == nullptr ? 0 : planes[spot.place()];
      if (nearness > 0) return {Wavefront<>::time_of(nearness, known.unit)};
    }
    const Tick horizon = levels_[level].horizon;
    if (horizon == forever) return {forever};
    const Tick there = floods_.pace().least_time(spot.at - floods_.spot(start_).at);
    return {std::max<Tick>(horizon - there, 0), false};
  }

 private:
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

  void add_level(const Buffer<Wavefront<>::Tile>& tiles, Tick unit, Tick horizon) {
    Box box{tiles.front().corner};
    for (const Wavefront<>::Tile& tile : tiles) box.add(tile.corner);
    Level level{unit, horizon, box.low,
                static_cast<unsigned>(box.high.x - box.low.x) / tile_side + 1};
    const std::size_t count = level.index(box.high) + 1;
    level.tiles = {floods_.allocate<const Nearness*>(count), count};
    std::fill(level.tiles.begin(), level.tiles.end(), nullptr);
    const std::size_t size = floods_.layout().stands().size() * plane_size;
    for (const Wavefront<>::Tile& tile : tiles) {
      auto* const planes = floods_.allocate<Nearness>(size);
      std::copy_n(tile.planes, size, planes);
      level.tiles[level.index(tile.corner)] = planes;
    }
    levels_.push_back(level);
  }

  Floods<>& floods_;
  StateId start_;
  std::span<const StateId> goals_;
  Aim aim_;
  Buffer<Offset> only_;
  Buffer<Level> levels_;
};

/// One flood serves all starts. A calm way is then sought only in the tube round the quickest, and
/// each heuristic waits for a search that wants it.
MAMP_LAZY Buffer<IndexedGraph::Rough> flood_roughly(Floods<>& floods,
                                                    std::span<const StateId> starts,
                                                    std::span<const StateId> goals, double loss,
                                                    Aim aim) {
  constexpr Tick longest_trip = max_tick / 1024;  // so that no estimate is too late
  Buffer<IndexedGraph::Rough> made(starts.size());
  if (!floods.possible() || goals.empty()) return made;
  Floods<>::Order quick{.loss = loss};
  if (aim == Aim::quick) quick.level = 0;
  floods.flood(starts, goals, quick, [&](Wavefront<>& front) {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      floods.budget().check();
      const Spot from = floods.spot(starts[i]);
      if (front.time_from(from) > longest_trip) continue;
      auto heuristic = make_owned<RoughHeuristic<>>(floods, starts[i], goals, Aim::quick);
      if (aim == Aim::calm) {
        made[i].calm = make_owned<RoughHeuristic<>>(
            floods, starts[i], goals, aim,
            front.corners_near_way(from, RoughHeuristic<>::tube_margin));
      } else {
        heuristic->keep_tube(front);
      }
      made[i].trip = front.time_from(from);
      made[i].quick = std::move(heuristic);
    }
  });
  return made;
}

}  // namespace mamp::detail
