// A FleetPlanner with the user's types taken out. Each function is that of the same name there.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mamp/live/fleet_settings.hpp"
#include "mamp/live/fleet_status.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/search/any_graph.hpp"

namespace mamp::detail {

/// Takes an action: from where, by which motion unless it serves a stop, and when.
using OnAction = FunctionRef<void(StateId, std::optional<MotionId>, Interval)>;

/// Robots go by their numbers. A function throws if its robot is not in the fleet.
class AnyFleet {
 public:
  virtual ~AnyFleet() = default;

  /// For all that outlives a replan, and so must not be left half done at its deadline.
  virtual Budget& lasting() = 0;

  [[nodiscard]] virtual AnyGraph& graph(std::size_t robot) const = 0;
  [[nodiscard]] virtual const std::string& name(std::size_t robot) const = 0;
  [[nodiscard]] virtual std::size_t robots_ever() const = 0;

  /// That of any robot which is `wanted`, or null.
  [[nodiscard]] virtual std::shared_ptr<AnyGraph> find_graph(
      FunctionRef<bool(const AnyGraph&)> wanted) const = 0;

  [[nodiscard]] virtual const FleetSettings& settings() const = 0;
  [[nodiscard]] virtual bool has_room(std::vector<Cell> cells) const = 0;
  virtual std::size_t add_robot(std::shared_ptr<AnyGraph> graph, StateId start, std::string name,
                                Tick not_before) = 0;
  virtual void remove_robot(std::size_t robot) = 0;
  virtual void add_stop(std::size_t robot, Leg stop) = 0;
  virtual void cancel_stops(std::size_t robot, std::size_t count) = 0;
  virtual void set_home(std::size_t robot, Leg home) = 0;
  virtual void set_broken(std::size_t robot, bool broken) = 0;
  virtual std::size_t close(std::vector<Cell> cells, Interval during) = 0;
  virtual void open(std::size_t closure) = 0;
  virtual void report(std::size_t robot, std::size_t actions, Tick now) = 0;
  virtual ReplanResult replan(Tick now, const Settings& limits) = 0;
  virtual void release(std::size_t robot, Tick now, OnAction take) = 0;
  virtual void preview(std::size_t robot, OnAction take) const = 0;
  [[nodiscard]] virtual RobotStatus status(std::size_t robot) const = 0;
};

}  // namespace mamp::detail
