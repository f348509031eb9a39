// A planner that lasts: robots join, leave and get new stops while the others drive.
//
// It gives each robot its way in short pieces, and never takes one back. Whatever the robots' pace,
// and whether or not a replan ends in time, those pieces are free of collisions. It has no clock
// and no thread of its own, and one thread at a time may call it. docs/live.md is its manual.
#pragma once

#include <chrono>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/live/any_fleet.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/model/round.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp {
namespace detail {
MAMP_LAZY Owned<AnyFleet> make_fleet(const FleetSettings& settings);
}  // namespace detail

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

/// Robots on graphs of the listed types, which share one set of cells and one tick.
template <class... Graphs>
class FleetPlanner {
  static_assert(sizeof...(Graphs) > 0 && (detail::check_graph<Graphs>() && ...));

  template <class Graph>
  using State = typename Graph::State;

 public:
  explicit FleetPlanner(const FleetSettings& settings = {}) : core_(detail::make_fleet(settings)) {}

  /// With the times that were left at 0 filled in, once a robot has joined.
  [[nodiscard]] const FleetSettings& settings() const { return core_->settings(); }

  /// Whether no robot stands on this state's cells, or is released to drive over them.
  template <class Graph>
  [[nodiscard]] bool has_room(const Graph& graph, const State<Graph>& state) const {
    return core_->has_room(detail::cells_of(graph, state));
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
    check(*shared, {start}, name, "the start");
    cell_space_.check(*shared, name);
    std::shared_ptr<detail::AnyGraph> any = core_->find_graph([&](const detail::AnyGraph& known) {
      const auto* const alike = dynamic_cast<const detail::Binding<Graph>*>(&known);
      return alike != nullptr && &alike->graph() == shared.get();
    });
    if (!any) any = std::make_shared<detail::Binding<Graph>>(std::move(shared), core_->lasting());
    const detail::StateId id = static_cast<detail::Binding<Graph>&>(*any).id(start);
    return {core_->add_robot(std::move(any), id, std::move(name), not_before)};
  }

  /// For a robot that is off the floor, wherever it was.
  template <class Graph>
  void remove_robot(RobotId<Graph> robot) {
    core_->remove_robot(number(robot));
  }

  /// It serves its stops in order, and then goes home.
  template <class Graph>
  void add_stop(RobotId<Graph> robot, const Stop<State<Graph>>& stop) {
    core_->add_stop(robot.number, leg_to(robot, stop, "the stop"));
  }

  /// Of those whose serving is not yet released, the next `count`, or all.
  template <class Graph>
  void cancel_stops(RobotId<Graph> robot,
                    std::size_t count = std::numeric_limits<std::size_t>::max()) {
    core_->cancel_stops(number(robot), count);
  }

  /// It leaves its home only to make way, or for a stop.
  template <class Graph>
  void set_home(RobotId<Graph> robot, const State<Graph>& home) {
    set_home(robot, std::vector<State<Graph>>(1, home));
  }

  /// Any of these will do.
  template <class Graph>
  void set_home(RobotId<Graph> robot, const std::vector<State<Graph>>& homes) {
    core_->set_home(robot.number, leg_to(robot, Stop<State<Graph>>(homes), "the home"));
  }

  /// The robot has halted somewhere along its release. The others go round all of that until it is
  /// no longer broken, and drives on.
  template <class Graph>
  void set_broken(RobotId<Graph> robot, bool broken = true) {
    core_->set_broken(number(robot), broken);
  }

  /// Nothing more is released into these cells, and robots inside drive out.
  ClosureId close(std::vector<Cell> cells, Interval during = {}) {
    return {core_->close(std::move(cells), during)};
  }

  void open(ClosureId closure) { core_->open(closure.number); }

  /// The robot has done the first `actions` of all that it was ever released. A report that is
  /// older than the last changes nothing.
  template <class Graph>
  void report(RobotId<Graph> robot, std::size_t actions, Tick now) {
    core_->report(number(robot), actions, now);
  }

  /// Brings the plan up to date with all that it has been told. Call it after each change, and a
  /// few times in each `lead`. Work that a limit cuts short is taken up again by the next call.
  ReplanResult replan(Tick now, std::chrono::duration<double> time_limit,
                      const StopToken& stop = {}) {
    return core_->replan(now, {.time_limit = time_limit, .stop = stop});
  }

  /// The robot's further actions, if there are any. It must be able to halt after the last.
  template <class Graph>
  std::vector<Action<Graph>> release(RobotId<Graph> robot, Tick now) {
    std::vector<Action<Graph>> actions;
    core_->release(robot.number, now, append_to(actions, binding(robot)));
    return actions;
  }

  /// What it is planned to do after the actions that it has been released. This may yet change.
  template <class Graph>
  [[nodiscard]] std::vector<Action<Graph>> preview(RobotId<Graph> robot) const {
    std::vector<Action<Graph>> actions;
    core_->preview(robot.number, append_to(actions, binding(robot)));
    return actions;
  }

  template <class Graph>
  [[nodiscard]] RobotStatus status(RobotId<Graph> robot) const {
    return core_->status(number(robot));
  }

 private:
  template <class Graph>
  static void check(const Graph& graph, const Stop<State<Graph>>& stop, const std::string& name,
                    const char* what) {
    std::string fault = detail::stop_fault(graph, stop);
    for (const auto& state : stop.at) {
      if (fault.empty() && !detail::can_wait(graph, state)) {
        fault = "is a state in which waiting is forbidden";
      }
    }
    if (!fault.empty()) throw Error(name, what + (" " + fault));
  }

  template <class Graph>
  [[nodiscard]] detail::Binding<Graph>& binding(RobotId<Graph> robot) const {
    auto* const own = dynamic_cast<detail::Binding<Graph>*>(&core_->graph(robot.number));
    if (own == nullptr) throw Error(core_->name(robot.number), "has another type of graph");
    return *own;
  }

  /// Throws unless the robot is in the fleet, with this type of graph.
  template <class Graph>
  [[nodiscard]] std::size_t number(RobotId<Graph> robot) const {
    static_cast<void>(binding(robot));
    return robot.number;
  }

  template <class Graph>
  detail::Leg leg_to(RobotId<Graph> robot, const Stop<State<Graph>>& stop, const char* what) {
    detail::Binding<Graph>& own = binding(robot);
    check(own.graph(), stop, core_->name(robot.number), what);
    return own.leg_to(stop.at, stop.dwell);
  }

  template <class Graph>
  static auto append_to(std::vector<Action<Graph>>& all, const detail::Binding<Graph>& own) {
    return [&](detail::StateId from, std::optional<detail::MotionId> motion, Interval during) {
      all.push_back({std::nullopt, during.begin, during.end});
      if (motion) all.back().motion.emplace(own.motion(from, *motion));
    };
  }

  detail::Owned<detail::AnyFleet> core_;
  detail::CellSpace cell_space_;
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/live/impl/lifelong_planner.hpp"
#endif
