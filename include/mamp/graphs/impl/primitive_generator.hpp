// The definitions of graphs/primitive_generator.hpp.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "mamp/graphs/geometry/curves.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/model/error.hpp"

namespace mamp {
namespace detail {

inline void check_generator(const GeneratorOptions& options) {
  if (!is_positive(options.resolution * max_curve_cells)) {
    throw Error("resolution", fmt::format("must be a positive number, not {}", options.resolution));
  }
  const double cells = options.turning_radius / options.resolution;
  const bool may_be_zero = options.model != Drive::ackermann;
  if (!(cells > 0 || (may_be_zero && cells == 0)) || cells > max_turning_radius_cells) {
    throw Error("turning_radius",
                fmt::format("must be {} and at most {:g} cells, not {} at resolution {:g}",
                            may_be_zero ? "0 or more" : "above 0", max_turning_radius_cells,
                            options.turning_radius, options.resolution));
  }
  if (options.headings < min_generated_headings || options.headings > max_generated_headings) {
    throw Error("headings", fmt::format("must be from {} to {}, not {}", min_generated_headings,
                                        max_generated_headings, options.headings));
  }
}

/// The nearest cell in about this direction.
inline Point cell_towards(double angle, double tolerance) {
  const Point ahead = direction(angle);
  const Point per_ring = ahead * (1 / std::max(std::abs(ahead.x), std::abs(ahead.y)));
  for (int ring = 1;; ++ring) {
    const Point cell{std::round(per_ring.x * ring) + 0.0, std::round(per_ring.y * ring) + 0.0};
    if (std::abs(turn(angle, std::atan2(cell.y, cell.x))) <= tolerance) return cell;
  }
}

class PrimitiveGenerator {
 public:
  explicit PrimitiveGenerator(const GeneratorOptions& options)
      : count_(options.headings),
        radius_(options.turning_radius / options.resolution),
        set_{options.resolution} {
    constexpr double leeway = 0.31;  // of the even spacing; below a half keeps headings in order
    const double spacing = full_turn / count_;
    for (int heading = 0; heading < count_; ++heading) {
      const Point step = cell_towards(heading * spacing, leeway * spacing);
      steps_.push_back(step);
      set_.headings.push_back(std::atan2(step.y, step.x) + (step.y < 0 ? full_turn : 0));
    }
    for (int heading = 0; heading < count_; ++heading) add_all(options.model, heading);
  }

  [[nodiscard]] PrimitiveSet take() && { return std::move(set_); }

 private:
  static constexpr double noise = 1e-9;
  static constexpr double least_tangent = 0.25;  // cells; a tighter bend is a kink

  void add_all(Drive model, int heading) {
    const Point ahead = step(heading);
    add_steady(heading, ahead, heading);
    for (const int side : {1, -1}) add_bend(heading, beside(heading, side));
    for (const int side : {1, -1}) {
      if (model != Drive::ackermann) {
        add_steady(heading, {}, beside(heading, side));
      } else if (count_ >= 8) {
        add_bend(heading, tightest_target(heading, side));
      }
    }
    if (model != Drive::omni) return;
    for (const Point slide : {Point{-ahead.y, ahead.x}, Point{ahead.y, -ahead.x}, ahead * -1}) {
      add_steady(heading, slide, heading);
    }
  }

  [[nodiscard]] int beside(int heading, int by) const { return (heading + by + count_) % count_; }
  [[nodiscard]] double angle(int heading) const { return heading_angle(set_, heading); }
  [[nodiscard]] Point step(int heading) const { return steps_[static_cast<std::size_t>(heading)]; }

  /// The cell that the shortest bend ends in; of equals, that of the one that turns soonest.
  [[nodiscard]] Point bend_end(int from, int to) const {
    const double half = std::abs(turn(angle(from), angle(to))) / 2;
    const double tangent = std::max(least_tangent, radius_ * std::tan(half));
    // The tightest bend ends here, and any cell more than a step of each heading further on has a
    // nearer twin.
    const Point tightest = (direction(angle(from)) + direction(angle(to))) * tangent;
    const Point a = step(from);
    const Point b = step(to);
    const auto [left, right] = std::minmax({0.0, a.x, b.x, a.x + b.x});
    const auto [low, high] = std::minmax({0.0, a.y, b.y, a.y + b.y});
    Point best;
    double least = std::numeric_limits<double>::infinity();
    for (int j = 0; j <= high - low + 1; ++j) {
      for (int i = 0; i <= right - left + 1; ++i) {
        const Point end{std::floor(tightest.x) + left + i, std::floor(tightest.y) + low + j};
        const Bend bend(angle(from), end, angle(to));
        const double score = bend.length() + 1000 * noise * bend.lead_in();
        if (bend.tangent() < tangent - noise || score >= least) continue;
        best = end;
        least = score;
      }
    }
    return best;
  }

  /// Ending on a cell makes a bend wider than it need be, and short bends most of all. This is the
  /// heading, up to a quarter turn away, whose bend loses least.
  [[nodiscard]] int tightest_target(int from, int side) const {
    int best = from;
    double least = std::numeric_limits<double>::infinity();
    for (int by = 2; by <= count_ / 4; ++by) {
      const int to = beside(from, side * by);
      const double radius = Bend(angle(from), bend_end(from, to), angle(to)).length() /
                            std::abs(turn(angle(from), angle(to)));
      if (radius >= least - noise) continue;
      best = to;
      least = radius;
    }
    return best;
  }

  void add_steady(int from, Point end, int to) {
    add(from, end, to, steady_move(angle(from), end, angle(to)));
  }

  void add_bend(int from, int to) {
    const Point end = bend_end(from, to);
    add(from, end, to, Bend(angle(from), end, angle(to)).poses());
  }

  void add(int from, Point end, int to, std::vector<Pose> poses) {
    add_curve(set_,
              {from, static_cast<int>(end.x), static_cast<int>(end.y), to, 1, std::move(poses)});
  }

  int count_;
  double radius_;  // cells
  PrimitiveSet set_;
  std::vector<Point> steps_;  // the cell that each heading points at
};

}  // namespace detail

MAMP_DECL PrimitiveSet generate_primitives(const GeneratorOptions& options) {
  detail::check_generator(options);
  return detail::PrimitiveGenerator(options).take();
}

}  // namespace mamp
