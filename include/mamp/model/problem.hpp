// Who goes where, and which cells are closed when.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/model/graph.hpp"
#include "mamp/model/plan.hpp"
#include "mamp/model/round.hpp"

namespace mamp {

inline constexpr std::size_t max_agents = 100'000;

template <class Graph>
struct Agent {
  std::shared_ptr<const Graph> graph;
  typename Graph::State start;
  std::vector<typename Graph::State> goals;  ///< any one of them will do
  std::string name;
  Round<typename Graph::State> round{};
};

namespace detail {

template <class Graph>
struct FirstMembers<Agent<Graph>> {
  static constexpr std::tuple value{&Agent<Graph>::graph, &Agent<Graph>::start,
                                    &Agent<Graph>::goals, &Agent<Graph>::name};
};

template <class... Graphs>
class Run;
struct BlockedCells;

template <class... Types>
struct OneOrVariant {
  using Type = std::variant<Types...>;
};
template <class Only>
struct OneOrVariant<Only> {
  using Type = Only;
};

/// The type itself if there is one, else a variant of them.
template <class... Types>
using OneOf = typename OneOrVariant<Types...>::Type;

/// std::visit for a OneOf.
template <class Value, class Visitor>
decltype(auto) visit_one(Value& value, Visitor&& visitor) {
  if constexpr (requires { value.valueless_by_exception(); }) {
    return std::visit(std::forward<Visitor>(visitor), value);
  } else {
    return std::forward<Visitor>(visitor)(value);
  }
}

template <class T, class... Types>
concept Among = (std::same_as<T, Types> || ...);

template <class T, class... Types>
constexpr std::size_t place_among() {
  std::size_t place = 0;
  static_cast<void>((... || (std::same_as<T, Types> || (++place, false))));
  return place;
}

/// The graph that an argument of `add_agent` is or points to.
template <class Argument>
struct Pointee {
  using Type = Argument;
};
template <class Graph>
struct Pointee<std::shared_ptr<Graph>> {
  using Type = std::remove_const_t<Graph>;
};
template <class Argument>
using GraphIn = typename Pointee<std::remove_cvref_t<Argument>>::Type;

/// Shares a shared_ptr, borrows an lvalue and takes over a temporary.
template <class Argument>
std::shared_ptr<const GraphIn<Argument>> share(Argument&& graph) {
  if constexpr (!std::same_as<GraphIn<Argument>, std::remove_cvref_t<Argument>>) {
    return std::forward<Argument>(graph);
  } else if constexpr (std::is_lvalue_reference_v<Argument>) {
    return {std::shared_ptr<void>{}, std::addressof(graph)};
  } else {
    return std::make_shared<const GraphIn<Argument>>(std::forward<Argument>(graph));
  }
}

/// `any` is a OneOf of plans.
template <class Graph, class AnyPlan>
const Plan<Graph>& plan_for([[maybe_unused]] const Agent<Graph>& agent, const AnyPlan& any) {
  if constexpr (std::same_as<AnyPlan, Plan<Graph>>) {
    return any;
  } else {
    if (const auto* plan = std::get_if<Plan<Graph>>(&any)) return *plan;
    throw Error(agent.name, "its plan is for another type of graph");
  }
}

/// Refuses graphs that disagree on what cells and ticks mean.
class CellSpace {
 public:
  template <class Graph>
  void check([[maybe_unused]] const Graph& graph, [[maybe_unused]] const std::string& place) {
    if constexpr (HasCellSpace<Graph>) {
      const std::string space = graph.cell_space();
      if (first_.empty()) first_ = space;
      if (space != first_) {
        throw Error(place, "its graph reserves " + space + ", but an earlier one " + first_ +
                               "; give all graphs the same reservation cells and tick");
      }
    }
  }

 private:
  std::string first_;
};

inline void check_window(Interval during) {
  if (during.begin < 0 || during.end < during.begin || during.begin > max_tick ||
      (during.end > max_tick && during.end < forever)) {
    throw Error(
        phrase({"window [", during.begin, ", ", during.end, ")"}),
        phrase({"needs 0 <= begin <= end, and ticks up to ", max_tick, " or an end of `forever`"}));
  }
}

}  // namespace detail

/// Agents on graphs of the listed types. All graphs share one set of cells and one tick.
template <class... Graphs>
class Problem {
  static_assert(sizeof...(Graphs) > 0 && (detail::check_graph<Graphs>() && ...));

 public:
  /// Adds an agent and returns its number. A graph passed as an lvalue is borrowed and must outlive
  /// the problem; a temporary or a shared_ptr is kept. Agents on one graph object share its set-up.
  template <class G>
  std::size_t add_agent(G&& graph, const typename detail::GraphIn<G>::State& start,
                        const typename detail::GraphIn<G>::State& goal, std::string name = {},
                        Round<typename detail::GraphIn<G>::State> round = {}) {
    using Goals = std::vector<typename detail::GraphIn<G>::State>;
    return add_agent(std::forward<G>(graph), start, Goals(1, goal), std::move(name),
                     std::move(round));
  }

  /// Adds an agent that may end in any of `goals`.
  template <class G, detail::RangeOf<typename detail::GraphIn<G>::State> Goals>
  std::size_t add_agent(G&& graph, const typename detail::GraphIn<G>::State& start, Goals&& goals,
                        std::string name = {},
                        Round<typename detail::GraphIn<G>::State> round = {}) {
    using Graph = detail::GraphIn<G>;
    static_assert(detail::Among<Graph, Graphs...>,
                  "mamp: this graph's type is not among the Problem's template arguments");
    if (name.empty()) name = detail::phrase({"agent", agents_.size()});
    Agent<Graph> agent{
        detail::share(std::forward<G>(graph)), start, {}, std::move(name), std::move(round)};
    for (const auto& goal : goals) agent.goals.push_back(goal);
    check(agent);
    cell_space_.check(*agent.graph, agent.name);
    agents_.emplace_back(std::move(agent));
    return agents_.size() - 1;
  }

  /// Closes a cell to everyone.
  void block(Cell cell, Interval during) {
    detail::check_window(during);
    if (!during.empty()) blocked_.push_back({cell, during.begin, std::min(during.end, forever)});
  }

  /// Makes another robot's committed plan a moving obstacle. `now` is the tick of that plan which
  /// is tick 0 of this problem.
  template <class Graph>
  void avoid(const Graph& graph, const Plan<Graph>& plan, Tick now = 0) {
    detail::check_window({now, forever});
    detail::check_window({plan.arrival(), forever});
    detail::check_window({0, plan.gone});
    cell_space_.check(graph, "committed plan");
    // An empty hold, so that a time margin covers a late start too.
    for (const Cell cell : graph.cells(plan.start)) committed_.push_back({cell, -now, -now});
    for (const Sweep& held : holds(graph, plan)) {
      const Tick end = held.end >= forever ? forever : held.end - now;
      committed_.push_back({held.cell, held.begin - now, end});
    }
  }

  /// Keeps plans collision-free when each robot, committed ones too, runs up to this much late.
  void set_time_margin(Tick margin) {
    if (margin < 0 || margin > max_tick) {
      throw Error("time margin", detail::phrase({"must be from 0 to ", max_tick, " ticks"}));
    }
    time_margin_ = margin;
  }

  /// Asks for plans whose `waits_for` alone keep the agents apart, however late any of them runs.
  void set_delay_safe(bool delay_safe = true) { delay_safe_ = delay_safe; }

  /// `Agent<Graph>`s, or variants of them if there are several graph types.
  [[nodiscard]] const auto& agents() const { return agents_; }

  [[nodiscard]] Tick time_margin() const { return time_margin_; }
  [[nodiscard]] bool delay_safe() const { return delay_safe_; }

  /// All that is closed to everyone: blocked cells, and committed plans with their time margin.
  [[nodiscard]] std::vector<Sweep> blocked() const {
    std::vector<Sweep> all;
    for_each_blocked([&](const Sweep& window) { all.push_back(window); });
    return all;
  }

 private:
  template <class... Types>
  friend class detail::Run;
  friend struct detail::BlockedCells;

  template <class Visit>
  void for_each_blocked(Visit visit) const {
    for (const Sweep& window : blocked_) visit(window);
    for (const Sweep& held : committed_) {
      const Interval late{std::max<Tick>(held.begin, 0),
                          std::min(held.end + time_margin_, forever)};
      if (!late.empty()) visit(Sweep{held.cell, late.begin, late.end});
    }
  }

  template <class Graph>
  void check(const Agent<Graph>& agent) const {
    const auto refuse = [&](const std::string& cause) { throw Error(agent.name, cause); };
    if (agents_.size() >= max_agents) refuse(detail::phrase({"more than ", max_agents, " agents"}));
    if (!agent.graph) refuse("the graph is a null pointer");
    if (agent.goals.empty()) refuse("the set of goals is empty");
    if constexpr (detail::HasContains<Graph>) {
      const std::string why = " is off the map, in an obstacle or no state of the graph";
      if (!agent.graph->contains(agent.start)) refuse("the start" + why);
      for (const auto& goal : agent.goals) {
        if (!agent.graph->contains(goal)) refuse("the goal" + why);
      }
    }
    const std::string fault = detail::round_fault(*agent.graph, agent.start, agent.round);
    if (!fault.empty()) refuse(fault);
  }

  detail::CellSpace cell_space_;
  std::vector<detail::OneOf<Agent<Graphs>...>> agents_;
  std::vector<Sweep> blocked_;
  std::vector<Sweep> committed_;  // may begin before tick 0
  Tick time_margin_ = 0;
  bool delay_safe_ = false;
};

}  // namespace mamp
