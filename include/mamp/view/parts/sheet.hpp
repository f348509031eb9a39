// What the page and the still share: their coordinates, their colours and their shapes.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::detail {

/// Red is kept for faults and closures.
inline std::string_view agent_colour(std::size_t number) {
  constexpr std::array<std::string_view, 10> colours{"#2563eb", "#f97316", "#059669", "#c026d3",
                                                     "#0891b2", "#ca8a04", "#7c3aed", "#65a30d",
                                                     "#ec4899", "#92400e"};
  return colours[number % colours.size()];
}

/// At most so many decimals, and no trailing zeros.
inline std::string rounded(double value, int decimals) {
  const double unit = std::pow(10.0, decimals);
  const double result = std::round(value * unit) / unit + 0.0;  // the sum turns -0 into 0
  return fmt::format("{:.15g}", std::isfinite(result) ? result : value);
}

inline void check_agent(const Scene::Agent& agent, std::size_t agents) {
  const auto finite = [&](Pose pose) {
    if (!is_finite(pose)) throw Error(agent.name, "has a pose that is not finite");
  };
  finite(agent.start);
  finite(agent.goal);
  if (agent.footprint.radius() == 0) throw Error(agent.name, "has no footprint");
  double now = 0;
  for (const Waypoint& waypoint : agent.trajectory.waypoints) {
    finite(waypoint.pose);
    if (!std::isfinite(waypoint.seconds) || waypoint.seconds < now) {
      throw Error(agent.name, fmt::format("the trajectory goes from {} s to {} s; times must be "
                                          "finite and never fall",
                                          now, waypoint.seconds));
    }
    now = waypoint.seconds;
  }
  for (const Scene::Stop& stop : agent.stops) {
    finite({stop.at.x, stop.at.y});
    if (std::isnan(stop.arrive) || std::isnan(stop.leave)) {
      throw Error(agent.name, "has a stop with a time that is not a number");
    }
  }
  for (const Scene::Wait& wait : agent.waits_for) {
    if (wait.agent >= agents || !std::isfinite(wait.from) || !(wait.from <= wait.until)) {
      throw Error(agent.name, "a wait needs an agent of the scene, and a finite `from` <= `until`");
    }
  }
  if (!(agent.gone >= 0)) throw Error(agent.name, "`gone` must be 0 or more seconds");
}

inline void check_lanes(const Scene::Lanes& lanes) {
  check_roadmap(lanes.roadmap);
  for (const std::size_t lane : lanes.dropped) {
    if (lane >= lanes.roadmap.lanes.size()) {
      throw Error("roadmap", fmt::format("has no lane {} to drop", lane));
    }
  }
}

inline void check_scene(const Scene& scene) {
  check_map(scene.map);
  check_zones(scene.zones);
  for (const Scene::Lanes& lanes : scene.roadmaps) check_lanes(lanes);
  for (const Scene::Agent& agent : scene.agents) check_agent(agent, scene.agents.size());
  for (const Scene::Closure& closure : scene.closures) {
    const auto finite = [](Point corner) { return is_finite({corner.x, corner.y}); };
    if (closure.corners.size() < 3 || !std::ranges::all_of(closure.corners, finite) ||
        !std::isfinite(closure.from) || !(closure.from <= closure.until)) {
      throw Error("closure", "needs three or more finite corners, and `from` <= `until`");
    }
  }
  if (!std::isfinite(scene.cost.value_or(0)) || !std::isfinite(scene.lower_bound.value_or(0))) {
    throw Error("scene", "the cost and the lower bound must be finite");
  }
}

struct Bounds {
  Point low;
  Point high;

  void include(Point at) {
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
};

/// The coordinates of a picture: cells from the map's origin, with y downwards. Browsers draw in
/// single precision, which map coordinates such as UTM's would exhaust.
class Sheet {
 public:
  Sheet(const Map& map, int decimals)
      : origin_(map.origin),
        unit_(map.resolution),
        flip_(map.in_cells ? 1 : -1),
        decimals_(decimals) {}

  /// 1 if the map's y runs down the sheet, -1 if up.
  [[nodiscard]] double flip() const { return flip_; }

  [[nodiscard]] double length(double map_units) const { return map_units / unit_; }

  [[nodiscard]] Point place(Point at) const { return scaled(at - point_of(origin_)); }

  [[nodiscard]] Pose place(Pose pose) const {
    const Point at = place(point_of(pose));
    return {at.x, at.y, flip_ * wrapped(pose.angle)};
  }

  [[nodiscard]] std::string number(double value) const { return rounded(value, decimals_); }

  /// The matrix from the rows and columns of the map, or of a mask, to the sheet.
  [[nodiscard]] std::string grid_matrix(const Map& map) const {
    const Point row = direction(map.origin.angle) * length(map.resolution);
    const Point corner = place(point_of(map.origin));
    return fmt::format("{},{},{},{},{},{}", rounded(row.x, 9), rounded(flip_ * row.y, 9),
                       rounded(-row.y, 9), rounded(flip_ * row.x, 9), number(corner.x),
                       number(corner.y));
  }

  /// Path data for an area given in map coordinates.
  [[nodiscard]] std::string area(std::vector<Point> corners) const {
    for (Point& corner : corners) corner = place(corner);
    return line(corners) + 'z';
  }

  /// Of a robot that stands at (0, 0) and faces +x; none for a disc.
  [[nodiscard]] std::vector<Point> corners(const Footprint& footprint) const {
    std::vector<Point> all = footprint.corners();
    for (Point& corner : all) corner = scaled(corner);
    return all;
  }

  /// Path data for such a robot.
  [[nodiscard]] std::string body(const Footprint& footprint) const {
    if (footprint.is_disc()) {
      return fmt::format("M{0} 0A{0} {0} 0 0 0 -{0} 0A{0} {0} 0 0 0 {0} 0z",
                         number(length(footprint.radius())));
    }
    return line(corners(footprint)) + 'z';
  }

  /// Path data for an arrowhead in the middle of that body.
  [[nodiscard]] std::string arrow(const Footprint& footprint) const {
    const Bounds box = extent(footprint);
    const Point middle = (box.low + box.high) * 0.5;
    const double size = std::min(box.high.x - box.low.x, box.high.y - box.low.y) * 0.3;
    std::vector<Point> corners{{1, 0}, {-0.7, 0.8}, {-0.3, 0}, {-0.7, -0.8}};
    for (Point& corner : corners) corner = scaled(middle + corner * size);
    return line(corners) + 'z';
  }

  /// Path data through points that are on the sheet already.
  [[nodiscard]] std::string line(const std::vector<Point>& points) const {
    std::string path;
    for (const Point point : points) {
      path += fmt::format("{}{} {}", path.empty() ? 'M' : ' ', number(point.x), number(point.y));
    }
    return path;
  }

  /// The map, and the starts, stops, goals and nodes that are off it by at most its own size.
  [[nodiscard]] Bounds bounds(const Scene& scene) const {
    const double width = scene.map.occupancy.width();
    const double height = scene.map.occupancy.height();
    Bounds all{};
    for (const Point corner : {Point{width, 0}, Point{0, height}, Point{width, height}}) {
      all.include(place(from_grid(origin_, unit_, corner)));
    }
    const Point middle = (all.low + all.high) * 0.5;
    const auto include = [&](Point on_map, double radius) {
      const Point at = place(on_map);
      if (norm(at - middle) > 1.5 * std::max(width, height)) return;
      all.include(at - Point{1, 1} * length(radius));
      all.include(at + Point{1, 1} * length(radius));
    };
    for (const Scene::Agent& agent : scene.agents) {
      include(point_of(agent.start), agent.footprint.radius());
      include(point_of(agent.goal), agent.footprint.radius());
      for (const Scene::Stop& stop : agent.stops) include(stop.at, agent.footprint.radius());
    }
    for (const Scene::Lanes& lanes : scene.roadmaps) {
      for (const Roadmap::Node& node : lanes.roadmap.nodes) include(node.at, 0);
    }
    return all;
  }

 private:
  static Bounds extent(const Footprint& footprint) {
    const double radius = footprint.radius();
    if (footprint.is_disc()) return {{-radius, -radius}, {radius, radius}};
    Bounds box{footprint.corners().front(), footprint.corners().front()};
    for (const Point corner : footprint.corners()) box.include(corner);
    return box;
  }

  [[nodiscard]] Point scaled(Point at) const { return {length(at.x), flip_ * length(at.y)}; }

  Pose origin_;
  double unit_;
  double flip_;
  int decimals_;
};

}  // namespace mamp::detail
