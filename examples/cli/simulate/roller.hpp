// A simulated planar robot. It follows its released path, never faster than planned, and may halt
// anywhere. If its acceleration is bounded, it brakes in time for the end of its release.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "../any_graph.hpp"
#include "logbook.hpp"
#include "mamp/live/fleet_planner.hpp"
#include "stalls.hpp"

namespace mamp::cli {

template <class Graph>
class Roller {
 public:
  Roller(const Graph& graph, const typename Graph::State& start)
      : graph_(graph),
        rate_(static_cast<double>(graph.ticks_per_second())),
        beat_(std::max<Tick>(graph.ticks_per_second() / beats_per_second, 1)),
        trace_{{{0, graph.pose(start)}}},
        pose_(graph.pose(start)) {}

  void take(const Action<Graph>& action) {
    if (!pieces_.empty() && (!action.motion || action.motion->from.gear == 0)) {
      pieces_.back().ends_at_rest = true;
    }
    actions_.push_back(action);
    if (!action.motion) return;
    const Plan<Graph> alone{action.motion->from, {{*action.motion, 0, action.end - action.begin}}};
    const std::vector<Waypoint> knots = trajectory(graph_, alone).waypoints;
    for (std::size_t i = 1; i < knots.size(); ++i) {
      const Pose from = knots[i - 1].pose;
      const Pose to = knots[i].pose;
      pieces_.push_back({{{{0, from}, {knots[i].seconds - knots[i - 1].seconds, to}}},
                         std::hypot(to.x - from.x, to.y - from.y),
                         i + 1 == knots.size()});
    }
  }

  [[nodiscard]] bool is_idle() const { return actions_.empty(); }
  [[nodiscard]] std::optional<Tick> serves_until() const { return serves_until_; }

  void drive(Interval during, Stalls& stalls, Logbook& log) {
    for (Tick now = during.begin; !actions_.empty();) {
      if (!actions_.front().motion) {
        if (!serves_until_) serves_until_ = now + actions_.front().end - actions_.front().begin;
        if (*serves_until_ > during.end) return;
        log.add_stop(now = *std::exchange(serves_until_, std::nullopt));
        actions_.pop_front();
        continue;
      }
      if (now == during.end) return;
      const Tick end = std::min(now + beat_, during.end);
      roll({now, end}, stalls.over_by(now) > now, log);
      now = end;
    }
  }

  [[nodiscard]] const Trajectory& trace(const Loaded& /*loaded*/) const { return trace_; }

 private:
  static constexpr Tick beats_per_second = 100;
  static constexpr double waypoint_period = 0.05;  // seconds, while it is slower than planned
  static constexpr double noise = 1e-9;

  /// From one waypoint of the plan to the next.
  struct Piece {
    Trajectory line;
    double length = 0;
    bool ends_motion = false;
    bool ends_at_rest = false;

    [[nodiscard]] double speed() const { return length / line.duration(); }
  };

  /// For the next `seconds`.
  [[nodiscard]] double top_speed(double seconds, bool stalled) const {
    const std::optional<double> acceleration = graph_.acceleration();
    if (!acceleration) return stalled ? 0 : std::numeric_limits<double>::infinity();
    const double change = *acceleration * seconds;
    double room = -along_ * pieces_.front().speed();
    for (const Piece& piece : pieces_) {
      room += piece.length;
      if (piece.ends_at_rest) break;
    }
    const double stoppable =
        std::max(std::sqrt(2 * *acceleration * std::max(room, 0.0)) - change / 2, change / 2);
    return std::max(std::min(stalled ? speed_ - change : speed_ + change, stoppable), 0.0);
  }

  /// One beat, or less if it comes to rest.
  void roll(Interval beat, bool stalled, Logbook& log) {
    double now = static_cast<double>(beat.begin) / rate_;
    const double end = static_cast<double>(beat.end) / rate_;
    const double top = top_speed(end - now, stalled);
    if (top == 0) return halt(now);
    if (!std::exchange(moving_, true)) mark(now);
    while (moving_ && now < end - noise) {
      if (!began_) began_ = std::llround(now * rate_);
      const Piece& piece = pieces_.front();
      const double pace = piece.speed() > top ? top / piece.speed() : 1;
      const double seconds = std::min((piece.line.duration() - along_) / pace, end - now);
      speed_ = std::min(piece.speed(), top);
      along_ += seconds * pace;
      now += seconds;
      pose_ = piece.line.pose_at(along_);
      if (along_ >= piece.line.duration() - noise) {
        end_piece(now, log);
      } else if (pace < 1 && now >= trace_.duration() + waypoint_period) {
        mark(now);
      }
    }
  }

  void end_piece(double now, Logbook& log) {
    const Piece piece = std::move(pieces_.front());
    pieces_.pop_front();
    along_ = 0;
    pose_ = piece.line.waypoints.back().pose;
    mark(now);
    if (piece.ends_motion) {
      io::StoredStep step = io::to_stored_step(graph_, actions_.front().motion.value());
      step.speed = 0;
      log.add_step(step, {std::exchange(began_, std::nullopt).value(), std::llround(now * rate_)});
      actions_.pop_front();
    }
    const bool brakes = piece.ends_at_rest && graph_.acceleration();
    if (brakes || actions_.empty() || !actions_.front().motion) halt(now);
  }

  void halt(double now) {
    if (std::exchange(moving_, false)) mark(now);
    speed_ = 0;
  }

  void mark(double now) {
    if (now > trace_.duration() + noise) trace_.waypoints.push_back({now, pose_});
  }

  const Graph& graph_;
  double rate_;  // ticks a second
  Tick beat_;
  Trajectory trace_;
  std::deque<Action<Graph>> actions_;
  std::deque<Piece> pieces_;  // of their motions
  double along_ = 0;          // the first, in its planned seconds
  Pose pose_;
  double speed_ = 0;
  bool moving_ = false;
  std::optional<Tick> began_;  // the first motion
  std::optional<Tick> serves_until_;
};

}  // namespace mamp::cli
