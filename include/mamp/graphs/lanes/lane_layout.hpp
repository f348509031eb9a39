// Where one robot can stand on a roadmap, and the straight moves and turns between those places.
//
// A node has a place for each of its headings. A lane is cut into pieces with room for a robot on
// each, so that robots can follow each other down it and queue on it.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/lanes/surroundings.hpp"
#include "mamp/graphs/roadmap.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

class LaneLayout {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = std::numeric_limits<Id>::max();

  struct Place {
    Pose pose;
    Id node = none;
    bool fits = true;
    bool of_lanes = false;  ///< at a node: lanes have this heading
  };

  /// A piece of a lane, or a turn on the spot.
  struct Link {
    Id from;
    Id to;
    Id lane = none;
    bool backwards = false;
    double limit = 0;  ///< on speed
  };

  MAMP_LAZY LaneLayout(const Roadmap& roadmap, const Driver& driver, const Surroundings<>& around,
                       double cell_size)
      : piece_(piece_length(roadmap, driver.robot, cell_size)) {
    reserve(roadmap, driver.robot.reverse ? 2 : 1);
    add_nodes(roadmap, driver.robot, around);
    for (Id lane = 0; lane < roadmap.lanes.size(); ++lane) {
      bool fits = add_lane(roadmap, lane, false, driver, around);
      if (driver.robot.reverse) fits = add_lane(roadmap, lane, true, driver, around) || fits;
      if (!fits) dropped_.push_back(lane);
    }
  }

  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }

  /// The lanes that the robot does not fit along.
  [[nodiscard]] const std::vector<std::size_t>& dropped() const { return dropped_; }

  /// No piece is twice as long, and only that of a short lane is shorter, but for rounding.
  [[nodiscard]] double piece() const { return piece_; }

  /// A node's places end where the next node's begin.
  [[nodiscard]] Id first_place(std::size_t node) const { return first_places_[node]; }

  /// A node's place with the nearest heading, among those that are `wanted` if any is.
  template <class Wanted>
  [[nodiscard]] Id nearest(std::size_t node, double angle, Wanted wanted) const {
    const auto first = places_.begin() + first_place(node);
    const auto end = places_.begin() + first_place(node + 1);
    const auto above = std::partition_point(first, end, [&](const Place& place) {
      return from_seam(place.pose.angle) < from_seam(angle);
    });
    auto next = above == end ? first : above;
    auto before = (above == first ? end : above) - 1;
    for (auto left = end - first; left > 0; --left) {
      if (wanted(*next) && wanted(*before)) break;
      if (!wanted(*next)) next = next + 1 == end ? first : next + 1;
      if (!wanted(*before)) before = (before == first ? end : before) - 1;
    }
    const auto off = [&](auto place) { return std::abs(turn(angle, place->pose.angle)); };
    return static_cast<Id>((off(next) < off(before) ? next : before) - places_.begin());
  }

 private:
  static constexpr int even_headings = 16;  // which meet the heading_tolerance
  static constexpr double same_heading = 0.003;
  /// Lanes that bend by no more at a node share a heading there, and are driven without a halt.
  static constexpr double straight_on = 0.02;
  static constexpr double pieces_per_ramp = 8;  // at most, which keeps the speeds few
  static constexpr double most_pieces = 1 << 22;
  static constexpr double most_piece_cells = 512;
  static constexpr std::size_t most_places = std::size_t{1} << 26;

  MAMP_LAZY static double piece_length(const Roadmap& roadmap, const Robot& robot,
                                       double cell_size) {
    double total = 0;
    for (const Roadmap::Lane& lane : roadmap.lanes) total += norm(course_of(roadmap, lane));
    const double longest = most_piece_cells * cell_size;
    if (total / most_pieces > longest) {
      throw Error("roadmap", fmt::format("its lanes are {:g} long in all, and with reservation "
                                         "cells of {:g} the limit is {:g}; check its units",
                                         total, cell_size, most_pieces * longest));
    }
    const double ramp =
        robot.acceleration ? robot.speed * robot.speed / (2 * *robot.acceleration) : 0;
    // Two robots this far apart share no cell, whichever way the lane runs.
    const double room =
        2 * (robot.footprint.radius() + robot.padding) + std::numbers::sqrt2 * cell_size;
    return std::min(std::max({room, ramp / pieces_per_ramp, total / most_pieces}), longest);
  }

  /// The same direction, on a circle that is cut where few lanes lie.
  static double from_seam(double angle) {
    constexpr double seam = 0.1;
    return wrapped(angle - seam) + seam;
  }

  [[nodiscard]] Id piece_count(Point course) const {
    return static_cast<Id>(std::max(norm(course) / piece_, 1.0));
  }

  /// Rising, round the circle, each with whether it serves those of the lanes, which are `wanted`.
  MAMP_LAZY static std::vector<std::pair<double, bool>> headings(std::vector<double> wanted) {
    for (double& angle : wanted) angle = from_seam(angle);
    std::sort(wanted.begin(), wanted.end());
    const double last = wanted.empty() ? 0 : wanted.back();
    for (double& angle : wanted) angle += angle + full_turn <= last + straight_on ? full_turn : 0;
    std::sort(wanted.begin(), wanted.end());
    std::vector<std::pair<double, bool>> all;
    for (auto first = wanted.begin(); first != wanted.end();) {
      const auto end = std::upper_bound(first, wanted.end(), *first + straight_on);
      all.emplace_back(from_seam((*first + end[-1]) / 2), true);
      first = end;
    }
    for (int i = 0; i < even_headings; ++i) {
      const double even = full_turn * i / even_headings;
      const auto is_near = [&](const auto& heading) {
        return std::abs(turn(heading.first, even)) <= same_heading;
      };
      if (std::none_of(all.begin(), all.end(), is_near)) all.emplace_back(from_seam(even), false);
    }
    std::sort(all.begin(), all.end());
    return all;
  }

  /// Enough for all, as growing would take longer than filling them.
  MAMP_LAZY void reserve(const Roadmap& roadmap, std::size_t ways) {
    std::size_t pieces = 0;
    for (const Roadmap::Lane& lane : roadmap.lanes) pieces += piece_count(course_of(roadmap, lane));
    const std::size_t headings =
        even_headings * roadmap.nodes.size() + 2 * ways * roadmap.lanes.size();
    places_.reserve(std::min(headings + ways * pieces, most_places));
    links_.reserve(std::min(2 * headings + ways * pieces, 2 * most_places));
  }

  MAMP_LAZY void add_nodes(const Roadmap& roadmap, const Robot& robot,
                           const Surroundings<>& around) {
    std::vector<std::vector<double>> wanted(roadmap.nodes.size());
    for (const Roadmap::Lane& lane : roadmap.lanes) {
      const Point course = course_of(roadmap, lane);
      for (const std::size_t node : {lane.from, lane.to}) {
        wanted[node].push_back(std::atan2(course.y, course.x));
        if (robot.reverse) wanted[node].push_back(wanted[node].back() + half_turn);
      }
    }
    for (Id node = 0; node < roadmap.nodes.size(); ++node) {
      const auto [x, y] = roadmap.nodes[node].at;
      const Id first = next_place();
      first_places_.push_back(first);
      const bool roomy =
          around.is_roomy({x, y}) || (robot.footprint.is_disc() && around.is_clear({x, y}, {x, y}));
      const auto is_clear = [&](Pose from, Pose to) {
        return roomy || (!robot.footprint.is_disc() && around.is_clear(from, to));
      };
      for (const auto& [angle, of_lanes] : headings(std::move(wanted[node]))) {
        const Pose pose{x, y, wrapped(angle)};
        places_.push_back({pose, node, is_clear(pose, pose), of_lanes});
      }
      for (Id place = first; place < next_place(); ++place) {
        const Id next = place + 1 < next_place() ? place + 1 : first;
        if (!is_clear(places_[place].pose, places_[next].pose)) continue;
        links_.push_back({place, next, none, false, robot.speed});
        links_.push_back({next, place, none, false, robot.speed});
      }
    }
    first_places_.push_back(next_place());
  }

  /// False if the robot does not fit. It is cut at whole ticks, so that the pieces take no longer
  /// than the lane.
  MAMP_LAZY bool add_lane(const Roadmap& roadmap, Id number, bool backwards, const Driver& driver,
                          const Surroundings<>& around) {
    const Roadmap::Lane& lane = roadmap.lanes[number];
    const Robot& robot = driver.robot;
    const Point course = course_of(roadmap, lane);
    const double angle = wrapped(std::atan2(course.y, course.x) + (backwards ? half_turn : 0));
    const double speed =
        std::min({lane.max_speed, lane.speed_share * robot.speed,
                  backwards ? robot.reverse_speed.value_or(robot.speed) : robot.speed});
    const double ticks = whole_ticks(norm(course) / speed, driver.ticks_per_second);
    if (ticks > static_cast<double>(max_tick)) {
      throw Error("roadmap", fmt::format("{} takes more than {} ticks; check its speed limit",
                                         lane_name(roadmap, number), max_tick));
    }
    const Id pieces = piece_count(course);
    const std::size_t places_before = places_.size();
    const std::size_t links_before = links_.size();
    bool fits = true;
    bool allowed = true;
    const auto end_at = [&](std::size_t node) {
      return nearest(node, angle, [](const Place& place) { return place.of_lanes; });
    };
    Id from = end_at(lane.from);
    for (Id piece = 1; piece <= pieces && fits; ++piece) {
      const double even = static_cast<double>(piece) / pieces;
      const Point at = roadmap.nodes[lane.from].at +
                       course * (ticks >= 4.0 * pieces ? std::floor(even * ticks) / ticks : even);
      const Id to = piece == pieces ? end_at(lane.to) : next_place();
      if (piece < pieces) places_.push_back({{at.x, at.y, angle}});
      fits = around.is_clear(places_[from].pose, places_[to].pose);
      const double limit =
          std::min(speed, around.speed_limit(places_[from].pose, places_[to].pose));
      allowed = allowed && limit > 0;
      links_.push_back({std::exchange(from, to), to, number, backwards, limit});
    }
    if (!fits || !allowed) {
      places_.resize(places_before);
      links_.resize(links_before, {});
    }
    return fits;
  }

  MAMP_LAZY [[nodiscard]] Id next_place() const {
    if (places_.size() >= most_places) {
      throw Error("roadmap", fmt::format("needs more than {} places for this robot", most_places));
    }
    return static_cast<Id>(places_.size());
  }

  double piece_;
  std::vector<Place> places_;
  std::vector<Link> links_;
  std::vector<Id> first_places_;  // by node
  std::vector<std::size_t> dropped_;
};

}  // namespace mamp::detail
