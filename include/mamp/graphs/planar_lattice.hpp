// The (x, y, heading) lattice of a robot with a footprint on a map.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/planar_parts.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/graphs/robot.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/model/error.hpp"
#include "mamp/model/plan.hpp"

namespace mamp {

/// States are the centres of cells that start at the map's origin. Primitives keep their order.
class PlanarLattice : public Lattice<PlanarState> {
 public:
  /// Keeps no reference to its arguments.
  PlanarLattice(const Map& map, const Robot& robot, const LatticeOptions& options = {})
      : PlanarLattice(detail::planar_parts(map, robot, options), map, robot, options) {}

  /// The robot's own, without its padding.
  [[nodiscard]] const Footprint& footprint() const { return footprint_; }

  /// The side of a lattice cell, in map units.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] double reservation_cell() const { return grid_.cell_size; }
  [[nodiscard]] Tick ticks_per_second() const { return ticks_per_second_; }

  /// The nearest state. Throws if that is off the map, or the robot does not fit there.
  [[nodiscard]] State snap(Pose pose) const {
    const std::string name = fmt::format("({}, {}, {})", pose.x, pose.y, pose.angle);
    if (!detail::is_finite(pose)) throw Error({}, name + " is not three finite numbers");
    State state = snap_position({pose.x, pose.y}, name);
    state.heading =
        detail::nearest_heading(headings_, detail::turn(grid_.origin.angle, pose.angle));
    if (!contains(state)) throw Error({}, name + misfit(state));
    return state;
  }

  /// The states at the nearest position in which the robot fits: a goal with any heading.
  [[nodiscard]] std::vector<State> snap_any_heading(Point point) const {
    const std::string name = fmt::format("({}, {})", point.x, point.y);
    const State state = snap_position(point, name);
    std::vector<State> states = states_at(state.x, state.y);
    if (states.empty()) throw Error({}, name + misfit(state));
    return states;
  }

  /// In map coordinates, with an angle within [-pi, pi].
  [[nodiscard]] Pose pose(const State& state) const {
    if (state.heading < 0 || std::cmp_greater_equal(state.heading, headings_.size())) {
      throw Error("state", fmt::format("has heading {} of {}", state.heading, headings_.size()));
    }
    return on_map(state, {0, 0, headings_[static_cast<std::size_t>(state.heading)]});
  }

  /// The reservation cells under a shape that stands at `at`, for `Problem::block`. At the default
  /// pose, a polygon's corners are map coordinates.
  [[nodiscard]] std::vector<Cell> cells_under(const Footprint& shape, Pose at = {}) const {
    return detail::cells_under(grid_, shape, at);
  }

  /// The map coordinates of a reservation cell's centre.
  [[nodiscard]] std::string cell_name(Cell cell) const {
    const Cell column = cell % grid_.size.width;
    const Cell row = cell / grid_.size.width;
    const Point centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
    return point_name(detail::from_grid(grid_.origin, grid_.cell_size, centre));
  }

  /// What this lattice's cells and ticks mean. Lattices of one problem must agree on it.
  [[nodiscard]] std::string cell_space() const {
    return fmt::format("{} x {} cells of size {:g} from {} at angle {:g}, {} ticks a second",
                       grid_.size.width, grid_.size.height, grid_.cell_size,
                       point_name(detail::point_of(grid_.origin)), grid_.origin.angle + 0.0,
                       ticks_per_second_);
  }

 private:
  friend Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan);

  PlanarLattice(detail::PlanarParts parts, const Map& map, const Robot& robot,
                const LatticeOptions& options)
      : Lattice(detail::lattice_occupancy(map, parts.step, parts.shared), std::move(parts.modes),
                std::move(parts.primitives), parts.shared),
        step_(parts.step),
        grid_(parts.grid),
        ticks_per_second_(options.ticks_per_second),
        footprint_(robot.footprint),
        headings_(std::move(parts.headings)),
        paths_(std::move(parts.paths)) {}

  static std::string point_name(Point point) {
    const auto tidy = [](double value) { return std::round(value * 1e6) / 1e6 + 0.0; };  // no -0
    return fmt::format("({:.13g}, {:.13g})", tidy(point.x), tidy(point.y));
  }

  /// `offset` is in cells from the state's position, with an angle on the lattice.
  [[nodiscard]] Pose on_map(const State& state, Pose offset) const {
    const Point at = detail::from_grid(grid_.origin, step_,
                                       {state.x + 0.5 + offset.x, state.y + 0.5 + offset.y});
    return {at.x, at.y, detail::wrapped(grid_.origin.angle + offset.angle)};
  }

  [[nodiscard]] State snap_position(Point point, const std::string& name) const {
    const Point at = detail::to_grid(grid_.origin, step_, point);
    const double x = std::floor(at.x + detail::touch_depth);
    const double y = std::floor(at.y + detail::touch_depth);
    const Point size{static_cast<double>(occupancy().width()),
                     static_cast<double>(occupancy().height())};
    const bool inside = x >= 0 && x < size.x && y >= 0 && y < size.y;
    if (!inside) {
      throw Error({}, fmt::format("{} is off the map, whose corners are {} and {}", name,
                                  point_name(detail::point_of(grid_.origin)),
                                  point_name(detail::from_grid(grid_.origin, step_, size))));
    }
    return {static_cast<int>(x), static_cast<int>(y)};
  }

  /// The rest of a sentence on why the robot does not fit.
  [[nodiscard]] std::string misfit(const State& state) const {
    if (!occupancy().blocked(state.x, state.y)) {
      for (const Offset offset : modes()[static_cast<std::size_t>(state.heading)].cells) {
        const State under{state.x + offset.x, state.y + offset.y};
        if (!occupancy().blocked(under.x, under.y)) continue;
        return fmt::format(
            " puts the robot's footprint {} at {}",
            occupancy().contains(under.x, under.y) ? "in an obstacle" : "off the map",
            point_name(detail::point_of(pose(under))));
      }
    }
    return " is in an obstacle";
  }

  double step_;
  detail::CellGrid grid_;
  Tick ticks_per_second_;
  Footprint footprint_;
  std::vector<double> headings_;
  std::vector<detail::CurvePath> paths_;  // by primitive
};

/// The very motion whose sweeps the plan reserves.
inline Trajectory trajectory(const PlanarLattice& lattice, const Plan<PlanarLattice>& plan) {
  Trajectory result;
  const auto add = [&](double ticks, Pose pose) {
    result.waypoints.push_back({ticks / static_cast<double>(lattice.ticks_per_second()), pose});
  };
  add(0, lattice.pose(plan.start));
  Tick now = 0;
  for (const Step<PlanarLattice>& step : plan.steps) {
    const auto depart = static_cast<double>(step.depart);
    const auto arrive = static_cast<double>(step.arrive);
    if (step.depart > now) add(depart, lattice.pose(step.motion.from));
    const detail::CurvePath& path = lattice.paths_.at(step.motion.primitive);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      add(std::lerp(depart, arrive, path[i].fraction),
          lattice.on_map(step.motion.from, path[i].pose));
    }
    add(arrive, lattice.pose(step.motion.to));
    now = step.arrive;
  }
  return result;
}

template <>
struct detail::IndexedForm<PlanarLattice> {
  using Type = IndexedLattice<PlanarLattice>;
};

}  // namespace mamp
