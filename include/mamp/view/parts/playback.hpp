// The SMIL elements that play a scene in an SVG. They need no script, so they run inside an <img>.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/view/parts/sheet.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::detail {

/// One loop: the plan at `speed` times real time, and then a rest on its last moment.
class Playback {
 public:
  Playback(const Scene& scene, double speed) : speed_(speed) {
    for (const Scene::Agent& agent : scene.agents) {
      if (agent.trajectory.waypoints.empty()) continue;
      end_ = std::max(end_, agent.trajectory.waypoints.back().seconds);
      if (std::isfinite(agent.gone)) end_ = std::max(end_, agent.gone);
    }
  }

  [[nodiscard]] double speed() const { return speed_; }

  /// Runs the parent's transform of that `type` through `value(pose)` of each waypoint.
  template <class Value>
  [[nodiscard]] std::string transform(std::string_view type, const std::vector<Waypoint>& track,
                                      Value value) const {
    std::string times = "0";
    std::string values = value(track.front().pose);
    for (const Waypoint& waypoint : track) {
      times += ';' + share(waypoint.seconds);
      values += ';' + value(waypoint.pose);
    }
    return fmt::format(R"(<animateTransform attributeName="transform" type="{}" keyTimes="{};1" )"
                       R"(values="{};{}" {}/>)",
                       type, times, values, value(track.back().pose), loop());
  }

  /// Shows the parent only during `[from, until)`.
  [[nodiscard]] std::string shown(double from, double until) const {
    if (from <= 0 && until > end_) return {};
    return fmt::format(R"(<animate attributeName="visibility" calcMode="discrete" )"
                       R"(keyTimes="0;{};{}" values="hidden;visible;hidden" {}/>)",
                       share(from), share(until), loop());
  }

 private:
  static constexpr double rest = 1.5;  // seconds on the screen

  [[nodiscard]] double duration() const { return end_ / speed_ + rest; }

  /// Of the loop. What happens after the plan's end is never shown.
  [[nodiscard]] std::string share(double seconds) const {
    if (seconds > end_) return "1";
    return fmt::format("{:.5f}", std::max(seconds, 0.0) / speed_ / duration());
  }

  [[nodiscard]] std::string loop() const {
    return fmt::format(R"(dur="{:.3f}s" repeatCount="indefinite")", duration());
  }

  double speed_;
  double end_ = 0;  // of the plan, in its own seconds
};

}  // namespace mamp::detail
