// The (x, y, heading) lattice of a robot with a footprint on a map.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/geometry/clearance.hpp"
#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/planar_parts.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/plan.hpp"

namespace mamp {

/// States are the centres of cells that start at the map's origin. Primitive i is the robot's curve
/// i, unless it has an `acceleration`; see `curve`.
class PlanarLattice : public Lattice<PlanarState> {
 public:
  /// Keeps no reference to its arguments.
  PlanarLattice(const Map& map, const Robot& robot, const LatticeOptions& options = {},
                const std::vector<Zone>& zones = {})
      : PlanarLattice(detail::planar_parts(map, robot, options, zones), robot, options, zones) {}

  [[nodiscard]] const std::vector<Zone>& zones() const { return *zones_; }

  /// The robot's own, without its padding.
  [[nodiscard]] const Footprint& footprint() const { return footprint_; }

  /// The side of a lattice cell, in map units.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] double reservation_cell() const { return grid_.cell_size; }
  [[nodiscard]] Tick ticks_per_second() const { return ticks_per_second_; }

  /// The robot's own.
  [[nodiscard]] std::optional<double> acceleration() const { return acceleration_; }

  /// The curve that a primitive follows: a place in the robot's own, then in their reversed copies,
  /// then in any straights that its acceleration adds. Zones and acceleration make several
  /// primitives of one curve.
  [[nodiscard]] std::size_t curve(std::size_t primitive) const {
    return rides_.at(primitive).track;
  }

  /// In map units a second. Always 0 for a robot that stops at once.
  [[nodiscard]] double speed(const State& state) const {
    const std::vector<double>& speeds = speeds_[heading_of(state)];
    if (state.gear < 0 || std::cmp_greater_equal(state.gear, speeds.size())) {
      throw Error("state", fmt::format("has gear {} of {}", state.gear, speeds.size()));
    }
    return speeds[static_cast<std::size_t>(state.gear)];
  }

  /// The robot may brake to a halt anywhere on its path.
  [[nodiscard]] static State halted(const State& state) {
    return {state.x, state.y, state.heading};
  }

  /// The states at rest that fit at a position: the goal set for "any heading".
  [[nodiscard]] std::vector<State> states_at(int x, int y, int /*z*/ = 0) const {
    std::vector<State> states;
    for (State state{x, y}; std::cmp_less(state.heading, headings_.size()); ++state.heading) {
      if (contains(state)) states.push_back(state);
    }
    return states;
  }

  /// The nearest state at rest. Throws if that is off the map, or the robot does not fit there.
  [[nodiscard]] State snap(Pose pose) const {
    const std::string name = fmt::format("({}, {}, {})", pose.x, pose.y, pose.angle);
    if (!detail::is_finite(pose)) throw Error({}, name + " is not three finite numbers");
    if (!is_inside(detail::point_of(pose))) throw Error({}, name + off_the_map());
    const State state = nearest(pose);
    if (!contains(state)) throw Error({}, name + moved(pose, state, true) + misfit(state));
    return state;
  }

  /// The states at the nearest position in which the robot fits: a goal with any heading.
  [[nodiscard]] std::vector<State> snap_any_heading(Point point) const {
    const std::string name = fmt::format("({}, {})", point.x, point.y);
    if (!is_inside(point)) throw Error({}, name + off_the_map());
    const State state = cell_at(point);
    std::vector<State> states = states_at(state.x, state.y);
    if (!states.empty()) return states;
    throw Error({}, name + moved({point.x, point.y}, state, false) + misfit(state));
  }

  /// As `snap`, but a pose that is itself clear on `map`, the lattice's own, and only snaps into an
  /// obstacle takes the nearest state that fits: at most three steps away, and not behind a wall.
  [[nodiscard]] State nearest_fit(const Map& map, Pose pose) const {
    if (!is_clear(map, pose)) return snap(pose);
    const State snapped = nearest(pose);
    if (contains(snapped)) return snapped;
    // The heading on the angle's other side will do too, unless that is nearly a whole one away.
    const double most_turn = 0.75 * detail::full_turn / static_cast<double>(headings_.size());
    const auto turning = [&](const State& state) {
      const double angle = std::abs(detail::turn(pose.angle, this->pose(state).angle));
      const bool allowed = state.heading == snapped.heading || angle < most_turn;
      return allowed ? angle * footprint_.radius() : std::numeric_limits<double>::infinity();
    };
    const std::optional<State> found = fit_near(map, detail::point_of(pose), turning);
    return found ? *found : snap(pose);
  }

  /// Likewise for `snap_any_heading`. The point is clear if it is so at one of the headings.
  [[nodiscard]] std::vector<State> nearest_fit_any_heading(const Map& map, Point point) const {
    const auto clear_at = [&](double angle) {
      return is_clear(map, {point.x, point.y, grid_.origin.angle + angle});
    };
    if (std::none_of(headings_.begin(), headings_.end(), clear_at)) return snap_any_heading(point);
    State at = cell_at(point);
    if (states_at(at.x, at.y).empty()) {
      const std::optional<State> found = fit_near(map, point, [](const State&) { return 0.0; });
      if (!found) return snap_any_heading(point);
      at = *found;
    }
    return states_at(at.x, at.y);
  }

  /// In map coordinates, with an angle within [-pi, pi].
  [[nodiscard]] Pose pose(const State& state) const {
    return on_map(state, {0, 0, headings_[heading_of(state)]});
  }

  /// The reservation cells under a shape that stands at `at`, for `Problem::block`. At the default
  /// pose, a polygon's corners are map coordinates.
  [[nodiscard]] std::vector<Cell> cells_under(const Footprint& shape, Pose at = {}) const {
    return detail::cells_under(grid_, shape, at);
  }

  /// The map coordinates of a reservation cell's centre.
  [[nodiscard]] std::string cell_name(Cell cell) const { return detail::name_on(grid_, cell); }

  /// What this lattice's cells and ticks mean. Lattices of one problem must agree on it.
  [[nodiscard]] std::string cell_space() const {
    return detail::space_of(grid_, ticks_per_second_);
  }

 private:
  friend Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan);

  PlanarLattice(detail::PlanarParts parts, const Robot& robot, const LatticeOptions& options,
                const std::vector<Zone>& zones)
      : Lattice(std::move(parts.occupancy), std::move(parts.modes), std::move(parts.primitives),
                parts.shared, std::move(parts.traits)),
        step_(parts.step),
        grid_(parts.grid),
        ticks_per_second_(options.ticks_per_second),
        footprint_(robot.footprint),
        padding_(robot.padding),
        acceleration_(robot.acceleration),
        headings_(std::move(parts.headings)),
        speeds_(std::move(parts.speeds)),
        tracks_(std::move(parts.tracks)),
        rides_(std::move(parts.rides)),
        kept_out_(std::move(parts.kept_out)),
        zones_(std::make_shared<const std::vector<Zone>>(zones)) {}

  [[nodiscard]] std::size_t heading_of(const State& state) const {
    if (state.heading < 0 || std::cmp_greater_equal(state.heading, headings_.size())) {
      throw Error("state", fmt::format("has heading {} of {}", state.heading, headings_.size()));
    }
    return static_cast<std::size_t>(state.heading);
  }

  [[nodiscard]] bool is_clear(const Map& map, Pose pose) const {
    return detail::stands_clear(map, footprint_, padding_, pose) &&
           (!kept_out_ || detail::stands_clear(*kept_out_, footprint_, padding_, pose));
  }

  /// `offset` is in cells from the state's position, with an angle on the lattice.
  [[nodiscard]] Pose on_map(const State& state, Pose offset) const {
    const Point at = detail::from_grid(grid_.origin, step_,
                                       {state.x + 0.5 + offset.x, state.y + 0.5 + offset.y});
    return {at.x, at.y, detail::wrapped(grid_.origin.angle + offset.angle)};
  }

  /// Column and row, as doubles because the point may be anywhere.
  [[nodiscard]] Point floored(Point point) const {
    const Point at = detail::to_grid(grid_.origin, step_, point);
    return {std::floor(at.x + detail::touch_depth), std::floor(at.y + detail::touch_depth)};
  }

  [[nodiscard]] bool is_inside(Point point) const {
    const Point at = floored(point);
    return at.x >= 0 && at.x < occupancy().width() && at.y >= 0 && at.y < occupancy().height();
  }

  /// For a point on the map. The state need not fit.
  [[nodiscard]] State cell_at(Point point) const {
    const Point at = floored(point);
    return {static_cast<int>(at.x), static_cast<int>(at.y)};
  }

  [[nodiscard]] State nearest(Pose pose) const {
    State state = cell_at(detail::point_of(pose));
    state.heading =
        detail::nearest_heading(headings_, detail::turn(grid_.origin.angle, pose.angle));
    return state;
  }

  /// The state that fits with the least way from `point` plus `turning(state)`, if that is finite.
  template <class Turning>
  [[nodiscard]] std::optional<State> fit_near(const Map& map, Point point, Turning turning) const {
    constexpr int reach = 3;  // steps: resampling, snapping and rounding the heading cost one each
    const State centre = cell_at(point);
    std::optional<State> best;
    double least = std::numeric_limits<double>::infinity();
    for (int y = centre.y - reach; y <= centre.y + reach; ++y) {
      for (int x = centre.x - reach; x <= centre.x + reach; ++x) {
        const Point there = detail::point_of(pose({x, y}));
        const double way = std::hypot(there.x - point.x, there.y - point.y);
        if (way >= least || way > reach * step_ || occupancy().blocked(x, y)) continue;
        for (const State& state : states_at(x, y)) {
          const double effort = way + turning(state);
          if (effort >= least || !detail::in_sight(map, point, there)) continue;
          least = effort;
          best = state;
        }
      }
    }
    return best;
  }

  [[nodiscard]] std::string off_the_map() const {
    const Point size{static_cast<double>(occupancy().width()),
                     static_cast<double>(occupancy().height())};
    return fmt::format(" is off the map, whose corners are {} and {}",
                       detail::point_name(detail::point_of(grid_.origin)),
                       detail::point_name(detail::from_grid(grid_.origin, step_, size)));
  }

  /// The part of a sentence that names the snapped pose, if that is not the given one.
  [[nodiscard]] std::string moved(Pose given, const State& state, bool with_angle) const {
    const Pose snapped = pose(state);
    std::string name = detail::point_name(detail::point_of(snapped));
    const bool turned =
        with_angle && std::abs(detail::turn(given.angle, snapped.angle)) > detail::angle_noise;
    if (!turned && name == detail::point_name(detail::point_of(given))) return {};
    if (with_angle) name.insert(name.size() - 1, fmt::format(", {:.5g}", snapped.angle + 0.0));
    return " snaps to " + name + ", which";
  }

  /// The rest of a sentence on why the robot does not fit.
  [[nodiscard]] std::string misfit(const State& state) const {
    if (!occupancy().blocked(state.x, state.y)) {
      for (const Offset offset : modes()[static_cast<std::size_t>(state.heading)].cells) {
        const State under{state.x + offset.x, state.y + offset.y};
        if (!occupancy().blocked(under.x, under.y)) continue;
        return fmt::format(" puts the robot's footprint {} at {}", why_blocked(under),
                           detail::point_name(detail::point_of(pose(under))));
      }
    }
    return fmt::format(" is {}", why_blocked(state));
  }

  [[nodiscard]] const char* why_blocked(const State& at) const {
    if (!occupancy().contains(at.x, at.y)) return "off the map";
    const bool kept_out = kept_out_ && kept_out_->occupancy.blocked(at.x, at.y);
    return kept_out ? "in a keep-out zone" : "in an obstacle";
  }

  double step_;
  detail::CellGrid grid_;
  Tick ticks_per_second_;
  Footprint footprint_;
  double padding_;
  std::optional<double> acceleration_;
  std::vector<double> headings_;
  std::vector<std::vector<double>> speeds_;  // by heading and gear
  std::vector<detail::Track> tracks_;
  std::vector<detail::Ride> rides_;  // by primitive
  std::optional<Map> kept_out_;
  std::shared_ptr<const std::vector<Zone>> zones_;
};

/// The very motion whose sweeps the plan reserves.
inline Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan) {
  return detail::follow(lattice, plan, [&](const PlanarLattice::Motion& motion) {
    const detail::Ride& ride = lattice.rides_.at(motion.primitive);
    detail::CurvePath path = detail::paced(lattice.tracks_[ride.track].path, ride.schedule);
    for (detail::Knot& knot : path) knot.pose = lattice.on_map(motion.from, knot.pose);
    return path;
  });
}

template <>
struct detail::IndexedForm<PlanarLattice> {
  using Type = IndexedLattice<PlanarLattice>;
};

}  // namespace mamp
