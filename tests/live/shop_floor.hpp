// Robots that obey a FleetPlanner, and a referee that knows only their graph. It throws as soon as
// a release could lead to a collision at some pace.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mamp/live/fleet_planner.hpp"

namespace mamp::test {

template <class Graph>
class ShopFloor {
 public:
  using State = typename Graph::State;

  struct Job {
    Stop<State> stop;
    Tick given;
  };

  struct Robot {
    RobotId<Graph> id;
    State at;   ///< after the actions that it has done
    State end;  ///< after those that it has been released
    std::deque<Action<Graph>> actions{};
    std::deque<Job> jobs{};
    std::size_t released_jobs = 0;
    std::size_t done = 0;
    Tick along = 0;  ///< the first action
    Tick stalled_until = 0;
    std::size_t served = 0;
    std::size_t motions = 0;
  };

  explicit ShopFloor(const Graph& graph, const FleetSettings& settings = {})
      : fleet(settings), graph_(graph) {}

  Robot& add(const State& start) {
    const RobotId<Graph> id = fleet.add_robot(graph_, start);
    for (const Cell cell : graph_.cells(start)) claim(id.number, cell);
    return robots.emplace(id.number, Robot{id, start, start}).first->second;
  }

  void remove(const Robot& robot) {
    const std::size_t number = robot.id.number;
    fleet.remove_robot(robot.id);
    std::erase_if(claims_, [&](const auto& entry) { return entry.second.robot == number; });
    robots.erase(number);
  }

  void give(Robot& robot, const Stop<State>& stop) {
    fleet.add_stop(robot.id, stop);
    robot.jobs.push_back({stop, now});
    news_ = true;
  }

  void cancel(Robot& robot) {
    fleet.cancel_stops(robot.id);
    while (robot.jobs.size() > robot.released_jobs) robot.jobs.pop_back();
  }

  void set_broken(Robot& robot, bool broken) {
    fleet.set_broken(robot.id, broken);
    robot.stalled_until = broken ? forever : now;
  }

  ClosureId close(const std::vector<Cell>& cells, Interval during = {}) {
    const ClosureId id = fleet.close(cells, during);
    closed_[id.number] = {{cells.begin(), cells.end()}, during};
    return id;
  }

  void open(ClosureId id) {
    fleet.open(id);
    closed_.erase(id.number);
  }

  /// Replans if that is due, releases, and lets some time pass.
  void step() {
    const Tick lead = fleet.settings().lead;
    if (std::exchange(news_, false) || now >= next_replan_) {
      const auto began = std::chrono::steady_clock::now();
      last_replan = fleet.replan(now, replan_time, token);
      replan_seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
      next_replan_ = now + lead / 2;
      ++replans;
    }
    for (auto& [number, robot] : robots) take(robot, fleet.release(robot.id, now));
    const Tick period = std::max<Tick>(lead / 8, 1);
    now += period;
    for (auto& [number, robot] : robots) drive(robot, period);
  }

  /// Until all have served their stops and are home. False if they are not by then.
  bool settle(Tick ticks) {
    const auto is_home = [&](const auto& entry) { return fleet.status(entry.second.id).at_home; };
    for (const Tick end = now + ticks; !std::all_of(robots.begin(), robots.end(), is_home);
         step()) {
      if (now >= end) return false;
    }
    return true;
  }

  void run(Tick ticks) {
    for (const Tick end = now + ticks; now < end;) step();
  }

  FleetPlanner<Graph> fleet;
  std::map<std::size_t, Robot> robots;  ///< by number
  Tick now = 0;
  std::chrono::duration<double> replan_time{600};
  StopToken token;
  ReplanResult last_replan;
  std::size_t replans = 0;
  double replan_seconds = 0;  ///< of the last
  std::size_t served = 0;
  Tick longest_job = 0;  ///< of those served

 private:
  struct Claim {
    std::size_t robot;
    int count;
  };

  struct Region {
    std::set<Cell> cells;
    Interval during;
    std::set<std::size_t> inmates{};  // robots that were inside since they last stood
  };

  void require(bool holds, const Robot& robot, const char* fault) const {
    if (!holds) {
      throw std::logic_error(fmt::format("robot {} at tick {}: {}", robot.id.number, now, fault));
    }
  }

  void claim(std::size_t robot, Cell cell) {
    Claim& held = claims_.try_emplace(cell, Claim{robot, 0}).first->second;
    if (held.robot != robot) {
      throw std::logic_error(fmt::format("robots {} and {} may meet in cell {} from tick {}", robot,
                                         held.robot, cell, now));
    }
    ++held.count;
  }

  void let_go(Cell cell) {
    if (--claims_.at(cell).count == 0) claims_.erase(cell);
  }

  [[nodiscard]] bool is_closed_to(const Robot& robot, Cell cell) const {
    return std::any_of(closed_.begin(), closed_.end(), [&](const auto& entry) {
      const auto& [cells, during, inmates] = entry.second;
      return during.begin <= now && now < during.end && cells.contains(cell) &&
             !inmates.contains(robot.id.number);
    });
  }

  [[nodiscard]] bool follows(const State& end, const State& from) const {
    if constexpr (detail::HasHalted<Graph>) return from == end || from == graph_.halted(end);
    return from == end;
  }

  void take(Robot& robot, const std::vector<Action<Graph>>& actions) {
    for (const Action<Graph>& action : actions) {
      robot.actions.push_back(action);
      if (!action.motion) {
        require(robot.released_jobs < robot.jobs.size(), robot,
                "it is to serve a stop that it does not have");
        const Stop<State>& next = robot.jobs[robot.released_jobs++].stop;
        require(std::any_of(next.at.begin(), next.at.end(),
                            [&](const State& at) { return follows(robot.end, at); }),
                robot, "it is to serve a stop elsewhere");
        require(action.end - action.begin == next.dwell, robot, "its dwell is wrong");
        continue;
      }
      require(follows(robot.end, action.motion->from), robot, "it jumps");
      for (auto& [number, region] : closed_) {
        for (const Cell cell : graph_.cells(robot.end)) {
          if (region.cells.contains(cell)) region.inmates.insert(robot.id.number);
        }
      }
      for (const Sweep& sweep : graph_.sweeps(*action.motion)) {
        require(!is_closed_to(robot, sweep.cell), robot, "it is sent into a closed region");
        claim(robot.id.number, sweep.cell);
      }
      robot.end = action.motion->to;
      for (const Cell cell : graph_.cells(robot.end)) claim(robot.id.number, cell);
    }
    for (auto& [number, region] : closed_) {
      if (robot.actions.empty()) region.inmates.erase(robot.id.number);
    }
    require(detail::can_halt(graph_, robot.end), robot, "its release ends where it cannot wait");
  }

  void drive(Robot& robot, Tick period) {
    if (now <= robot.stalled_until) return;
    for (robot.along += period; !robot.actions.empty(); robot.actions.pop_front(), ++robot.done) {
      const Action<Graph>& action = robot.actions.front();
      if (robot.along < action.end - action.begin) break;
      robot.along -= action.end - action.begin;
      action.motion ? arrive(robot, *action.motion) : serve(robot);
    }
    if (robot.actions.empty()) robot.along = 0;
    fleet.report(robot.id, robot.done, now);
    require(fleet.status(robot.id).stops == robot.jobs.size(), robot, "its stops are miscounted");
  }

  void arrive(Robot& robot, const typename Graph::Motion& motion) {
    for (const Cell cell : graph_.cells(robot.at)) let_go(cell);
    for (const Sweep& sweep : graph_.sweeps(motion)) let_go(sweep.cell);
    robot.at = motion.to;
    ++robot.motions;
  }

  void serve(Robot& robot) {
    longest_job = std::max(longest_job, now - robot.jobs.front().given);
    robot.jobs.pop_front();
    --robot.released_jobs;
    ++robot.served;
    ++served;
  }

  const Graph& graph_;
  std::unordered_map<Cell, Claim> claims_;
  std::map<std::size_t, Region> closed_;
  bool news_ = false;
  Tick next_replan_ = 0;
};

}  // namespace mamp::test
