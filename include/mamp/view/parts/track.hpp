// A trajectory made ready for drawing: on the sheet, and with few waypoints.
#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mamp/view/parts/sheet.hpp"

namespace mamp::detail {

/// Douglas and Peucker's simplification, comparing poses at equal times. No point within `reach`
/// of the robot's origin is ever displaced by more than `tolerance`.
inline std::vector<Waypoint> simplified(const std::vector<Waypoint>& all, double reach,
                                        double tolerance) {
  if (all.size() < 3) return all;
  std::vector<Waypoint> kept{all.front()};
  std::vector<std::size_t> ends{all.size() - 1};
  for (std::size_t first = 0; !ends.empty();) {
    const Waypoint& from = all[first];
    const Waypoint& to = all[ends.back()];
    const double span = to.seconds - from.seconds;
    std::pair<double, std::size_t> worst{tolerance, first};
    for (std::size_t i = first + 1; i < ends.back(); ++i) {
      const Pose drawn =
          between(from.pose, to.pose, span > 0 ? (all[i].seconds - from.seconds) / span : 0);
      const double error = norm(point_of(drawn) - point_of(all[i].pose)) +
                           reach * std::abs(drawn.angle - all[i].pose.angle);
      if (error > worst.first) worst = {error, i};
    }
    if (worst.second != first) {
      ends.push_back(worst.second);
    } else {
      kept.push_back(to);
      first = ends.back();
      ends.pop_back();
    }
  }
  return kept;
}

/// Never empty: without a plan the agent stays at its start. Angles run on past a full turn, so
/// poses between waypoints are plainly linear. `tolerance` is in cells.
inline std::vector<Waypoint> track(const Sheet& sheet, const Scene::Agent& agent,
                                   double tolerance) {
  std::vector<Waypoint> all = agent.trajectory.waypoints;
  if (all.empty()) all.push_back({0, agent.start});
  double angle = sheet.place(all.front().pose).angle;
  for (Waypoint& waypoint : all) {
    waypoint.pose = sheet.place(waypoint.pose);
    angle += turn(angle, waypoint.pose.angle);
    waypoint.pose.angle = angle;
  }
  return simplified(all, sheet.length(agent.footprint.radius()), tolerance);
}

/// When the robot stands still before its arrival: from and until, in seconds.
inline std::vector<std::pair<double, double>> waits(const Trajectory& trajectory) {
  std::vector<std::pair<double, double>> found;
  for (std::size_t i = 1; i < trajectory.waypoints.size(); ++i) {
    const Waypoint& from = trajectory.waypoints[i - 1];
    const Waypoint& to = trajectory.waypoints[i];
    if (from.pose != to.pose || from.seconds == to.seconds) continue;
    if (!found.empty() && found.back().second == from.seconds) {
      found.back().second = to.seconds;
    } else {
      found.emplace_back(from.seconds, to.seconds);
    }
  }
  return found;
}

}  // namespace mamp::detail
