// The speeds that a robot with bounded acceleration can have at a lattice state.
//
// At each heading it has a few courses, such as ahead and back, and on each course a ladder of
// speeds. A rung is what full acceleration reaches on a straight from the one below, so that a ramp
// loses no time. Gear 0 is rest, and the rungs of a heading's ladders are its gears from 1 on.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/driving/speed_profile.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

inline bool moves(const Track& track) { return length_of(track.path) > 0; }

MAMP_LAZY class Gearbox {
 public:
  struct Gear {
    int number = 0;
    double speed = 0;
  };

  /// Appends to `tracks` the straights that the robot lacks: long ones for a long ramp or a quick
  /// cruise, and the shortest, with which it can stop anywhere on a line.
  Gearbox(const Driver& driver, std::size_t headings, std::vector<Track>& tracks)
      : driver_(driver), courses_(headings), speeds_(headings, {0.0}) {
    for (const bool straights : {true, false}) {
      for (const Track& track : tracks) {
        if (moves(track) && is_plain(track) == straights) add_ends(track);
      }
    }
    for (std::size_t heading = 0; heading < headings; ++heading) {
      for (Course& course : courses_[heading]) {
        for (const double speed : ladder(course, tracks)) {
          course.gears.push_back({static_cast<int>(speeds_[heading].size()), speed});
          speeds_[heading].push_back(speed);
        }
      }
    }
  }

  /// By heading and gear.
  [[nodiscard]] const std::vector<std::vector<double>>& speeds() const { return speeds_; }

  /// Those in which a track may begin, from rest upwards.
  [[nodiscard]] const std::vector<Gear>& at_start(const Track& track) const {
    return nearest(of(courses_, track.start_heading), step_to(track.path, 1)).gears;
  }

  [[nodiscard]] const std::vector<Gear>& at_end(const Track& track) const {
    return nearest(of(courses_, track.end_heading), last_step(track)).gears;
  }

 private:
  static constexpr double longest_ramp = 4096;      // cells
  static constexpr double lengthening = 8;          // from one straight to the next longer
  static constexpr double least_cruise_ticks = 50;  // a briefer straight loses too much to rounding
  static constexpr double apart = 1.001;  // rungs are, so that a speed in a plan file names one
  static constexpr double near_for_bends = 0.75;
  static constexpr double slowest_for_bends = 0.125;  // of the top speed

  struct Course {
    Point travel;
    std::vector<Track> straights{};
    std::vector<double> end_speeds{};  // the highest of each track that begins or ends on it
    double shortest = 0;               // of those tracks, in cells
    std::vector<Gear> gears{Gear{}};
  };

  static bool is_plain(const Track& track) {
    return track.path.size() == 2 && track.start_heading == track.end_heading;
  }

  static Point last_step(const Track& track) { return step_to(track.path, track.path.size() - 1); }

  template <class Lists>
  static auto of(Lists& lists, int heading) -> decltype(lists[0]) {
    return lists[static_cast<std::size_t>(heading)];
  }

  template <class Courses>
  static auto nearest(Courses& courses, Point travel) -> decltype(courses[0]) {
    return *std::min_element(courses.begin(), courses.end(), [&](const auto& a, const auto& b) {
      return angle_between(a.travel, travel) < angle_between(b.travel, travel);
    });
  }

  /// Two ends on one course are at most the sharpest kink apart.
  Course& join(int heading, Point travel, double speed, double length) {
    std::vector<Course>& courses = of(courses_, heading);
    if (courses.empty() ||
        angle_between(nearest(courses, travel).travel, travel) > sharpest_kink / 2) {
      courses.push_back({.travel = travel, .shortest = length});
    }
    Course& course = nearest(courses, travel);
    course.end_speeds.push_back(speed);
    course.shortest = std::min(course.shortest, length);
    return course;
  }

  void add_ends(const Track& track) {
    const SpeedProfile profile(driver_, track, driver_.robot.speed);
    const double length = length_of(track.path);
    join(track.start_heading, step_to(track.path, 1), profile.most_at_start(), length);
    Course& course = join(track.end_heading, last_step(track), profile.most_at_end(), length);
    if (is_plain(track)) course.straights.push_back(track);
  }

  /// Rising. Besides the ramp, it has each zone's limit, and a speed for each bend to be taken at.
  std::vector<double> ladder(Course& course, std::vector<Track>& tracks) const {
    std::sort(course.end_speeds.begin(), course.end_speeds.end());
    const double top = course.end_speeds.back();
    std::vector<double> speeds = ramp(course, top, tracks);
    const auto add = [&](double speed, double close_enough) {
      const auto above = std::upper_bound(speeds.begin(), speeds.end(), speed * (1 + 1e-10));
      if (above != speeds.begin() && above[-1] >= speed * close_enough) return;
      speeds.insert(above, above == speeds.end() ? speed : std::min(speed, *above / apart));
    };
    for (const double limit : driver_.limits) add(std::min(limit, top), 0.99);
    for (const double speed : course.end_speeds) {
      if (speed >= top * slowest_for_bends) add(speed, near_for_bends);
    }
    if (!course.straights.empty()) add_end_straights(course, top, tracks);
    return speeds;
  }

  std::vector<double> ramp(Course& course, double top, std::vector<Track>& tracks) const {
    const double gain =
        2 * driver_.robot.acceleration.value_or(0) * driver_.step;  // speed², a cell
    const double cells = top * top / gain;
    if (cells > longest_ramp) {
      throw Error("acceleration",
                  fmt::format("takes {:.0f} lattice cells to reach the speed, and the limit is {}; "
                              "check its units, or use a coarser resolution",
                              cells, longest_ramp));
    }
    std::vector<double> speeds;
    for (double behind = 0; behind * apart * apart < cells;) {
      behind += next_stride(course, behind, cells - behind, tracks);
      speeds.push_back(std::min(std::sqrt(gain * behind), top));
    }
    return speeds;
  }

  /// Of the quickest straights, the longest of at most so many cells, or else the shortest.
  static Track straight_within(const Course& course, double cells) {
    const auto rank = [&](const Track& straight) {
      const double length = norm(straight.end());
      return std::pair{-straight.slowness, length <= cells * (1 + 1e-9) ? length : -length};
    };
    return *std::max_element(course.straights.begin(), course.straights.end(),
                             [&](const Track& a, const Track& b) { return rank(a) < rank(b); });
  }

  static void add_straight(Track straight, double scale, Course& course,
                           std::vector<Track>& tracks) {
    Pose& end = straight.path.back().pose;
    end = {std::round(end.x * scale), std::round(end.y * scale), end.angle};
    course.straights.push_back(straight);
    tracks.push_back(std::move(straight));
  }

  /// Strides grow with the ramp `behind`, which keeps the rungs few. A longer straight is dear to
  /// sweep, so it is made only if enough of the ramp is `ahead`.
  static double next_stride(Course& course, double behind, double ahead,
                            std::vector<Track>& tracks) {
    if (course.straights.empty()) return std::max(course.shortest, behind / lengthening);
    const Track straight = straight_within(course, behind);
    const double stride = norm(straight.end());
    const double longer = lengthening * stride;
    const double enough = stride < lengthening ? longer / 2 : longer;
    if (behind < longer * (1 - 1e-9) || ahead <= enough) return stride;
    add_straight(straight, lengthening, course, tracks);
    return longer;
  }

  void add_end_straights(Course& course, double top, std::vector<Track>& tracks) const {
    const Track longest = straight_within(course, longest_ramp);
    const double seconds = norm(longest.end()) * driver_.step / top;
    if (seconds * static_cast<double>(driver_.ticks_per_second) < least_cruise_ticks) {
      add_straight(longest, lengthening, course, tracks);
    }
    const Track shortest = straight_within(course, 0);
    const int parts =
        std::gcd(static_cast<int>(shortest.end().x), static_cast<int>(shortest.end().y));
    if (parts > 1) add_straight(shortest, 1.0 / parts, course, tracks);
  }

  const Driver& driver_;
  std::vector<std::vector<Course>> courses_;  // by heading
  std::vector<std::vector<double>> speeds_;
};

}  // namespace mamp::detail
