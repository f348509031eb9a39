// Follows a plan file's steps through an agent's graph.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp::detail {

inline std::string pose_name(Pose pose) {
  const auto tidy = [](double value) { return std::round(value * 1e4) / 1e4 + 0.0; };  // no -0
  return fmt::format("({}, {}, {})", tidy(pose.x), tidy(pose.y), tidy(pose.angle));
}

/// Names can look alike and still differ, so the message says where.
inline std::string misnamed(const std::string& given, const std::string& right) {
  const auto differs = std::mismatch(given.begin(), given.end(), right.begin(), right.end()).first;
  return fmt::format("is named {} in the plan and {} in the problem, which differ from byte {}",
                     in_quotes(given), in_quotes(right), differs - given.begin() + 1);
}

/// The earliest waypoint of `own` that `other` is not at, at that time.
inline const Waypoint* first_stray(const Trajectory& own, const Trajectory& other, double cell) {
  // Room for a file's rounding, and far less than a step.
  const double reach = 0.01 * cell + 2e-6;
  constexpr double angle = 0.01;
  constexpr double moment = 2e-6;
  const auto agree = [&](Pose a, Pose b) {
    return norm(point_of(a) - point_of(b)) <= reach && std::abs(turn(a.angle, b.angle)) <= angle;
  };
  for (std::size_t i = 0; i < own.waypoints.size(); ++i) {
    const Waypoint& at = own.waypoints[i];
    const bool has_twin = i < other.waypoints.size() &&
                          std::abs(other.waypoints[i].seconds - at.seconds) <= moment &&
                          agree(other.waypoints[i].pose, at.pose);
    if (!has_twin && !agree(other.pose_at(at.seconds), at.pose)) return &at;
  }
  return nullptr;
}

/// What a replay needs of a loaded problem, whatever its types of graph.
struct ReplaySite {
  const std::optional<Map>& map;
  const std::vector<Zone>& zones;
  Tick ticks_per_second;
};

/// A step that was `driven` may take any time, and a robot may halt in it. So it is taken as the
/// motion from rest to rest along the same curve.
template <class Graph>
class Replay {
 public:
  Replay(const ReplaySite& site, const Agent<Graph>& agent, std::size_t number, bool driven)
      : site_(site),
        agent_(agent),
        number_(number),
        driven_(driven),
        plan_{agent.start},
        at_(agent.start) {}

  std::optional<Violation> follow(const io::StoredAgent& stored) {
    if (stored.name != agent_.name) {
      return Violation{fmt::format("agent {} {}", number_, misnamed(stored.name, agent_.name)),
                       {number_}};
    }
    for (const io::StoredStep& step : stored.steps) {
      if (auto violation = take(step)) return violation;
    }
    const Tick now = plan_.arrival();
    if (std::find(agent_.goals.begin(), agent_.goals.end(), at_) == agent_.goals.end()) {
      return fault(now, "ends away from its goal");
    }
    if (stored.arrival != now) {
      return fault(now, fmt::format("has the arrival {}, but its steps end", stored.arrival));
    }
    serve(agent_.round, plan_);
    if (!driven_ && !stored.stops.empty() && plan_.stops.size() == agent_.round.stops.size() &&
        stored.stops != plan_.stops) {
      return fault(now, "lists other times for its stops than its steps give, and ends");
    }
    if (!site_.map) return {};
    if (stored.trajectory.waypoints.empty()) {
      return Violation{agent_.name + " has no trajectory", {number_}};
    }
    return driven_ ? compare_at_steps(stored.trajectory) : compare(stored.trajectory);
  }

  [[nodiscard]] Plan<Graph> plan() && { return std::move(plan_); }

 private:
  static constexpr bool is_lattice = Among<Graph, Grid4, PlanarLattice>;

  std::optional<Violation> take(const io::StoredStep& step) {
    const auto refuse = [&](Tick time, const std::string& what) {
      return fault(time, fmt::format("cannot take step {} ({})", plan_.steps.size(), what));
    };
    const Tick now = plan_.arrival();
    if (step.depart < now) return refuse(step.depart, fmt::format("too early: before {}", now));
    if (step.depart > max_tick) return refuse(step.depart, "past the limit on times");
    if (step.depart > now && !agent_.graph->can_wait(at_)) {
      return fault(now, "waits where it may not");
    }
    for (const auto& motion : agent_.graph->motions(at_)) {
      const io::StoredStep right = io::to_stored_step(*agent_.graph, motion);
      if (likeness(right, step) < Likeness::all) continue;
      if (!step.node.empty() && step.node != right.node) {
        return refuse(step.depart, "it does not end at node " + in_quotes(step.node));
      }
      if (!step.lane.empty() && step.lane != right.lane) {
        return refuse(step.depart, "it is not on lane " + in_quotes(step.lane));
      }
      plan_.steps.push_back({motion, step.depart, step.arrive, step.waits_for});
      at_ = motion.to;
      return std::nullopt;
    }
    return refuse(step.depart, why_not(step));
  }

  /// How far two steps agree; each includes those before it.
  enum class Likeness { none, number, speed, all };

  [[nodiscard]] Likeness likeness(const io::StoredStep& right, const io::StoredStep& given) const {
    if (right.motion != given.motion) return Likeness::none;
    if (!(std::abs(right.speed - given.speed) <= 1e-6 * right.speed)) return Likeness::number;
    const Tick duration = given.arrive - given.depart;
    return right.arrive == duration || (driven_ && duration > 0 && duration <= max_tick)
               ? Likeness::all
               : Likeness::speed;
  }

  /// The motions from this state, were nothing in their way.
  [[nodiscard]] std::vector<MotionOf<Graph>> conceivable() const {
    std::vector<MotionOf<Graph>> motions;
    if constexpr (!is_lattice) {
      for (const auto& motion : agent_.graph->motions(at_)) motions.push_back(motion);
    } else {
      const auto& primitives = agent_.graph->primitives();
      for (std::size_t number = 0; number < primitives.size(); ++number) {
        if (moved_to(primitives[number].from, position_of(at_)) != at_) continue;
        const auto& to = primitives[number].to;
        motions.push_back({at_, moved_to(to, position_of(at_) + position_of(to)), number});
      }
    }
    return motions;
  }

  [[nodiscard]] std::string why_not(const io::StoredStep& step) const {
    Likeness best = Likeness::none;
    std::string why = fmt::format("motion {} {}", step.motion, why_not_here(step.motion));
    for (const auto& motion : conceivable()) {
      const io::StoredStep right = io::to_stored_step(*agent_.graph, motion);
      if (likeness(right, step) <= best) continue;
      best = likeness(right, step);
      if (best == Likeness::number) {
        why = fmt::format("motion {} cannot end at the speed {:g} from here", step.motion,
                          step.speed);
      } else if (best == Likeness::speed) {
        why = fmt::format("wrong duration: motion {} lasts {} ticks, not {}", step.motion,
                          right.arrive, step.arrive - step.depart);
      } else {
        why = fmt::format("motion {} {}", step.motion, hindrance(motion));
      }
    }
    return why;
  }

  [[nodiscard]] const char* why_not_here([[maybe_unused]] std::int64_t motion) const {
    if constexpr (!is_lattice) {
      return "does not leave this state";
    } else {
      const char* why = "does not exist";
      const auto& primitives = agent_.graph->primitives();
      for (std::size_t number = 0; number < primitives.size(); ++number) {
        const auto& from = primitives[number].from;
        if (io::to_stored_step(*agent_.graph, {from, from, number}).motion != motion) continue;
        if constexpr (std::is_same_v<Graph, PlanarLattice>) {
          if (from.heading == at_.heading) return "cannot begin at this speed";
        }
        why = "starts at another heading";
      }
      return why;
    }
  }

  [[nodiscard]] const char* hindrance([[maybe_unused]] const MotionOf<Graph>& motion) const {
    if constexpr (is_lattice) {
      const Occupancy& map = agent_.graph->occupancy();
      for (const Offset offset : agent_.graph->traits()[motion.primitive].needs_free) {
        const auto [x, y, z] = position_of(at_) + offset;
        if (map.contains(x, y, z) && map.blocked(x, y, z)) {
          return "breaks a zone's speed limit or direction";
        }
      }
    }
    const bool keeps_out = std::any_of(site_.zones.begin(), site_.zones.end(),
                                       [](const Zone& zone) { return zone.keep_out; });
    return keeps_out ? "hits an obstacle or a keep-out zone, or leaves the map"
                     : "hits an obstacle or leaves the map";
  }

  /// Both trajectories are linear between waypoints, so they agree if they do at each of those.
  [[nodiscard]] std::optional<Violation> compare(const Trajectory& stored) const {
    const Trajectory right = trajectory_in(site_.map, *agent_.graph, plan_);
    const std::vector<Waypoint>& given = stored.waypoints;
    const auto back = std::adjacent_find(
        given.begin(), given.end(),
        [](const Waypoint& a, const Waypoint& b) { return b.seconds < a.seconds; });
    if (back != given.end()) return stray(*back, "then goes back in time");

    const double cell = site_.map->resolution;
    const Waypoint* const own = first_stray(stored, right, cell);
    const Waypoint* const missed = first_stray(right, stored, cell);
    if (missed != nullptr && (own == nullptr || missed->seconds < own->seconds)) {
      return stray({missed->seconds, stored.pose_at(missed->seconds)},
                   "its steps put it at " + pose_name(missed->pose));
    }
    if (own != nullptr) {
      return stray(*own, "its steps put it at " + pose_name(right.pose_at(own->seconds)));
    }
    if (given.front().seconds != 0) return stray(given.front(), "should begin at 0 s");
    if (std::abs(stored.duration() - right.duration()) > 1e-5 + right.duration() * 1e-12) {
      return stray(given.back(), fmt::format("should end at {} s", right.duration()));
    }
    return std::nullopt;
  }

  /// To half a cell, as the steps' times are rounded to ticks.
  [[nodiscard]] std::optional<Violation> compare_at_steps(const Trajectory& stored) const {
    const auto rate = static_cast<double>(site_.ticks_per_second);
    for (std::size_t i = 0; i <= plan_.steps.size(); ++i) {
      const Pose right = trajectory_in(site_.map, *agent_.graph,
                                       {i == 0 ? plan_.start : plan_.steps[i - 1].motion.to})
                             .pose_at(0);
      const double seconds = i == 0 ? 0 : static_cast<double>(plan_.steps[i - 1].arrive) / rate;
      const Pose given = stored.pose_at(seconds);
      if (norm(point_of(given) - point_of(right)) <= 0.5 * site_.map->resolution) continue;
      return stray({seconds, given}, "its steps put it at " + pose_name(right));
    }
    return {};
  }

  [[nodiscard]] Violation stray(const Waypoint& at, const std::string& what) const {
    const double ticks = at.seconds * static_cast<double>(site_.ticks_per_second);
    return {fmt::format("the trajectory of {} is at {} at {:.6f} s, but {}", agent_.name,
                        pose_name(at.pose), at.seconds, what),
            {number_},
            {},
            std::llround(std::clamp(ticks, 0.0, static_cast<double>(max_tick)))};
  }

  /// Names the agent, the state that it has reached, and a time.
  [[nodiscard]] Violation fault(Tick time, const std::string& what) const {
    const Graph& graph = *agent_.graph;
    const auto& cells = graph.cells(at_);
    const std::optional<Cell> cell = cells.empty() ? std::nullopt : std::optional(cells.front());
    std::string place = cell ? "in cell " + cell_name(graph, *cell) : "in a state without cells";
    if (site_.map) place = "at " + pose_name(trajectory_in(site_.map, graph, {at_}).pose_at(0));
    return {
        fmt::format("{} {} {} at tick {}", agent_.name, what, place, time), {number_}, cell, time};
  }

  ReplaySite site_;
  const Agent<Graph>& agent_;
  std::size_t number_;
  bool driven_;
  Plan<Graph> plan_;
  StateOf<Graph> at_;
};

/// Follows agent `number` of a stored plan. `plan` gets its steps.
template <class Graph>
std::optional<Violation> replay(const ReplaySite& site, const Agent<Graph>& agent,
                                const io::StoredPlan& stored, std::size_t number,
                                Plan<Graph>& plan) {
  Replay<Graph> steps(site, agent, number, stored.driven);
  std::optional<Violation> violation = steps.follow(stored.agents[number]);
  plan = std::move(steps).plan();
  return violation;
}

}  // namespace mamp::detail
