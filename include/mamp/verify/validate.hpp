// Checks plans against their problem, through the graphs' own functions. It shares no code with
// the search.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/verify/plans/overlap.hpp"
#include "mamp/verify/plans/wait_check.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp {

namespace detail {

/// True only if two motions are the same bit for bit, which spares working out their sweeps.
template <class Motion>
bool is_copy([[maybe_unused]] const Motion& a, [[maybe_unused]] const Motion& b) {
  if constexpr (std::has_unique_object_representations_v<Motion>) {
    return std::memcmp(&a, &b, sizeof(Motion)) == 0;
  } else {
    return false;
  }
}

/// Whether the graph offers this motion in this state. Motions need no equality, so they are
/// compared by what they do.
template <class Graph>
bool offers(const Graph& graph, const StateOf<Graph>& state, const MotionOf<Graph>& motion) {
  const auto sweeps_of = [&](const MotionOf<Graph>& any) {
    std::vector<Sweep> sweeps;
    for (const Sweep& sweep : graph.sweeps(any)) sweeps.push_back(sweep);
    return sweeps;
  };
  if constexpr (requires { motion.from == state; }) {
    if constexpr (std::same_as<decltype(motion.from), StateOf<Graph>>) {
      if (!(motion.from == state)) return false;
    }
  }
  for (const auto& offered : graph.motions(state)) {
    if (is_copy<MotionOf<Graph>>(offered, motion)) return true;
    if (offered.to == motion.to && graph.duration(offered) == graph.duration(motion) &&
        sweeps_of(offered) == sweeps_of(motion)) {
      return true;
    }
  }
  return false;
}

template <class Graph>
std::optional<Violation> check_steps(std::size_t number, const Agent<Graph>& agent,
                                     const Plan<Graph>& plan) {
  const auto fault = [&](Tick time, const std::string& what) {
    return Violation{fmt::format("{} {} at tick {}", agent.name, what, time), {number}, {}, time};
  };
  const Graph& graph = *agent.graph;
  if (!(plan.start == agent.start)) return fault(0, "is not at its start");
  StateOf<Graph> at = plan.start;
  Tick now = 0;
  std::size_t index = 0;
  for (const auto& [motion, depart, arrive] : plan.steps) {
    if (depart < now) return fault(depart, fmt::format("begins step {} too early", index));
    if (depart > now && !can_wait(graph, at)) return fault(now, "waits where it may not");
    if (depart > 2 * max_tick) return fault(depart, "passes the limit on times");
    if (!offers(graph, at, motion)) {
      return fault(depart,
                   fmt::format("cannot take the motion of step {} from where it is", index));
    }
    const auto duration = static_cast<Tick>(graph.duration(motion));
    if (arrive != depart + duration) {
      return fault(depart, fmt::format("does not give step {} its {} ticks", index, duration));
    }
    at = motion.to;
    now = arrive;
    ++index;
  }
  if (std::find(agent.goals.begin(), agent.goals.end(), at) == agent.goals.end()) {
    return fault(now, "ends away from its goal");
  }
  return {};
}

/// `served` is `plan` after `serve`.
template <class Graph>
std::optional<Violation> check_round(std::size_t number, const Agent<Graph>& agent,
                                     const Plan<Graph>& served) {
  const auto fault = [&](Tick time, const std::string& what) {
    return Violation{fmt::format("{} {}", agent.name, what), {number}, {}, time};
  };
  if (!served.steps.empty() && served.steps.front().depart < agent.round.release) {
    const Tick depart = served.steps.front().depart;
    return fault(depart, fmt::format("leaves at tick {}, before its release at {}", depart,
                                     agent.round.release));
  }
  const std::size_t stop = served.stops.size();
  if (stop == agent.round.stops.size()) return {};
  const Tick since = stop == 0 ? 0 : served.stops.back().end;
  return fault(since, fmt::format("does not stand at its stop {} for {} ticks after tick {}", stop,
                                  agent.round.stops[stop].dwell, since));
}

template <class Graph>
std::vector<Sweep> late_holds(const Graph& graph, const Plan<Graph>& plan, Tick margin) {
  std::vector<Sweep> held = holds(graph, plan);
  if (margin == 0) return held;
  for (Sweep& sweep : held) sweep.end += margin;
  for (const Cell cell : graph.cells(plan.start)) held.push_back({cell, 0, margin});
  return held;
}

/// Starts that share a cell collide whatever follows. The plans alone need not show it: a motion
/// that departs at tick 0 may sweep none of its start's cells, as on `grid4`.
template <class Agents>
std::optional<Overlap> shared_start(const Agents& agents) {
  std::vector<std::vector<Sweep>> uses(agents.size());
  for (std::size_t i = 0; i < agents.size(); ++i) {
    visit_one(agents[i], [&](const auto& agent) {
      for (const Cell cell : agent.graph->cells(agent.start)) uses[i].push_back({cell, 0, 1});
    });
  }
  return first_overlap(uses);
}

/// What each agent holds, so far nothing, and after them what is blocked.
template <class... Graphs>
std::vector<std::vector<Sweep>> no_uses(const Problem<Graphs...>& problem) {
  std::vector<std::vector<Sweep>> uses(problem.agents().size() + 1);
  uses.back() = problem.blocked();
  return uses;
}

template <class Agents>
Violation describe(const Overlap& overlap, const Agents& agents) {
  const auto name = [&](std::size_t number) {
    return visit_one(agents[number], [](const auto& agent) { return agent.name; });
  };
  const Cell cell = overlap.where.cell;
  const Tick time = overlap.where.begin;
  const std::string place = visit_one(
      agents[overlap.first], [&](const auto& agent) { return cell_name(*agent.graph, cell); });
  if (overlap.second == agents.size()) {
    return {fmt::format("{} is in cell {} at tick {}, while it is blocked", name(overlap.first),
                        place, time),
            {overlap.first},
            cell,
            time};
  }
  return {fmt::format("{} and {} collide in cell {} at tick {}", name(overlap.first),
                      name(overlap.second), place, time),
          {overlap.first, overlap.second},
          cell,
          time};
}

}  // namespace detail

/// Nothing if the plans solve the problem. Else the first agent's faulty step, or failing that the
/// earliest collision, the time margin included. Starts that share a cell collide at tick 0.
/// If the problem is delay-safe, the `waits_for` are checked last.
template <class... Graphs>
std::optional<Violation> validate(const Problem<Graphs...>& problem,
                                  const std::vector<detail::OneOf<Plan<Graphs>...>>& plans) {
  const auto& agents = problem.agents();
  if (plans.size() != agents.size()) {
    return Violation{fmt::format("there are {} plans for {} agents", plans.size(), agents.size())};
  }
  std::vector<std::vector<Sweep>> uses = detail::no_uses(problem);
  detail::WaitCheck waits;
  for (std::size_t i = 0; i < agents.size(); ++i) {
    std::optional<Violation> fault;
    detail::visit_one(agents[i], [&]<class Graph>(const Agent<Graph>& agent) {
      detail::visit_one(plans[i], [&]<class Other>([[maybe_unused]] const Plan<Other>& plan) {
        if constexpr (std::is_same_v<Graph, Other>) {
          fault = detail::check_steps(i, agent, plan);
          if (fault) return;
          Plan<Graph> served = plan;
          detail::serve(agent.round, served);
          fault = detail::check_round(i, agent, served);
          uses[i] = detail::late_holds(*agent.graph, served, problem.time_margin());
          if (problem.delay_safe()) waits.add(agent, served);
        } else {
          fault = Violation{agent.name + " has a plan for another type of graph", {i}};
        }
      });
    });
    if (fault) return fault;
  }
  if (const auto overlap = detail::shared_start(agents)) return detail::describe(*overlap, agents);
  if (const auto overlap = detail::first_overlap(uses)) return detail::describe(*overlap, agents);
  return waits.check();
}

}  // namespace mamp
