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
#include "mamp/graphs/lanes/speed_ladder.hpp"
#include "mamp/graphs/planar/parts.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

struct LaneMotion {
  LaneLayout::Id from = 0;  ///< states
  LaneLayout::Id to = 0;
  LaneLayout::Id link = 0;
  Tick duration = 0;
  Tick discomfort = 0;
};

class LaneNetwork {
 public:
  using Id = LaneLayout::Id;
  using Motion = LaneMotion;

  /// The arguments must have been checked.
  MAMP_LAZY LaneNetwork(const Map& map, Roadmap roadmap, Robot robot, const LatticeOptions& options,
                        std::vector<Zone> zones)
      : roadmap_(std::move(roadmap)),
        robot_(std::move(robot)),
        zones_(std::move(zones)),
        driver_{robot_, 1, options.ticks_per_second, {}},
        grid_(grid_for(map, robot_, options)),
        body_(robot_.footprint, robot_.padding, grid_.origin, grid_.cell_size),
        layout_(roadmap_, driver_, Surroundings<>(map, zones_, robot_, grid_.cell_size),
                grid_.cell_size),
        ladder_(layout_, robot_),
        gears_(1 + ladder_.size() * (robot_.reverse ? 2 : 1)) {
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
    return state % gears_ == 0 ? 0 : ladder_.speed((state % gears_ - 1) % ladder_.size() + 1);
  }

  /// Motions, by their numbers.
  [[nodiscard]] std::span<const Id> leaving(Id state) const { return leaving_.of(state); }
  [[nodiscard]] std::span<const Id> entering(Id state) const { return entering_.of(state); }

  /// Which of the links that leave its place a motion takes. No change elsewhere alters that.
  [[nodiscard]] Id choice(const Motion& motion) const {
    Id before = 0;
    Id last = motion.link;
    for (const Id number : leaving(motion.from - motion.from % gears_)) {  // all lead from rest
      const Id link = motions_[number].link;
      if (link < motion.link && std::exchange(last, link) != link) ++before;
    }
    return before;
  }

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
  MAMP_LAZY [[nodiscard]] CurvePath path(const Motion& motion) const {
    return paced(track(motion.link).path, schedule(motion));
  }

 private:
  static constexpr std::size_t most_motions = std::size_t{1} << 26;  // and states
  static constexpr std::int64_t most_cells = std::int64_t{1} << 56;

  /// Numbers, grouped by state.
  struct Lists {
    std::vector<Id> ends;
    std::vector<Id> numbers;

    [[nodiscard]] std::span<const Id> of(Id state) const {
      return {numbers.data() + (state == 0 ? 0 : ends[state - 1]), numbers.data() + ends[state]};
    }
  };

  MAMP_LAZY static CellGrid grid_for(const Map& map, const Robot& robot,
                                     const LatticeOptions& options) {
    const double size = options.reservation_cell > 0 ? options.reservation_cell : lane_cell(robot);
    check_body(robot, Body(robot.footprint, robot.padding, size), size);
    if (robot.acceleration) BrakingRides<>::check({robot, 1, options.ticks_per_second, {}});
    return {map.origin, size, covering_grid(map, size, most_cells)};
  }

  MAMP_LAZY static void check_size(std::size_t count) {
    if (count <= most_motions) return;
    throw Error("roadmap",
                fmt::format("needs more than {} states or motions for this robot", most_motions));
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

  MAMP_LAZY void add_motions(Id number) {
    const LaneLayout::Link& link = layout_.links()[number];
    const auto add = [&](Id from, Id to, double seconds) {
      const double ticks = whole_ticks(seconds, driver_.ticks_per_second);
      if (ticks > static_cast<double>(max_tick)) {
        throw Error("roadmap", fmt::format("a motion would last more than {} ticks; check speed, "
                                           "turn_rate, ticks_per_second and any zones",
                                           max_tick));
      }
      const auto duration = static_cast<Tick>(ticks);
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
    const Id rungs = ladder_.size();
    const auto gear = [&](Id rung) { return rung > 0 && link.backwards ? rung + rungs : rung; };
    ladder_.for_each_shift(link, [&](Id from, Id to) {
      if (!profile.allows(speed(from), speed(to))) return;
      add(gear(from), gear(to), profile.between(speed(from), speed(to)).seconds);
    });
  }

  MAMP_LAZY void index_motions() {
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
  SpeedLadder<> ladder_;
  Id gears_;
  std::vector<Motion> motions_;
  Lists leaving_;
  Lists entering_;
};

}  // namespace mamp::detail
