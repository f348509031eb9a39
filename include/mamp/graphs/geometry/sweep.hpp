// The cells that a footprint sweeps along a path, each from first overlap to last.
//
// Discs, and polygons that do not turn, are exact. A turning polygon is taken as larger, by at most
// two thousandths of its reach (or of a cell, if that is more), and never as smaller.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/geometry/contact.hpp"
#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/geometry/raster.hpp"
#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/model/time.hpp"

namespace mamp::detail {

/// The box about a path that holds all that is within `reach` of it. In doubles, so that a size
/// can be refused before it overflows.
struct SweepBox {
  Span x = no_span;
  Span y = no_span;

  SweepBox(const CurvePath& path, double reach) {
    for (const Knot& knot : path) {
      widen(x, {std::floor(knot.pose.x - reach), std::ceil(knot.pose.x + reach)});
      widen(y, {std::floor(knot.pose.y - reach), std::ceil(knot.pose.y + reach)});
    }
  }

  [[nodiscard]] double cells() const { return (x.high - x.low + 1) * (y.high - y.low + 1); }
};

/// A cell, and the fractions of a path at which it is first and last overlapped.
struct Covered {
  Offset cell;
  Span span;

  /// For fractions of time. Rounded outwards to ticks.
  [[nodiscard]] OffsetSweep sweep(Tick duration) const {
    const auto ticks = static_cast<double>(duration);
    const Tick begin = std::min(static_cast<Tick>(span.low * ticks), duration - 1);
    const Tick end = static_cast<Tick>(std::ceil(span.high * ticks));
    return {cell, begin, std::clamp(end, begin + 1, duration)};
  }
};

/// The same for each cell of a box.
class Coverage {
 public:
  explicit Coverage(const SweepBox& box)
      : left_(static_cast<int>(box.x.low)),
        bottom_(static_cast<int>(box.y.low)),
        size_{static_cast<int>(box.x.high) - left_ + 1, static_cast<int>(box.y.high) - bottom_ + 1},
        spans_(index(0, size_.height), no_span) {}

  /// Adds `contact(cell)`, a span of the leg, for each cell that the stretches `x` and `y` meet.
  template <class Contact>
  void add_leg(const Knot& from, const Knot& to, Span x, Span y, Contact&& contact) {
    const Point corner = this->corner();
    const Span columns{x.low - corner.x, x.high - corner.x};
    const auto whole_row = [&](int /*row*/) { return std::array{columns}; };
    for_each_spanned(size_, {y.low - corner.y, y.high - corner.y}, whole_row, [&](int i, int j) {
      const Span times = contact(corner + Point{i + 0.5, j + 0.5});
      if (times.empty()) return;
      widen(spans_[index(i, j)], {std::lerp(from.fraction, to.fraction, times.low),
                                  std::lerp(from.fraction, to.fraction, times.high)});
    });
  }

  void add_polygon(std::vector<Point> corners, const Knot& at) {
    const Frame frame(at.pose);
    for (Point& point : corners) point = frame.to_world(point) - corner();
    for_each_under_polygon(size_, corners, [&](int i, int j) {
      widen(spans_[index(i, j)], {at.fraction, at.fraction});
    });
  }

  [[nodiscard]] std::vector<Covered> covered() const {
    std::vector<Covered> cells;
    cells.reserve(spans_.size());
    for (int j = 0; j < size_.height; ++j) {
      for (int i = 0; i < size_.width; ++i) {
        const Span span = spans_[index(i, j)];
        if (!span.empty()) cells.push_back({{left_ + i, bottom_ + j}, span});
      }
    }
    return cells;
  }

 private:
  [[nodiscard]] Point corner() const { return {left_ - 0.5, bottom_ - 0.5}; }

  [[nodiscard]] std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(Cell{j} * size_.width + i);
  }

  int left_;
  int bottom_;
  GridSize size_;
  std::vector<Span> spans_;
};

/// A padded footprint, measured in cells.
class Body {
 public:
  Body(const Footprint& footprint, double padding, double cell_size)
      : corners_(footprint.corners()),
        padding_(padding / cell_size),
        reach_(footprint.radius() / cell_size +
               padding_ * (footprint.is_disc() ? 1 : std::numbers::sqrt2)) {
    for (Point& corner : corners_) corner = {corner.x / cell_size, corner.y / cell_size};
  }

  /// No point of the body is further from the robot's origin.
  [[nodiscard]] double reach() const { return reach_; }

  /// About how many tests of one cell `covered` makes.
  [[nodiscard]] double work(const CurvePath& path) const {
    double pieces = 0;
    for (std::size_t i = 0; i < corners_.size(); ++i) pieces += piece_count(i);
    double tests = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const double side = corners_.empty() ? 2 * reach_ + norm(step_to(path, i)) + 1
                                           : 2 * padding_ + longest_piece + 2;
      const double boxes =
          corners_.empty() ? 1 : pieces * leg_count(path[i - 1].pose, path[i].pose);
      tests += boxes * side * side;
    }
    return tests;
  }

  [[nodiscard]] std::vector<Covered> covered(const CurvePath& path) const {
    Coverage coverage{SweepBox(path, reach_)};
    if (corners_.empty()) {
      sweep_disc(path, coverage);
    } else {
      sweep_polygon(path, coverage);
    }
    return coverage.covered();
  }

  [[nodiscard]] std::vector<Offset> cells(double angle) const {
    std::vector<Offset> held;
    for (const Covered& under : covered(standing(angle))) held.push_back(under.cell);
    return held;
  }

  static CurvePath standing(double angle) { return {{0, {0, 0, angle}}, {1, {0, 0, angle}}}; }

 private:
  static constexpr double longest_piece = 4;  // short pieces and legs keep their boxes small
  static constexpr double longest_leg = 4;
  static constexpr double tolerance = 1e-3;

  void sweep_disc(const CurvePath& path, Coverage& coverage) const {
    const auto extent = [&](double a, double b) {
      return Span{std::min(a, b) - reach_, std::max(a, b) + reach_};
    };
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Point from = point_of(path[i - 1].pose);
      const Point to = point_of(path[i].pose);
      coverage.add_leg(path[i - 1], path[i], extent(from.x, to.x), extent(from.y, to.y),
                       [&](Point cell) { return disc_contact(from, to, reach_, cell); });
    }
  }

  /// A cell's first overlap is at the start or as an edge enters it, and its last is at the end or
  /// as an edge leaves it. So the inside matters only at the ends, and may be of any shape.
  void sweep_polygon(const CurvePath& path, Coverage& coverage) const {
    coverage.add_polygon(corners_, path.front());
    coverage.add_polygon(corners_, path.back());
    const std::vector<Piece> pieces = outline();
    const CurvePath legs =
        subdivided(path, [&](Pose from, Pose to) { return leg_count(from, to); });
    PieceContact contact;
    for (std::size_t i = 1; i < legs.size(); ++i) {
      // No slack at the path's own ends, where the robot may stand against a wall.
      const double slack = bend(legs[i - 1].pose, legs[i].pose);
      const bool early = 2 * i < legs.size();
      const LegEnd from{Frame(legs[i - 1].pose), early ? 0 : slack};
      const LegEnd to{Frame(legs[i].pose), early ? slack : 0};
      for (const Piece& piece : pieces) {
        contact.place(piece, from, to);
        coverage.add_leg(legs[i - 1], legs[i], contact.extent({1, 0}), contact.extent({0, 1}),
                         contact);
      }
    }
  }

  /// Half the greatest acceleration over a leg, of the body's points seen from the map and of a
  /// touched cell's corners seen from the robot. At time t a point is within bend x t x (1 - t) of
  /// its chord, and so within both bend x t and bend x (1 - t).
  [[nodiscard]] double bend(Pose from, Pose to) const {
    const double angle = std::abs(to.angle - from.angle);
    const double length = norm(point_of(to) - point_of(from));
    return angle * angle * (reach_ + length + std::numbers::sqrt2) / 2 + angle * length;
  }

  [[nodiscard]] double leg_count(Pose from, Pose to) const {
    const double allowed = tolerance * std::max(reach_, 1.0);
    const double for_bend = std::ceil(std::sqrt(bend(from, to) / allowed));
    const double for_length = std::ceil(norm(point_of(to) - point_of(from)) / longest_leg);
    return std::max({for_bend, for_length, 2.0});
  }

  [[nodiscard]] Point edge(std::size_t corner) const {
    return corners_[(corner + 1) % corners_.size()] - corners_[corner];
  }

  [[nodiscard]] double piece_count(std::size_t corner) const {
    return std::ceil(norm(edge(corner)) / longest_piece);
  }

  [[nodiscard]] std::vector<Piece> outline() const {
    std::vector<Piece> pieces;
    for (std::size_t corner = 0; corner < corners_.size(); ++corner) {
      const double count = piece_count(corner);
      for (int part = 0; part < count; ++part) {
        pieces.push_back(
            piece(corners_[corner] + edge(corner) * (part / count), edge(corner) * (1 / count)));
      }
    }
    return pieces;
  }

  /// A stretch of an edge, grown by the padding along both of the robot's axes.
  [[nodiscard]] Piece piece(Point start, Point along) const {
    const Point normal = Point{along.y, -along.x} * (1 / norm(along));
    Piece result{{start, start + along}, {{normal}, {normal * -1}}};
    if (padding_ > 0) {
      result.points.clear();
      for (const Point corner : unit_square) {
        result.points.push_back(start + corner * (2 * padding_));
        result.points.push_back(start + along + corner * (2 * padding_));
      }
      for (const Point axis : unit_axes) result.faces.push_back({axis});
    }
    for (Piece::Face& face : result.faces) {
      face.extent = dot(face.normal, result.points.front());
      for (const Point point : result.points) {
        face.extent = std::max(face.extent, dot(face.normal, point));
      }
    }
    return result;
  }

  std::vector<Point> corners_;  // none for a disc
  double padding_;
  double reach_;
};

}  // namespace mamp::detail
