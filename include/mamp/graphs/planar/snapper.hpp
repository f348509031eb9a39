// From poses on the map to a planar lattice's states, or to the reason that there is none.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/geometry/clearance.hpp"
#include "mamp/graphs/planar/model.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// PlanarLattice says what each function does.
template <class LatticeType>
class Snapper {
 public:
  using State = PlanarState;

  Snapper(const LatticeType& lattice, const PlanarModel& model)
      : lattice_(lattice), model_(model) {}

  [[nodiscard]] State snap(Pose pose) const {
    const std::string name = fmt::format("({}, {}, {})", pose.x, pose.y, pose.angle);
    if (!is_finite(pose)) throw Error({}, name + " is not three finite numbers");
    if (!is_inside(point_of(pose))) throw Error({}, name + off_the_map());
    const State state = nearest(pose);
    if (!lattice_.contains(state)) throw Error({}, name + moved(pose, state, true) + misfit(state));
    return state;
  }

  [[nodiscard]] std::vector<State> snap_any_heading(Point point) const {
    const std::string name = fmt::format("({}, {})", point.x, point.y);
    if (!is_inside(point)) throw Error({}, name + off_the_map());
    const State state = cell_at(point);
    std::vector<State> states = lattice_.states_at(state.x, state.y);
    if (!states.empty()) return states;
    throw Error({}, name + moved({point.x, point.y}, state, false) + misfit(state));
  }

  [[nodiscard]] State nearest_fit(const Map& map, Pose pose) const {
    if (!is_clear(map, pose)) return snap(pose);
    const State snapped = nearest(pose);
    if (lattice_.contains(snapped)) return snapped;
    // The heading on the angle's other side will do too, unless that is nearly a whole one away.
    const double most_turn = 0.75 * full_turn / static_cast<double>(model_.headings.size());
    const auto turning = [&](const State& state) {
      const double angle = std::abs(turn(pose.angle, lattice_.pose(state).angle));
      const bool allowed = state.heading == snapped.heading || angle < most_turn;
      return allowed ? angle * model_.footprint.radius() : std::numeric_limits<double>::infinity();
    };
    const std::optional<State> found = fit_near(map, point_of(pose), turning);
    return found ? *found : snap(pose);
  }

  [[nodiscard]] std::vector<State> nearest_fit_any_heading(const Map& map, Point point) const {
    const auto clear_at = [&](double angle) {
      return is_clear(map, {point.x, point.y, model_.grid.origin.angle + angle});
    };
    if (std::none_of(model_.headings.begin(), model_.headings.end(), clear_at))
      return snap_any_heading(point);
    State at = cell_at(point);
    if (lattice_.states_at(at.x, at.y).empty()) {
      const std::optional<State> found = fit_near(map, point, [](const State&) { return 0.0; });
      if (!found) return snap_any_heading(point);
      at = *found;
    }
    return lattice_.states_at(at.x, at.y);
  }

 private:
  [[nodiscard]] bool is_clear(const Map& map, Pose pose) const {
    return stands_clear(map, model_.footprint, model_.padding, pose) &&
           (!model_.kept_out ||
            stands_clear(*model_.kept_out, model_.footprint, model_.padding, pose));
  }

  /// Column and row, as doubles because the point may be anywhere.
  [[nodiscard]] Point floored(Point point) const {
    const Point at = to_grid(model_.grid.origin, model_.step, point);
    return {std::floor(at.x + touch_depth), std::floor(at.y + touch_depth)};
  }

  [[nodiscard]] bool is_inside(Point point) const {
    const Point at = floored(point);
    return at.x >= 0 && at.x < lattice_.occupancy().width() && at.y >= 0 &&
           at.y < lattice_.occupancy().height();
  }

  /// For a point on the map. The state need not fit.
  [[nodiscard]] State cell_at(Point point) const {
    const Point at = floored(point);
    return {static_cast<int>(at.x), static_cast<int>(at.y)};
  }

  [[nodiscard]] State nearest(Pose pose) const {
    State state = cell_at(point_of(pose));
    state.heading = nearest_heading(model_.headings, turn(model_.grid.origin.angle, pose.angle));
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
        const Point there = point_of(lattice_.pose({x, y}));
        const double way = std::hypot(there.x - point.x, there.y - point.y);
        if (way >= least || way > reach * model_.step || lattice_.occupancy().blocked(x, y))
          continue;
        for (const State& state : lattice_.states_at(x, y)) {
          const double effort = way + turning(state);
          if (effort >= least || !in_sight(map, point, there)) continue;
          least = effort;
          best = state;
        }
      }
    }
    return best;
  }

  [[nodiscard]] std::string off_the_map() const {
    const Point size{static_cast<double>(lattice_.occupancy().width()),
                     static_cast<double>(lattice_.occupancy().height())};
    return fmt::format(" is off the map, whose corners are {} and {}",
                       point_name(point_of(model_.grid.origin)),
                       point_name(from_grid(model_.grid.origin, model_.step, size)));
  }

  /// The part of a sentence that names the snapped pose, if that is not the given one.
  [[nodiscard]] std::string moved(Pose given, const State& state, bool with_angle) const {
    const Pose snapped = lattice_.pose(state);
    std::string name = point_name(point_of(snapped));
    const bool turned = with_angle && std::abs(turn(given.angle, snapped.angle)) > angle_noise;
    if (!turned && name == point_name(point_of(given))) return {};
    if (with_angle) name.insert(name.size() - 1, fmt::format(", {:.5g}", snapped.angle + 0.0));
    return " snaps to " + name + ", which";
  }

  /// The rest of a sentence on why the robot does not fit.
  [[nodiscard]] std::string misfit(const State& state) const {
    if (!lattice_.occupancy().blocked(state.x, state.y)) {
      for (const Offset offset : lattice_.modes()[static_cast<std::size_t>(state.heading)].cells) {
        const State under{state.x + offset.x, state.y + offset.y};
        if (!lattice_.occupancy().blocked(under.x, under.y)) continue;
        return fmt::format(" puts the robot's footprint {} at {}", why_blocked(under),
                           point_name(point_of(lattice_.pose(under))));
      }
    }
    return fmt::format(" is {}", why_blocked(state));
  }

  [[nodiscard]] const char* why_blocked(const State& at) const {
    if (!lattice_.occupancy().contains(at.x, at.y)) return "off the map";
    const bool kept_out = model_.kept_out && model_.kept_out->occupancy.blocked(at.x, at.y);
    return kept_out ? "in a keep-out zone" : "in an obstacle";
  }

  const LatticeType& lattice_;
  const PlanarModel& model_;
};

}  // namespace mamp::detail
