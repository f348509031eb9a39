// The cells of a grid that a disc or a polygon overlaps, row by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"

namespace mamp::detail {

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

}  // namespace mamp::detail
