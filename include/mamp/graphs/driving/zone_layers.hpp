// Zones as further layers of a lattice's map. A motion that would break a rule needs its reference
// point's cells to be free in that rule's layer, so to every search a zone is an obstacle like any.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/graphs/driving/zone_rules.hpp"
#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

MAMP_LAZY class ZoneLayers {
 public:
  /// For a robot with this top speed, whose map has `first` layers of its own.
  ZoneLayers(const std::vector<Zone>& zones, double speed, int first = 1)
      : speed_(speed), first_(first) {
    check_zones(zones);
    for (const Zone& zone : zones) {
      const ZoneRule rule(zone, speed);
      if (rule.slows) limits_.push_back(rule.limit);
      if (rule.direction) directions_.push_back(*rule.direction);
    }
    for (std::vector<double>* values : {&limits_, &directions_}) {
      std::sort(values->begin(), values->end());
      values->erase(std::unique(values->begin(), values->end()), values->end());
    }
    while (limits_.size() > most_limits) drop_nearest_limit();
  }

  [[nodiscard]] bool empty() const { return limits_.empty() && directions_.empty(); }

  /// Rising, and below the robot's speed. A zone whose own is not here gets the next lower one.
  [[nodiscard]] const std::vector<double>& limits() const { return limits_; }

  /// Adds what must be free for the reference point to cross `cell` at a speed, along `travel` in
  /// map coordinates.
  void add_needs(Offset cell, double speed, Point travel, std::vector<Offset>& needs) const {
    const std::size_t broken = limits_below(speed * (1 - speed_noise));
    if (broken > 0) needs.push_back({cell.x, cell.y, layer(broken - 1)});
    for (std::size_t i = 0; i < directions_.size(); ++i) {
      if (!goes_against(travel, directions_[i])) continue;
      needs.push_back({cell.x, cell.y, layer(limits_.size() + i)});
    }
  }

  /// `map`, which lies as `grid` says, with the zones added.
  [[nodiscard]] Occupancy stacked(Occupancy map, const CellGrid& grid,
                                  const std::vector<Zone>& zones) const {
    if (!empty()) map = OccupancyWords::with_depth(map, layer(limits_.size() + directions_.size()));
    for (const Zone& zone : zones) {
      const std::vector<int> layers = layers_of(zone);
      for_each_in_zone(grid, zone, [&](int x, int y) {
        for (const int z : layers) map.block(x, y, z);
      });
    }
    return map;
  }

 private:
  static constexpr std::size_t most_limits = 6;  // each adds a slower copy of the motions
  static constexpr double speed_noise = 1e-9;

  [[nodiscard]] int layer(std::size_t rule) const { return first_ + static_cast<int>(rule); }

  [[nodiscard]] std::size_t limits_below(double speed) const {
    return static_cast<std::size_t>(std::lower_bound(limits_.begin(), limits_.end(), speed) -
                                    limits_.begin());
  }

  /// A limit's layer holds the zones that are as slow, or slower.
  [[nodiscard]] std::vector<int> layers_of(const Zone& zone) const {
    const ZoneRule rule(zone, speed_);
    std::vector<int> layers;
    if (zone.keep_out) layers.push_back(0);
    for (std::size_t i = 0; i < limits_.size(); ++i) {
      const double next = i + 1 < limits_.size() ? limits_[i + 1] : speed_;
      if (rule.limit < next) layers.push_back(layer(i));
    }
    for (std::size_t i = 0; i < directions_.size(); ++i) {
      if (rule.direction == directions_[i]) layers.push_back(layer(limits_.size() + i));
    }
    return layers;
  }

  /// The one whose zones then lose least.
  void drop_nearest_limit() {
    const auto loss = [&](std::size_t i) {
      return (i + 1 < limits_.size() ? limits_[i + 1] : speed_) / limits_[i - 1];
    };
    std::size_t best = 1;
    for (std::size_t i = 2; i < limits_.size(); ++i) best = loss(i) < loss(best) ? i : best;
    limits_.erase(limits_.begin() + static_cast<std::ptrdiff_t>(best));
  }

  double speed_;
  int first_;
  std::vector<double> limits_;
  std::vector<double> directions_;
};

/// The zones that keep robots out, as a map of their own. Nothing if there are none.
MAMP_LAZY std::optional<Map> kept_out(const CellGrid& grid, const std::vector<Zone>& zones) {
  std::optional<Map> map;
  for (const Zone& zone : zones) {
    if (!zone.keep_out) continue;
    if (!map) map = Map{{grid.size.width, grid.size.height}, grid.cell_size, grid.origin};
    draw_zone(zone, *map);
  }
  return map;
}

}  // namespace mamp::detail
