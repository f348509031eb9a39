// The cells whose interior a disc or a polygon at rest overlaps.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

/// A shape that reaches no deeper into a cell than this, in cells, only touches its border.
inline constexpr double touch_depth = 1e-9;

/// A stretch of a line, or of time.
struct Span {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool empty() const { return !(low <= high); }
};

/// Stretches of x that between them meet every cell of a row that the polygon overlaps: what its
/// edges cross of the row, and what it holds of the row's centre line.
inline std::vector<Span> polygon_spans(const std::vector<Point>& corners, int row) {
  const double bottom = row + touch_depth;
  const double top = row + 1 - touch_depth;
  const double centre = row + 0.5;
  std::vector<Span> spans;
  std::vector<double> crossings;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    Point a = corners[i];
    Point b = corners[(i + 1) % corners.size()];
    if (a.y > b.y) std::swap(a, b);
    if (b.y <= bottom || a.y >= top) continue;
    const auto x_at = [&](double y) { return a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)); };
    const double enters = a.y >= bottom ? a.x : x_at(bottom);
    const double leaves = b.y <= top ? b.x : x_at(top);
    spans.push_back({std::min(enters, leaves), std::max(enters, leaves)});
    if (a.y <= centre && centre < b.y) crossings.push_back(x_at(centre));
  }
  std::sort(crossings.begin(), crossings.end());
  for (std::size_t i = 1; i < crossings.size(); i += 2) {
    spans.push_back({crossings[i - 1], crossings[i]});
  }
  return spans;
}

inline std::vector<Span> disc_spans(Point centre, double radius, int row) {
  const double gap = std::max(0.0, std::abs(row + 0.5 - centre.y) - 0.5);
  const double inner = radius - touch_depth;
  if (gap >= inner) return {};
  const double half = std::sqrt(inner - gap) * std::sqrt(inner + gap);
  return {{centre.x - half, centre.x + half}};
}

/// Visits, some more than once, the cells of a grid that `spans(row)` reach into, in the given
/// rows. Cell (x, y) lies between x and x + 1, and y and y + 1.
template <class Spans, class Visit>
void for_each_spanned(GridSize grid, Span rows, Spans spans, Visit visit) {
  const auto cells = [](Span span, int count) {
    const auto clipped = [&](double value) {
      return static_cast<int>(std::fmin(std::fmax(value, 0), count));
    };
    return std::pair{clipped(std::floor(span.low + touch_depth)),
                     clipped(std::ceil(span.high - touch_depth))};
  };
  for (auto [y, top] = cells(rows, grid.height); y < top; ++y) {
    for (const Span span : spans(y)) {
      for (auto [x, right] = cells(span, grid.width); x < right; ++x) visit(x, y);
    }
  }
}

template <class Visit>
void for_each_under_polygon(GridSize grid, const std::vector<Point>& corners, Visit visit) {
  const auto [lowest, highest] = std::minmax_element(corners.begin(), corners.end(),
                                                     [](Point a, Point b) { return a.y < b.y; });
  for_each_spanned(
      grid, {lowest->y, highest->y}, [&](int row) { return polygon_spans(corners, row); }, visit);
}

/// Square cells in the plane, numbered row by row.
struct CellGrid {
  Pose origin;
  double cell_size = 1;
  GridSize size;
};

inline std::string point_name(Point point) {
  const auto tidy = [](double value) { return std::round(value * 1e6) / 1e6 + 0.0; };  // no -0
  return fmt::format("({:.13g}, {:.13g})", tidy(point.x), tidy(point.y));
}

/// The map coordinates of a cell's centre.
inline std::string name_on(const CellGrid& grid, Cell cell) {
  const Cell column = cell % grid.size.width;
  const Cell row = cell / grid.size.width;
  const Point centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
  return point_name(from_grid(grid.origin, grid.cell_size, centre));
}

/// As the `cell_space` hook gives it.
inline std::string space_of(const CellGrid& grid, Tick ticks_per_second) {
  return fmt::format("{} x {} cells of size {:g} from {} at angle {:g}, {} ticks a second",
                     grid.size.width, grid.size.height, grid.cell_size,
                     point_name(point_of(grid.origin)), grid.origin.angle + 0.0, ticks_per_second);
}

inline std::vector<Cell> cells_under(const CellGrid& grid, const Footprint& shape, Pose pose) {
  if (!is_finite(pose)) throw Error("region", "its pose must be three finite numbers");
  const Frame frame(pose);
  const auto on_grid = [&](Point local) {
    const Point point = to_grid(grid.origin, grid.cell_size, frame.to_world(local));
    if (!std::isfinite(dot(point, point))) throw Error("region", "is out of range");
    return point;
  };
  std::vector<Cell> cells;
  const auto add = [&](int x, int y) { cells.push_back(Cell{y} * grid.size.width + x); };
  if (shape.is_disc()) {
    const Point centre = on_grid({});
    const double radius = shape.radius() / grid.cell_size;
    for_each_spanned(
        grid.size, {centre.y - radius, centre.y + radius},
        [&](int row) { return disc_spans(centre, radius, row); }, add);
  } else {
    std::vector<Point> corners = shape.corners();
    std::transform(corners.begin(), corners.end(), corners.begin(), on_grid);
    for_each_under_polygon(grid.size, corners, add);
  }
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace detail

/// The cells of `grid4(map.occupancy)` under a shape that stands at `pose`, for `Problem::block`.
/// At the default pose, a polygon's corners are map coordinates. A PlanarLattice has its own.
inline std::vector<Cell> cells_under(const Map& map, const Footprint& shape, Pose pose = {}) {
  detail::check_map(map);
  return detail::cells_under(
      {map.origin, map.resolution, {map.occupancy.width(), map.occupancy.height()}}, shape, pose);
}

}  // namespace mamp
