// When, during one short leg of a path, a shape overlaps one cell. The leg runs from time 0 to 1,
// and the cell is the unit square about `cell`.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "mamp/graphs/geometry/raster.hpp"
#include "mamp/graphs/pose.hpp"

namespace mamp::detail {

inline constexpr Span no_span{std::numeric_limits<double>::infinity(),
                              -std::numeric_limits<double>::infinity()};

inline void widen(Span& span, Span more) {
  if (!more.empty()) span = {std::min(span.low, more.low), std::max(span.high, more.high)};
}

/// Keeps the times at which a quantity that goes steadily from `before` to `after` is not negative.
inline void keep_non_negative(Span& times, double before, double after) {
  if (before < 0 && after < 0) {
    times = no_span;
  } else if (before < 0) {
    times.low = std::max(times.low, before / (before - after));
  } else if (after < 0) {
    times.high = std::min(times.high, before / (before - after));
  }
}

inline constexpr std::array<Point, 4> unit_square{
    {{0.5, 0.5}, {-0.5, 0.5}, {-0.5, -0.5}, {0.5, -0.5}}};
inline constexpr std::array<Point, 4> unit_axes{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

/// When a moving point is in the box about the origin with these half sides.
inline Span times_in_box(Point from, Point to, Point half) {
  Span times{0, 1};
  keep_non_negative(times, half.x - from.x, half.x - to.x);
  keep_non_negative(times, half.x + from.x, half.x + to.x);
  keep_non_negative(times, half.y - from.y, half.y - to.y);
  keep_non_negative(times, half.y + from.y, half.y + to.y);
  return times;
}

inline Span times_in_circle(Point from, Point to, double radius) {
  const Point step = to - from;
  const double squared = dot(step, step);
  if (squared == 0) return dot(from, from) < radius * radius ? Span{0, 1} : no_span;
  const double aside = cross(from, step);
  const double room = radius * radius * squared - aside * aside;
  if (room <= 0) return no_span;
  const double nearest = -dot(from, step) / squared;
  const double half = std::sqrt(room) / squared;
  return {std::max(0.0, nearest - half), std::min(1.0, nearest + half)};
}

/// Exact: the disc overlaps the cell while its centre is in the cell grown by the radius.
inline Span disc_contact(Point from, Point to, double radius, Point cell) {
  const double inner = radius - touch_depth;
  from = from - cell;
  to = to - cell;
  const Point step = to - from;
  const double aside = cross(from, step);
  if (aside * aside > (radius + 0.75) * (radius + 0.75) * dot(step, step)) return no_span;
  Span times = no_span;
  widen(times, times_in_box(from, to, {0.5 + inner, 0.5}));
  widen(times, times_in_box(from, to, {0.5, 0.5 + inner}));
  if (times.low == 0 && times.high == 1) return times;
  for (const Point corner : unit_square) {
    widen(times, times_in_circle(from - corner, to - corner, inner));
  }
  return times;
}

/// A convex part of a footprint, in the robot's frame.
struct Piece {
  /// No point of the piece lies further along `normal` than `extent`.
  struct Face {
    Point normal;
    double extent = 0;
  };

  std::vector<Point> points;  // the piece is their hull
  std::vector<Face> faces;
};

/// The robot at one end of a leg.
struct LegEnd {
  Frame frame;
  /// Rotation bends the way of every point. A distance that is taken to change steadily, less a
  /// slack that changes steadily between the ends' values, is never above the true distance.
  double slack = 0;
};

/// Separating axes over a leg: while the whole cell is beyond one face of the piece, or the whole
/// piece beyond one side of the cell, they are apart. Exact if the robot does not turn.
class PieceContact {
 public:
  void place(const Piece& piece, const LegEnd& from, const LegEnd& to) {
    piece_ = &piece;
    from_ = &from;
    to_ = &to;
    tracks_.clear();
    for (const Point point : piece.points) {
      tracks_.push_back({from.frame.to_world(point), to.frame.to_world(point)});
    }
  }

  /// Bounds on where the piece gets to along an axis.
  [[nodiscard]] Span extent(Point axis) const {
    Span span = no_span;
    const double slack = std::max(from_->slack, to_->slack);
    for (const Track& track : tracks_) {
      for (const double along : {dot(axis, track.from), dot(axis, track.to)}) {
        widen(span, {along - slack, along + slack});
      }
    }
    return span;
  }

  [[nodiscard]] Span operator()(Point cell) {
    apart_.clear();
    std::array<Track, 4> corners;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point corner = cell + unit_square[i];
      corners[i] = {from_->frame.to_local(corner), to_->frame.to_local(corner)};
    }
    for (const Piece::Face& face : piece_->faces) {
      if (note_apart(corners, face)) return no_span;
    }
    for (const Point axis : unit_axes) {
      if (note_apart(tracks_, {axis, dot(axis, cell) + 0.5})) return no_span;
    }
    return not_apart();
  }

 private:
  struct Track {
    Point from;
    Point to;
  };

  /// Notes when all the tracks are beyond the face, and says whether that is always.
  template <class Tracks>
  bool note_apart(const Tracks& tracks, Piece::Face face) {
    const double limit = face.extent - touch_depth;
    Span times{0, 1};
    for (const Track& track : tracks) {
      keep_non_negative(times, dot(face.normal, track.from) - from_->slack - limit,
                        dot(face.normal, track.to) - to_->slack - limit);
      if (times.empty()) return false;
    }
    apart_.push_back(times);
    return times.low == 0 && times.high == 1;
  }

  /// From the first time that no noted span holds to the last.
  [[nodiscard]] Span not_apart() const {
    Span times{0, 1};
    for (std::size_t pass = 0; pass < apart_.size(); ++pass) {
      for (const Span apart : apart_) {
        if (apart.low <= times.low) times.low = std::max(times.low, apart.high);
        if (apart.high >= times.high) times.high = std::min(times.high, apart.low);
      }
    }
    return times.low < times.high ? times : no_span;
  }

  const Piece* piece_ = nullptr;
  const LegEnd* from_ = nullptr;
  const LegEnd* to_ = nullptr;
  std::vector<Track> tracks_;  // of the piece's points
  std::vector<Span> apart_;
};

}  // namespace mamp::detail
