// What there is to draw, as plain data. Places are in map coordinates, and times in seconds.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/graphs/zone.hpp"

namespace mamp {

struct Scene {
  struct Agent {
    std::string name{};
    std::string kind{};                          ///< the kind of robot; may be empty
    Footprint footprint = Footprint::disc(0.4);  ///< the default suits a robot on a grid
    Pose start{};
    Pose goal{};
    bool any_goal_heading = false;
    bool has_heading = true;    ///< false for a robot on a grid
    Trajectory trajectory{};    ///< empty without a plan
    std::string start_fault{};  ///< why the start is misplaced, such as "is in an obstacle"
    std::string goal_fault{};
  };

  /// An area that is closed during `[from, until)`.
  struct Closure {
    std::vector<Point> corners{};
    double from = 0;
    double until = std::numeric_limits<double>::infinity();
  };

  /// A map that is `in_cells` is drawn as its file reads, with y downwards; any other, y upwards.
  Map map;
  std::string title{};
  std::vector<Agent> agents{};
  std::vector<Closure> closures{};
  std::string status{};  ///< empty if there was no solve
  std::optional<double> cost{};
  std::optional<double> lower_bound{};
  std::vector<Zone> zones{};
};

}  // namespace mamp
