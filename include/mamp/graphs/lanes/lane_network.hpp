// One robot's states and timed motions on a roadmap. Their cells are worked out only when asked
// for, as a search of a large roadmap looks at few.
//
// A state is a place and a gear. Gear 0 is rest. With an acceleration there is a ladder of speeds
// ahead, and if the robot can reverse, the same again backwards.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/braking_rides.hpp"
#include "mamp/graphs/driving/discomfort.hpp"
#include "mamp/graphs/lanes/lane_layout.hpp"
#include "mamp/graphs/planar_parts.hpp"

namespace mamp::detail {

class LaneNetwork {
 public:
  using Id = LaneLayout::Id;

  struct Motion {
    Id from = 0;  ///< states
    Id to = 0;
    Id link = 0;
    Tick duration = 0;
    Tick discomfort = 0;
  };

  /// The arguments must have been checked.
  LaneNetwork(const Map& map, Roadmap roadmap, Robot robot, const LatticeOptions& options,
              std::vector<Zone> zones)
      : roadmap_(std::move(roadmap)),
        robot_(std::move(robot)),
        zones_(std::move(zones)),
        driver_{robot_, 1, options.ticks_per_second, {}},
        grid_(grid_for(map, robot_, options)),
        body_(robot_.footprint, robot_.padding, grid_.origin, grid_.cell_size),
        layout_(roadmap_, driver_, Surroundings(map, zones_, robot_, grid_.cell_size),
                grid_.cell_size) {
    if (robot_.acceleration) add_rungs();
    gears_ = static_cast<Id>(1 + rungs_.size() * (robot_.reverse ? 2 : 1));
    check_size(layout_.places().size() * gears_);
    motions_.reserve(layout_.links().size());
    for (Id link = 0; link < layout_.links().size(); ++link) add_motions(link);
    index_motions();
  }

  LaneNetwork(const LaneNetwork&) = delete;
  LaneNetwork& operator=(const LaneNetwork&) = delete;

  [[nodiscard]] const Roadmap& roadmap() const { return roadmap_; }
  [[nodiscard]] const Robot& robot() const { return robot_; }
  [[nodiscard]] const std::vector<Zone>& zones() const { return zones_; }
  [[nodiscard]] const CellGrid& grid() const { return grid_; }
  [[nodiscard]] const LaneLayout& layout() const { return layout_; }
  [[nodiscard]] Tick ticks_per_second() const { return driver_.ticks_per_second; }
  [[nodiscard]] const std::vector<Motion>& motions() const { return motions_; }

  /// A state is its place times this, plus its gear.
  [[nodiscard]] Id gears() const { return gears_; }
  [[nodiscard]] std::size_t state_count() const { return layout_.places().size() * gears_; }
  [[nodiscard]] const LaneLayout::Place& place(Id state) const {
    return layout_.places()[state / gears_];
  }

  [[nodiscard]] double speed(Id state) const {
    return state % gears_ == 0 ? 0 : rungs_[(state % gears_ - 1) % rungs_.size()];
  }

  /// Motions, by their numbers.
  [[nodiscard]] std::span<const Id> leaving(Id state) const { return leaving_.of(state); }
  [[nodiscard]] std::span<const Id> entering(Id state) const { return entering_.of(state); }

  /// In cells: no motion holds a cell that is further from where it begins.
  [[nodiscard]] double reach() const {
    return body_.reach() + layout_.piece() / grid_.cell_size * 2.5 + 2;
  }

  [[nodiscard]] std::vector<Cell> cells(Id state) const {
    return map_covered<Cell>(state, state, [](Cell cell, Span /*along*/) { return cell; });
  }

  /// Sorted by cell.
  [[nodiscard]] std::vector<Sweep> sweeps(const Motion& motion) const {
    const bool steady = is_steady(motion.link);
    const Schedule times = schedule(motion);
    return map_covered<Sweep>(motion.from, motion.to, [&](Cell cell, Span along) {
      if (!steady) along = {time_at(times, along.low), time_at(times, along.high)};
      const OffsetSweep ticks = Covered{{}, along}.sweep(motion.duration);
      return Sweep{cell, ticks.begin, ticks.end};
    });
  }

  /// In map coordinates, with fractions of its duration.
  [[nodiscard]] CurvePath path(const Motion& motion) const {
    return paced(track(motion.link).path, schedule(motion));
  }

 private:
  static constexpr std::size_t most_motions = std::size_t{1} << 26;  // and states
  static constexpr std::int64_t most_cells = std::int64_t{1} << 56;
  static constexpr std::size_t most_limits = 8;        // each gets a rung of its own
  static constexpr Id widest_shift = 4 + most_limits;  // in rungs, over one piece

  /// Numbers, grouped by state.
  struct Lists {
    std::vector<Id> ends;
    std::vector<Id> numbers;

    [[nodiscard]] std::span<const Id> of(Id state) const {
      return {numbers.data() + (state == 0 ? 0 : ends[state - 1]), numbers.data() + ends[state]};
    }
  };

  static CellGrid grid_for(const Map& map, const Robot& robot, const LatticeOptions& options) {
    const double size = options.reservation_cell > 0 ? options.reservation_cell : lane_cell(robot);
    check_body(robot, Body(robot.footprint, robot.padding, size), size);
    if (robot.acceleration) BrakingRides::check({robot, 1, options.ticks_per_second, {}});
    return {map.origin, size, covering_grid(map, size, most_cells)};
  }

  static void check_size(std::size_t count) {
    if (count <= most_motions) return;
    throw Error("roadmap",
                fmt::format("needs more than {} states or motions for this robot", most_motions));
  }

  /// Full acceleration over half a piece leads from each rung to the next. The top speed and the
  /// limits are rungs too.
  void add_rungs() {
    std::vector<double> limits;
    for (const LaneLayout::Link& link : layout_.links()) limits.push_back(link.limit);
    std::sort(limits.rbegin(), limits.rend());
    limits.erase(std::unique(limits.begin(), limits.end()), limits.end());
    for (std::size_t i = 0; i < std::min(limits.size(), most_limits); ++i) {
      rungs_.push_back(limits[i * limits.size() / std::min(limits.size(), most_limits)]);
    }
    const double gain = robot_.acceleration.value_or(0) * layout_.piece();
    check_size(static_cast<std::size_t>(std::min(robot_.speed * robot_.speed / gain, 1e18)));
    for (int rung = 1; gain * rung < robot_.speed * robot_.speed; ++rung) {
      rungs_.push_back(std::sqrt(gain * rung));
    }
    std::sort(rungs_.begin(), rungs_.end());
    // They are apart, so that a speed in a plan file names one.
    rungs_.erase(
        std::unique(rungs_.begin(), rungs_.end(), [](double a, double b) { return b < a * 1.001; }),
        rungs_.end());
  }

  [[nodiscard]] Track track(Id number) const {
    const LaneLayout::Link& link = layout_.links()[number];
    const Pose from = layout_.places()[link.from].pose;
    const Pose to = layout_.places()[link.to].pose;
    return {.path = {{0, from}, {1, {to.x, to.y, from.angle + turn(from.angle, to.angle)}}}};
  }

  [[nodiscard]] bool is_steady(Id link) const {
    return !robot_.acceleration || layout_.links()[link].lane == LaneLayout::none;
  }

  [[nodiscard]] Schedule schedule(const Motion& motion) const {
    if (is_steady(motion.link)) return {{}, {1, 1}};
    return SpeedProfile(driver_, track(motion.link), layout_.links()[motion.link].limit)
        .between(speed(motion.from), speed(motion.to))
        .schedule;
  }

  void add_motions(Id number) {
    const LaneLayout::Link& link = layout_.links()[number];
    const auto add = [&](Id from, Id to, double seconds) {
      const Tick duration =
          checked_duration(whole_ticks(seconds, driver_.ticks_per_second), number);
      const Tick discomfort =
          link.backwards ? discomfort_of(driver_, track(number), {.duration = duration}) : 0;
      motions_.push_back(
          {link.from * gears_ + from, link.to * gears_ + to, number, duration, discomfort});
      check_size(motions_.size());
    };
    if (is_steady(number)) {
      const Pose from = layout_.places()[link.from].pose;
      const Pose to = layout_.places()[link.to].pose;
      return add(0, 0,
                 std::max(norm(point_of(to) - point_of(from)) / link.limit,
                          std::abs(turn(from.angle, to.angle)) / robot_.turn_rate));
    }
    const Track curve = track(number);
    const SpeedProfile profile(driver_, curve, link.limit);
    const auto rungs = static_cast<Id>(rungs_.size());
    const auto gear = [&](Id rung) { return rung > 0 && link.backwards ? rung + rungs : rung; };
    for (Id from = 0; from <= rungs; ++from) {
      for (Id to = from - std::min(from, widest_shift); to <= std::min(from + widest_shift, rungs);
           ++to) {
        if (!profile.allows(speed(from), speed(to))) continue;
        add(gear(from), gear(to), profile.between(speed(from), speed(to)).seconds);
      }
    }
  }

  void index_motions() {
    for (const auto& [lists, end] :
         {std::pair{&leaving_, &Motion::from}, std::pair{&entering_, &Motion::to}}) {
      lists->ends.assign(state_count(), 0);
      for (const Motion& motion : motions_) ++lists->ends[motion.*end];
      std::exclusive_scan(lists->ends.begin(), lists->ends.end(), lists->ends.begin(), Id{0});
      lists->numbers.resize(motions_.size());
      for (Id number = 0; number < motions_.size(); ++number) {
        lists->numbers[lists->ends[motions_[number].*end]++] = number;
      }
    }
  }

  /// `make(cell, part of the way)` for each cell that is swept between two states.
  template <class Made, class Make>
  [[nodiscard]] std::vector<Made> map_covered(Id from, Id to, Make make) const {
    const auto [width, height] = grid_.size;
    const std::vector<Covered> covered = body_.covered(place(from).pose, place(to).pose);
    std::vector<Made> made;
    made.reserve(covered.size());
    for (const auto& [cell, along] : covered) {
      if (cell.x >= 0 && cell.x < width && cell.y >= 0 && cell.y < height) {
        made.push_back(make(Cell{cell.y} * width + cell.x, along));
      }
    }
    return made;
  }

  Roadmap roadmap_;
  Robot robot_;
  std::vector<Zone> zones_;
  Driver driver_;
  CellGrid grid_;
  PlacedBody body_;
  LaneLayout layout_;
  std::vector<double> rungs_;  // rising
  Id gears_ = 1;
  std::vector<Motion> motions_;
  Lists leaving_;
  Lists entering_;
};

}  // namespace mamp::detail
