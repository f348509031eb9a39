// What there is to draw, as plain data. Places are in map coordinates, and times in seconds.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "mamp/graphs/footprint.hpp"
#include "mamp/graphs/map.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/graphs/roadmap.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/graphs/zone.hpp"

namespace mamp {

struct Scene {
  /// The agent stands there during `[arrive, leave)`; both are infinite without a plan.
  struct Stop {
    Point at{};
    double arrive = std::numeric_limits<double>::infinity();
    double leave = std::numeric_limits<double>::infinity();
    std::string fault{};  ///< why it is misplaced
  };

  /// Standing during `[from, until)` for another agent to get on.
  struct Wait {
    std::size_t agent = 0;  ///< the other one, as a place in `agents`
    double from = 0;
    double until = 0;
  };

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
    std::vector<Stop> stops{};
    std::vector<Wait> waits_for{};
    double gone = std::numeric_limits<double>::infinity();  ///< when it vanishes, if it has a plan
  };

  /// An area that is closed during `[from, until)`.
  struct Closure {
    std::vector<Point> corners{};
    double from = 0;
    double until = std::numeric_limits<double>::infinity();
  };

  /// The roadmap of one kind of robot. Equal roadmaps are drawn once.
  struct Lanes {
    Roadmap roadmap{};
    std::vector<std::size_t>
        dropped{};        ///< those it does not fit along, as places in `roadmap.lanes`
    std::string robot{};  ///< its name, for the label of those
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
  std::vector<Lanes> roadmaps{};
};

}  // namespace mamp
