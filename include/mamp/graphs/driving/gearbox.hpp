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
#include <utility>
#include <vector>

#include "mamp/graphs/driving/ride.hpp"
#include "mamp/graphs/driving/speed_profile.hpp"

namespace mamp::detail {

inline bool moves(const Track& track) { return length_of(track.path) > 0; }

class Gearbox {
 public:
  struct Gear {
    int number = 0;
    double speed = 0;
  };

  /// Appends to `tracks` the longer straights that a long ramp needs, if the robot has none.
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
  static constexpr double longest_ramp = 4096;   // cells
  static constexpr double strides_in_ramp = 8;   // with more behind it, it wants a longer straight
  static constexpr double strides_to_spare = 4;  // unless only so many are left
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

  static double angle_between(Point a, Point b) {
    return std::atan2(std::abs(cross(a, b)), dot(a, b));
  }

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
    std::sort(course.end_speeds.rbegin(), course.end_speeds.rend());
    const double top = course.end_speeds.front();
    std::vector<double> speeds = ramp(course, top, tracks);
    const auto add = [&](double speed, double near) {
      const auto above = std::upper_bound(speeds.begin(), speeds.end(), speed);
      if (above == speeds.begin() || above[-1] < speed * near) speeds.insert(above, speed);
    };
    for (const double limit : driver_.limits) add(std::min(limit, top), 0.99);
    for (const double speed : course.end_speeds) {
      if (speed >= top * slowest_for_bends) add(speed, near_for_bends);
    }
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
    for (double behind = 0;;) {
      behind += next_stride(course, behind, cells, tracks);
      if (behind >= cells * (1 - 1e-9)) break;
      speeds.push_back(std::sqrt(gain * behind));
    }
    speeds.push_back(top);
    return speeds;
  }

  /// The longest straight that is no longer than the ramp so far, or else the shortest.
  static double next_stride(Course& course, double behind, double whole,
                            std::vector<Track>& tracks) {
    if (course.straights.empty()) return std::max(course.shortest, behind / strides_in_ramp);
    const auto rank = [&](const Track& straight) {
      const double length = norm(straight.end());
      return std::pair{-straight.slowness, length <= behind * (1 + 1e-9) ? length : -length};
    };
    Track best =
        *std::max_element(course.straights.begin(), course.straights.end(),
                          [&](const Track& a, const Track& b) { return rank(a) < rank(b); });
    const double stride = norm(best.end());
    if (behind < (strides_in_ramp - 1e-6) * stride || whole - behind <= strides_to_spare * stride) {
      return stride;
    }
    best.path.back().pose.x *= strides_in_ramp;
    best.path.back().pose.y *= strides_in_ramp;
    course.straights.push_back(best);
    tracks.push_back(std::move(best));
    return stride * strides_in_ramp;
  }

  const Driver& driver_;
  std::vector<std::vector<Course>> courses_;  // by heading
  std::vector<std::vector<double>> speeds_;
};

}  // namespace mamp::detail
