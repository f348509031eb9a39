// Reads and writes the blocks of a .mprim file.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/primitive_set.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/tokens.hpp"
#include "mamp/io/text/write_file.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline std::vector<double> uniform_mprim_headings(std::size_t count) {
  std::vector<double> headings(count);
  for (std::size_t i = 0; i < count; ++i) {
    headings[i] = full_turn * static_cast<double>(i) / static_cast<double>(count);
  }
  return headings;
}

inline std::vector<double> read_mprim_headings(Tokens& in) {
  const bool listed = in.accept_label("min_turning_radius_m");
  if (listed) in.number("the least turning radius");
  const int count = in.label("numberofangles").integer("the number of angles", 1, max_headings);
  if (!listed) return uniform_mprim_headings(static_cast<std::size_t>(count));

  std::vector<double> headings;
  for (int i = 0; i < count; ++i) {
    if (in.label("angle").integer("the angle's index", 0, count - 1) != i) {
      in.fail(fmt::format("the angles must be in order: expected angle:{}", i));
    }
    headings.push_back(in.number("the angle"));
  }
  check_headings(headings, in.file());
  return headings;
}

/// SBPL wants as many blocks for each heading, so writers pad with ones that have multiplier 0 and
/// go nowhere. Their headings and poses may be left at 0.
inline bool is_filler(const Curve& curve) {
  const auto is_first = [&](const Pose& pose) { return pose == curve.poses.front(); };
  return curve.cost_multiplier == 0 && curve.dx == 0 && curve.dy == 0 &&
         (curve.end_heading == curve.start_heading ||
          std::all_of(curve.poses.begin(), curve.poses.end(), is_first));
}

/// Reads a block from after its "primID:". A filler gives nothing.
inline std::optional<Curve> read_mprim_curve(Tokens& in, const PrimitiveSet& set) {
  constexpr int any = std::numeric_limits<int>::max();
  const int count = static_cast<int>(set.headings.size());
  const std::string place = in.place();
  const int id = in.integer("primID", -any, any);

  Curve curve;
  curve.start_heading = in.label("startangle_c").integer("the start heading", 0, count - 1);
  curve.dx = in.label("endpose_c").integer("the end pose's x", -max_curve_cells, max_curve_cells);
  curve.dy = in.integer("the end pose's y", -max_curve_cells, max_curve_cells);
  curve.end_heading = (in.integer("the end pose's heading", -any, any) % count + count) % count;
  curve.cost_multiplier =
      in.label("additionalactioncostmult").integer("the cost multiplier", 0, max_cost_multiplier);
  if (in.accept_label("turning_radius")) in.number("the turning radius");
  const int poses =
      in.label("intermediateposes")
          .integer("the number of poses", curve.cost_multiplier == 0 ? 0 : 2, max_curve_poses);
  for (int i = 0; i < poses; ++i) {
    curve.poses.push_back(
        {in.number("a pose's x"), in.number("a pose's y"), in.number("a pose's angle")});
  }

  if (is_filler(curve)) return std::nullopt;
  if (const std::string fault = curve_fault(set, curve); !fault.empty()) {
    throw Error(in.file(),
                fmt::format("{}, primID {} of heading {} with end pose {} {} {}", place, id,
                            curve.start_heading, curve.dx, curve.dy, curve.end_heading),
                fault);
  }
  return curve;
}

MAMP_DECL PrimitiveSet parse_mprim(std::string_view text, const std::string& file) {
  Tokens in(text, file);
  PrimitiveSet set;
  set.resolution = in.label("resolution_m").positive("the resolution");
  set.headings = read_mprim_headings(in);
  const int total =
      in.label("totalnumberofprimitives").integer("the number of primitives", 1, max_primitives);
  for (int i = 0; i < total; ++i) {
    if (in.at_end()) {
      in.fail(fmt::format("the file ends after {} primitives, but totalnumberofprimitives is {}", i,
                          total));
    }
    if (std::optional<Curve> curve = read_mprim_curve(in.label("primID"), set)) {
      set.curves.push_back(std::move(*curve));
    }
  }
  if (!in.at_end()) {
    in.fail(fmt::format("totalnumberofprimitives is {}, but {} follows the last of them", total,
                        in_quotes(in.word("more"))));
  }
  if (set.curves.empty()) throw Error(file, "", "every block is a filler that does not move");
  return set;
}

MAMP_DECL double signed_turning_radius(const Curve& curve) {
  constexpr double negligible = 1e-9;
  double tightest = 0;
  for (std::size_t i = 1; i < curve.poses.size(); ++i) {
    const Pose& from = curve.poses[i - 1];
    const Point chord = point_of(curve.poses[i]) - point_of(from);
    const double angle = turn(from.angle, curve.poses[i].angle);
    if (std::abs(angle) < negligible || norm(chord) < negligible) continue;
    const double ahead = std::copysign(norm(chord), dot(chord, direction(from.angle)));
    const double radius = ahead / (2 * std::sin(angle / 2));
    if (!std::isfinite(radius)) continue;
    if (tightest == 0 || std::abs(radius) < std::abs(tightest)) tightest = radius;
  }
  return tightest;
}

inline double least_turning_radius(const PrimitiveSet& set) {
  double least = 0;
  for (const Curve& curve : set.curves) {
    const double radius = std::abs(signed_turning_radius(curve));
    if (radius > 0 && (least == 0 || radius < least)) least = radius;
  }
  return least;
}

}  // namespace mamp::detail

namespace mamp::io {

MAMP_DECL PrimitiveSet read_mprim(const std::filesystem::path& path) {
  return detail::parse_mprim(detail::read_text(path, detail::Comments::hash),
                             detail::file_name(path));
}

MAMP_DECL std::string to_mprim(const PrimitiveSet& set) {
  detail::check_primitives(set);
  const bool listed = set.headings != detail::uniform_mprim_headings(set.headings.size());
  std::string text = fmt::format("resolution_m: {}\n", set.resolution);
  const auto out = std::back_inserter(text);
  if (listed) {
    fmt::format_to(out, "min_turning_radius_m: {:.6f}\n", detail::least_turning_radius(set));
  }
  fmt::format_to(out, "numberofangles: {}\n", set.headings.size());
  for (std::size_t i = 0; listed && i < set.headings.size(); ++i) {
    fmt::format_to(out, "angle:{} {}\n", i, set.headings[i]);
  }
  fmt::format_to(out, "totalnumberofprimitives: {}\n", set.curves.size());

  std::vector<int> next_id(set.headings.size());
  for (const Curve& curve : set.curves) {
    fmt::format_to(out, "primID: {}\nstartangle_c: {}\nendpose_c: {} {} {}\n",
                   next_id[static_cast<std::size_t>(curve.start_heading)]++, curve.start_heading,
                   curve.dx, curve.dy, curve.end_heading);
    fmt::format_to(out, "additionalactioncostmult: {}\n", curve.cost_multiplier);
    if (listed) {
      fmt::format_to(out, "turning_radius: {:.6f}\n", detail::signed_turning_radius(curve));
    }
    fmt::format_to(out, "intermediateposes: {}\n", curve.poses.size());
    for (const Pose& pose : curve.poses) {
      fmt::format_to(out, "{} {} {}\n", pose.x, pose.y, pose.angle);
    }
  }
  return text;
}

MAMP_DECL void write_mprim(const std::filesystem::path& path, const PrimitiveSet& set) {
  detail::write_file(path, to_mprim(set));
}

}  // namespace mamp::io
