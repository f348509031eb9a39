// One agent of a problem as a robot in a running fleet, which learns of its stops one by one.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>

#include "../any_graph.hpp"
#include "mamp/live/fleet_planner.hpp"
#include "roller.hpp"
#include "stepper.hpp"

namespace mamp::cli {

using AnyFleet = OnAnyGraph<FleetPlanner>;

class SimulatedRobot {
 public:
  SimulatedRobot() = default;
  SimulatedRobot(const SimulatedRobot&) = delete;
  SimulatedRobot& operator=(const SimulatedRobot&) = delete;
  virtual ~SimulatedRobot() = default;

  /// Reports its progress. Returns whether the fleet has been told of something new to plan for.
  virtual bool report(Tick now) = 0;

  /// Returns the robot that it has been standing and waiting for, if it may now go on.
  virtual std::optional<std::size_t> take_release(Tick now) = 0;

  virtual void drive(Interval during, Stalls& stalls) = 0;

  [[nodiscard]] virtual bool has_arrived() const = 0;
  [[nodiscard]] virtual bool is_driving() const = 0;

  /// When its release comes, or the dwell under way ends; 0 if neither is to come.
  [[nodiscard]] virtual Tick waits_until() const = 0;

  [[nodiscard]] virtual io::StoredAgent trace(const Loaded& loaded) const = 0;

  Logbook log;
};

template <class Graph>
class SimulatedAgent final : public SimulatedRobot {
 public:
  SimulatedAgent(const Agent<Graph>& agent, AnyFleet& fleet)
      : agent_(agent),
        fleet_(fleet),
        id_(fleet.add_robot(agent.graph, agent.start, agent.name, agent.round.release)),
        vehicle_(*agent.graph, agent.start) {
    log.agent.name = agent.name;
  }

  bool report(Tick now) override {
    if (gone_) return false;
    fleet_.report(id_, log.actions, now);
    const auto& stops = agent_.round.stops;
    if (log.agent.stops.size() < told_) return false;
    if (told_ < stops.size()) {
      fleet_.add_stop(id_, stops[told_]);
    } else if (told_ > stops.size()) {
      fleet_.remove_robot(id_);
      gone_ = true;
    } else if (agent_.round.vanish) {
      fleet_.add_stop(id_, agent_.goals);
    } else {
      fleet_.set_home(id_, agent_.goals);
    }
    ++told_;
    return true;
  }

  std::optional<std::size_t> take_release(Tick now) override {
    if (gone_) return {};
    const std::optional<std::size_t> awaited =
        vehicle_.is_idle() ? fleet_.status(id_).waits_for : std::nullopt;
    for (const Action<Graph>& action : fleet_.release(id_, now)) vehicle_.take(action);
    return vehicle_.is_idle() ? std::nullopt : awaited;
  }

  void drive(Interval during, Stalls& stalls) override { vehicle_.drive(during, stalls, log); }

  [[nodiscard]] bool has_arrived() const override {
    return gone_ || (told_ > agent_.round.stops.size() && fleet_.status(id_).at_home);
  }

  [[nodiscard]] bool is_driving() const override {
    return !vehicle_.is_idle() && !vehicle_.serves_until();
  }
  [[nodiscard]] Tick waits_until() const override {
    return vehicle_.serves_until().value_or(agent_.round.release);
  }

  [[nodiscard]] io::StoredAgent trace(const Loaded& loaded) const override {
    io::StoredAgent stored = log.agent;
    stored.trajectory = vehicle_.trace(loaded);
    stored.stops.resize(std::min(stored.stops.size(), agent_.round.stops.size()));
    return stored;
  }

 private:
  const Agent<Graph>& agent_;
  AnyFleet& fleet_;
  RobotId<Graph> id_;
  std::conditional_t<std::same_as<Graph, PlanarLattice> || std::same_as<Graph, RoadmapGraph>,
                     Roller<Graph>, Stepper<Graph>>
      vehicle_;
  std::size_t told_ = 0;  // of its stops, and then its goal
  bool gone_ = false;
};

}  // namespace mamp::cli
