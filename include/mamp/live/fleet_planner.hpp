// A planner that lasts: robots join, leave and get new stops while the others drive.
//
// It gives each robot its way in short pieces, and never takes one back. Whatever the robots' pace,
// and whether or not a replan ends in time, those pieces are free of collisions. It has no clock
// and no thread of its own, and one thread at a time may call it. docs/live.md is its manual.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/live/fleet_settings.hpp"
#include "mamp/live/holdup.hpp"
#include "mamp/live/planning/fleet_core.hpp"
#include "mamp/live/planning/graph_territory.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/round.hpp"

namespace mamp {

template <class Graph>
struct RobotId {
  /// Counts the robots in the order in which they joined. By default it is nobody's.
  std::size_t number = std::numeric_limits<std::size_t>::max();

  bool operator==(const RobotId&) const = default;
};

struct ClosureId {
  std::size_t number = std::numeric_limits<std::size_t>::max();

  bool operator==(const ClosureId&) const = default;
};

/// What a robot is released to do.
template <class Graph>
struct Action {
  std::optional<typename Graph::Motion> motion{};  ///< without one, it serves its next stop
  Tick begin = 0;  ///< as planned. It may begin at once, unless the fleet keeps to the clock
  Tick end = 0;
};

struct RobotStatus {
  std::size_t stops = 0;                   ///< that it has not reported served
  bool at_home = false;                    ///< it stands there, with no stop and nothing released
  std::optional<std::size_t> waits_for{};  ///< the robot that cut its last release short
};

struct ReplanResult {
  /// `feasible`, or the limit that left some robots with their last plan.
  Status status = Status::feasible;
  std::vector<Holdup> holdups{};
};

/// Robots on graphs of the listed types, which share one set of cells and one tick.
template <class... Graphs>
class FleetPlanner {
  static_assert(sizeof...(Graphs) > 0 && (detail::check_graph<Graphs>() && ...));

  template <class Graph>
  using State = typename Graph::State;

 public:
  explicit FleetPlanner(const FleetSettings& settings = {})
      : core_(std::make_unique<detail::FleetCore>(settings)) {
    for (const auto& [name, time] : {std::pair{"horizon", settings.horizon},
                                     {"lead", settings.lead},
                                     {"patience", settings.patience}}) {
      if (time < 0 || time > max_tick / 64) {
        throw Error(name, fmt::format("must be from 0 to {} ticks", max_tick / 64));
      }
    }
  }

  /// With the times that were left at 0 filled in, once a robot has joined.
  [[nodiscard]] const FleetSettings& settings() const { return core_->settings(); }

  /// Whether no robot stands on this state's cells, or is released to drive over them.
  template <class Graph>
  [[nodiscard]] bool has_room(const Graph& graph, const State<Graph>& state) const {
    return core_->claimant(cells_of(graph, state)) == nullptr;
  }

  /// Its start is its home. It stands there until `not_before` at least. The graph is borrowed or
  /// kept as by `Problem::add_agent`. Throws unless the fleet `has_room`.
  template <class G, class Graph = detail::GraphIn<G>>
  RobotId<Graph> add_robot(G&& graph, const State<Graph>& start, std::string name = {},
                           Tick not_before = 0) {
    static_assert(detail::Among<Graph, Graphs...>,
                  "mamp: this graph's type is not among the FleetPlanner's template arguments");
    if (name.empty()) name = "robot" + std::to_string(core_->robots_ever());
    std::shared_ptr<const Graph> shared = detail::share(std::forward<G>(graph));
    if (!shared) throw Error(name, "the graph is a null pointer");
    if (core_->members().size() >= max_agents) {
      throw Error(name, fmt::format("more than {} robots", max_agents));
    }
    check(*shared, {start}, name, "the start");
    if (const std::string fault = detail::time_fault("not_before", not_before); !fault.empty()) {
      throw Error(name, fault);
    }
    cell_space_.check(*shared, name);
    if (const detail::Member* other = core_->claimant(cells_of(*shared, start))) {
      throw Error(name, fmt::format("the start is in the way of {}", other->name));
    }
    const auto territory = territory_for(std::move(shared));
    return {
        core_->add(territory, territory->ids({start}).front(), std::move(name), not_before).number};
  }

  /// For a robot that is off the floor, wherever it was.
  template <class Graph>
  void remove_robot(RobotId<Graph> robot) {
    core_->remove(member(robot));
  }

  /// It serves its stops in order, and then goes home.
  template <class Graph>
  void add_stop(RobotId<Graph> robot, const Stop<State<Graph>>& stop) {
    member(robot).add_stop(destination(robot, stop, "the stop"), core_->now());
  }

  /// Of those whose serving is not yet released, the next `count`, or all.
  template <class Graph>
  void cancel_stops(RobotId<Graph> robot,
                    std::size_t count = std::numeric_limits<std::size_t>::max()) {
    member(robot).cancel_stops(count, core_->now());
  }

  /// It leaves its home only to make way, or for a stop.
  template <class Graph>
  void set_home(RobotId<Graph> robot, const State<Graph>& home) {
    set_home(robot, std::vector<State<Graph>>(1, home));
  }

  /// Any of these will do.
  template <class Graph>
  void set_home(RobotId<Graph> robot, const std::vector<State<Graph>>& homes) {
    member(robot).set_home(destination(robot, Stop<State<Graph>>(homes), "the home"), core_->now());
  }

  /// The robot has halted somewhere along its release. The others go round all of that until it is
  /// no longer broken, and drives on.
  template <class Graph>
  void set_broken(RobotId<Graph> robot, bool broken = true) {
    core_->set_broken(member(robot), broken);
  }

  /// Nothing more is released into these cells, and robots inside drive out.
  ClosureId close(std::vector<Cell> cells, Interval during = {}) {
    detail::check_window(during);
    if (during.empty()) during = {0, 0};
    return {core_->site().close(std::move(cells), {during.begin, std::min(during.end, forever)})};
  }

  void open(ClosureId closure) {
    if (closure.number >= core_->site().count()) {
      throw Error(fmt::format("closure {}", closure.number), "was never made");
    }
    core_->site().open(closure.number);
  }

  /// The robot has done the first `actions` of all that it was ever released. A report that is
  /// older than the last changes nothing.
  template <class Graph>
  void report(RobotId<Graph> robot, std::size_t actions, Tick now) {
    detail::Member& own = member(robot);
    if (actions > own.actions) {
      throw Error(own.name, fmt::format("reports {} actions, but only {} are released", actions,
                                        own.actions));
    }
    core_->report(own, actions, now);
  }

  /// Brings the plan up to date with all that it has been told. Call it after each change, and a
  /// few times in each `lead`. Work that a limit cuts short is taken up again by the next call.
  ReplanResult replan(Tick now, std::chrono::duration<double> time_limit,
                      const StopToken& stop = {}) {
    const Settings limits{.time_limit = time_limit, .stop = stop};
    detail::check_settings(limits);
    ReplanResult result{core_->replan(now, limits)};
    for (const detail::Member* own : core_->members()) {
      if (!own->breakdown && own->hindrance) {
        result.holdups.push_back(
            {own->number, *own->hindrance, detail::explain(*own, *own->hindrance)});
      }
    }
    return result;
  }

  /// The robot's further actions, if there are any. It must be able to halt after the last.
  template <class Graph>
  std::vector<Action<Graph>> release(RobotId<Graph> robot, Tick now) {
    detail::Member& own = member(robot);
    core_->release(own, now);
    std::vector<Action<Graph>> actions;
    for (; own.handed < own.released; ++own.handed) {
      append(robot, own.moves[own.handed], actions);
      own.moves[own.handed].actions = own.actions + actions.size();
    }
    own.actions += actions.size();
    return actions;
  }

  /// What it is planned to do after the actions that it has been released. This may yet change.
  template <class Graph>
  [[nodiscard]] std::vector<Action<Graph>> preview(RobotId<Graph> robot) const {
    const detail::Member& own = member(robot);
    std::vector<Action<Graph>> actions;
    for (std::size_t i = own.handed; i < own.moves.size(); ++i) {
      append(robot, own.moves[i], actions);
    }
    return actions;
  }

  template <class Graph>
  [[nodiscard]] RobotStatus status(RobotId<Graph> robot) const {
    const detail::Member& own = member(robot);
    RobotStatus result{own.stops.size(), false, own.awaits};
    for (std::size_t i = 0; i < own.released; ++i) result.stops += own.moves[i].serves ? 1U : 0U;
    result.at_home = result.stops == 0 && own.released == 0 && own.home.has(own.frontier());
    return result;
  }

 private:
  template <class Graph>
  static std::vector<Cell> cells_of(const Graph& graph, const State<Graph>& state) {
    std::vector<Cell> cells;
    for (const Cell cell : graph.cells(state)) cells.push_back(cell);
    return cells;
  }

  template <class Graph>
  static void check(const Graph& graph, const Stop<State<Graph>>& stop, const std::string& name,
                    const char* what) {
    std::string fault = detail::stop_fault(graph, stop);
    for (const auto& state : stop.at) {
      if (fault.empty() && !detail::can_wait(graph, state)) {
        fault = "is a state in which waiting is forbidden";
      }
    }
    if (!fault.empty()) throw Error(name, fmt::format("{} {}", what, fault));
  }

  template <class Graph>
  [[nodiscard]] detail::Member& member(RobotId<Graph> robot) const {
    detail::Member& own = core_->member(robot.number);
    if (dynamic_cast<detail::GraphTerritory<Graph>*>(own.territory.get()) == nullptr) {
      throw Error(own.name, "has another type of graph");
    }
    return own;
  }

  template <class Graph>
  [[nodiscard]] detail::GraphTerritory<Graph>& territory(RobotId<Graph> robot) const {
    return static_cast<detail::GraphTerritory<Graph>&>(*member(robot).territory);
  }

  /// Robots on one graph object share it.
  template <class Graph>
  std::shared_ptr<detail::GraphTerritory<Graph>> territory_for(std::shared_ptr<const Graph> graph) {
    for (const detail::Member* other : core_->members()) {
      auto known = std::dynamic_pointer_cast<detail::GraphTerritory<Graph>>(other->territory);
      if (known && &known->own() == graph.get()) return known;
    }
    return std::make_shared<detail::GraphTerritory<Graph>>(std::move(graph), core_->settings(),
                                                           core_->lasting());
  }

  template <class Graph>
  detail::Target destination(RobotId<Graph> robot, const Stop<State<Graph>>& stop,
                             const char* what) {
    check(territory(robot).own(), stop, member(robot).name, what);
    return {territory(robot).ids(stop.at), stop.dwell};
  }

  template <class Graph>
  void append(RobotId<Graph> robot, const detail::Move& move,
              std::vector<Action<Graph>>& actions) const {
    if (move.serves) return actions.push_back({std::nullopt, move.depart, move.arrive()});
    for (const Step<Graph>& step : territory(robot).steps(
             move.from, {move.arc.motion, move.arc.to, move.depart, move.arrive()})) {
      actions.push_back({step.motion, step.depart, step.arrive});
    }
  }

  std::unique_ptr<detail::FleetCore> core_;
  detail::CellSpace cell_space_;
};

}  // namespace mamp
