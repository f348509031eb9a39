// A footprint on a grid, at poses that need not be on any lattice.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "mamp/graphs/geometry/sweep.hpp"
#include "mamp/graphs/map.hpp"

namespace mamp::detail {

class PlacedBody {
 public:
  PlacedBody(const Footprint& footprint, double padding, Pose origin, double cell_size)
      : body_(footprint, padding, cell_size),
        frame_(origin),
        angle_(origin.angle),
        cell_size_(cell_size) {}

  /// In cells.
  [[nodiscard]] double reach() const { return body_.reach(); }

  /// While it moves straight from one pose to another, turning the short way. Both must be near the
  /// grid.
  [[nodiscard]] std::vector<Covered> covered(Pose from, Pose to) const {
    const Point first = on_grid(from);
    const Point last = on_grid(to);
    const Point centre{std::floor(first.x) + 0.5, std::floor(first.y) + 0.5};
    const double angle = turn(angle_, from.angle);
    std::vector<Covered> cells = body_.covered(
        {{0, {first.x - centre.x, first.y - centre.y, angle}},
         {1, {last.x - centre.x, last.y - centre.y, angle + turn(from.angle, to.angle)}}});
    for (Covered& under : cells) {
      under.cell = {under.cell.x + static_cast<int>(std::floor(centre.x)),
                    under.cell.y + static_cast<int>(std::floor(centre.y))};
    }
    return cells;
  }

  enum class Beyond { free, blocked };

  /// Whether it then overlaps a blocked cell of a map that lies on its grid.
  [[nodiscard]] bool touches(const Occupancy& map, Beyond beyond, Pose from, Pose to) const {
    if (!may_touch(map, beyond, from, to)) return false;
    const Point first = on_grid(from);
    const bool far_off = std::max(std::abs(first.x), std::abs(first.y)) > 1.5 * max_map_cells;
    if (far_off) return beyond == Beyond::blocked;
    const std::vector<Covered> cells = covered(from, to);
    return std::any_of(cells.begin(), cells.end(), [&](const Covered& under) {
      const auto [x, y, z] = under.cell;
      return map.blocked(x, y) && (beyond == Beyond::blocked || map.contains(x, y));
    });
  }

  /// False only if it does not at any angle. It is far quicker.
  [[nodiscard]] bool may_touch(const Occupancy& map, Beyond beyond, Pose from, Pose to) const {
    const Point a = on_grid(from);
    const Point b = on_grid(to);
    const Point low{std::min(a.x, b.x) - reach(), std::min(a.y, b.y) - reach()};
    const Point high{std::max(a.x, b.x) + reach(), std::max(a.y, b.y) + reach()};
    const bool inside = low.x >= 0 && low.y >= 0 && high.x <= map.width() && high.y <= map.height();
    if (!inside && beyond == Beyond::blocked) return true;
    const auto clipped = [](double value, int count) {
      return static_cast<int>(std::clamp<double>(value, 0, count));
    };
    for (int y = clipped(low.y, map.height()); y < clipped(high.y + 1, map.height()); ++y) {
      for (int x = clipped(low.x, map.width()); x < clipped(high.x + 1, map.width()); ++x) {
        if (map.blocked(x, y)) return true;
      }
    }
    return false;
  }

 private:
  [[nodiscard]] Point on_grid(Pose pose) const {
    const Point local = frame_.to_local(point_of(pose));
    return {local.x / cell_size_, local.y / cell_size_};
  }

  Body body_;
  Frame frame_;
  double angle_;
  double cell_size_;
};

}  // namespace mamp::detail
