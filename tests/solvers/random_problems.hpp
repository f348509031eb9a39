// Small random problems of every kind that the solvers take. Every seed gives one, however hard it
// is, and some have no solution.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "mamp/model/problem.hpp"
#include "solvers/hooked_graphs.hpp"
#include "solvers/random_crossings.hpp"
#include "solvers/random_graphs.hpp"
#include "solvers/random_lattices.hpp"
#include "solvers/rare_knot.hpp"
#include "solvers/unfold.hpp"

namespace mamp::test {

/// One type for all problems, so that the solvers are compiled once and graph types can meet.
using AnyProblem = Problem<ExplicitGraph, Hashed, WithPredecessors, WithHeuristic<ExplicitGraph>,
                           WithBothHooks, Grid4, Cart>;

/// A seed gives the same problem at every scale, and its optimum is `factor` times that at scale 1.
struct Scale {
  Tick factor = 1;  ///< of all times
  /// Closes a cell that nobody uses for one tick, so that the times have no common divisor.
  bool stray_tick = false;
};

/// The seeds from here on give crossings.
inline constexpr std::uint64_t first_crossing = 1'000'000'000;

/// Those from here on give agents with rounds, and from the next on, delay-safe problems too.
inline constexpr std::uint64_t first_round = 2 * first_crossing;
inline constexpr std::uint64_t first_delay_safe = 3 * first_crossing;

class ProblemGenerator {
 public:
  ProblemGenerator(std::uint64_t seed, Scale scale)
      : random_(seed),
        scale_(scale),
        crossing_(seed / first_crossing == 1),
        rounds_(seed >= first_round) {
    problem_.set_delay_safe(seed >= first_delay_safe);
  }

  AnyProblem generate() && {
    agents_ = random_.among(std::vector<std::size_t>{2, 2, 2, 3, 3, 3, 4});
    if (rounds_) agents_ = std::min<std::size_t>(agents_, 3);
    mixed_grains_ = agents_ < 4 && one_in(5, random_);
    crossing_ ? add_crossing() : add_agents();
    if (one_in(2, random_)) {
      const Tick unit = next_unit();
      for (int windows = 1 + random_.below(3); windows > 0; --windows) add_window(unit);
    }
    if (one_in(12, random_)) {
      detail::visit_one(random_.among(problem_.agents()),
                        [&](const auto& agent) { avoid_twin(agent); });
    }
    if (one_in(8, random_) && !used_.empty()) avoid_visitor(next_unit());
    if (one_in(3, random_)) {
      // Each tick of margin multiplies the exhaustive search's states, once for each agent.
      const Tick margin = 1 + random_.below<Tick>(agents_ == 4 || crossing_ ? 1 : 3);
      problem_.set_time_margin(margin * scale_.factor);
    }
    if (scale_.stray_tick) problem_.block(unused_cell, {1, 2});
    return std::move(problem_);
  }

 private:
  static constexpr Cell unused_cell = 1000;
  static constexpr int attempts = 8;  // to find a place that is not taken

  /// The ticks in one step of a graph or of the windows. With mixed grains, each has its own.
  Tick next_unit() { return (mixed_grains_ ? 1 + random_.below<Tick>(3) : 1) * scale_.factor; }

  void add_agents() {
    // The exhaustive search grows with the power of the agents, so more of them move more briskly.
    const Tick longest = agents_ == 4 || mixed_grains_ ? 2 : 3;
    const std::size_t states = agents_ + 3 + random_.below<std::size_t>(agents_ == 4 ? 2 : 3);
    const int kind = random_.below(10);
    if (kind == 0 && agents_ == 3) {
      add_knot(rare_knot());
    } else if (kind < 2) {
      on_graphs("ring", [&] { return random_ring(random_, states, longest); });
    } else if (kind < 5) {
      on_graphs("one-way", [&] { return random_one_way(random_, states, longest + 1); });
    } else if (kind < 7) {
      const Corridor corridor = random_corridor(random_, states - 1);
      on_graphs("corridor", [&] { return random_driver(random_, corridor, longest); });
    } else if (kind == 7) {
      const Occupancy floor = random_floor(random_, 12);
      while (wanting()) add_team("grid4", paced_grid(floor, next_unit()));
    } else if (kind == 8) {
      on_floor(random_floor(random_, agents_ == 2 ? 12 : 10));
    } else {
      const int width = agents_ == 2 && one_in(2, random_) ? 5 : 6;
      while (wanting()) add_team("shared-cart", random_cart_over(random_, width, 4, next_unit()));
    }
  }

  [[nodiscard]] bool wanting() const { return problem_.agents().size() < agents_; }

  void on_graphs(const char* kind, const std::function<ExplicitGraph()>& next_graph) {
    const Cell spacing = one_in(8, random_) ? -1'000'000'007 : 1;
    const bool hooks = one_in(3, random_);
    while (wanting()) {
      const Tick unit = next_unit();
      const ExplicitGraph graph = stretched(next_graph(), unit, spacing);
      std::vector<std::size_t> states(graph.state_count());
      std::iota(states.begin(), states.end(), std::size_t{0});
      const auto add = [&](const char* suffix, auto hooked) {
        add_team(fmt::format("{}{}", kind, suffix), std::move(hooked), states);
      };
      const int form = hooks ? random_.below(6) : 0;
      if (form == 0) {
        add("", graph);
      } else if (form == 1) {
        add("-hash", Hashed(graph));
      } else if (form == 2) {
        add("-predecessors", WithPredecessors(graph));
      } else if (form == 3) {
        add("-both-hooks", WithBothHooks(graph, random_estimates(random_, graph)));
      } else {
        add("-heuristic", WithHeuristic<ExplicitGraph>(graph, random_estimates(random_, graph)));
      }
    }
  }

  void add_knot(const Knot& knot) {
    const Tick unit = scale_.factor;
    for (const Errand& errand : knot.errands) {
      problem_.add_agent(stretched(varied(random_, errand, knot.cells), unit, 1), errand.start,
                         errand.goal, fmt::format("knot-{}", problem_.agents().size()));
      starts_.push_back(static_cast<Cell>(errand.start));
      goals_.push_back(static_cast<Cell>(errand.goal));
    }
    used_ = first_cells(knot.cells);
    problem_.block(knot.window.cell, {knot.window.begin * unit, knot.window.end * unit});
  }

  /// Carts, which make for a far larger exhaustive search, come only in twos.
  void add_crossing() {
    agents_ = agents_ == 3 && !mixed_grains_ ? 3 : 2;
    const auto [floor, trips] =
        (one_in(2, random_) ? open_crossing : lane_crossing)(random_, agents_);
    for (const Trip& trip : trips) {
      const Tick unit = next_unit();
      if (agents_ == 2 && one_in(3, random_)) {
        add_trip("cart", random_cart(random_, floor, unit, {}), trip);
      } else {
        add_trip("grid4", paced_grid(floor, unit), trip);
      }
    }
  }

  template <class State>
  void add_trip(const char* kind, Lattice<State> lattice, const Trip& trip) {
    const std::vector<State> states = all_states(lattice);
    const State start = claim(lattice, std::vector{State{trip.start.x, trip.start.y}}, starts_);
    std::vector goals{claim(lattice, std::vector{State{trip.goal.x, trip.goal.y}}, goals_)};
    if (one_in(6, random_)) goals.push_back(random_.among(states));
    for (const State& state : states) note_cells(lattice, state);
    problem_.add_agent(std::move(lattice), start, goals,
                       fmt::format("{}-{}", kind, problem_.agents().size()));
  }

  void on_floor(const Occupancy& floor) {
    while (wanting()) {
      const Tick unit = next_unit();
      if (one_in(5, random_)) {
        add_team("grid4", paced_grid(floor, unit));
      } else {
        add_team("cart", random_cart(random_, floor, unit, {}));
      }
    }
  }

  template <class State>
  void add_team(const std::string& kind, Lattice<State> lattice) {
    const std::vector<State> states = all_states(lattice);
    add_team(kind, std::move(lattice), states);
  }

  /// One agent or more that share a graph. Their names say what it is.
  template <class Graph, class State>
  void add_team(const std::string& kind, Graph owned, const std::vector<State>& states) {
    const auto graph = std::make_shared<const Graph>(std::move(owned));
    do {
      const State start = claim(*graph, states, starts_);
      const std::vector<State> within_reach = reachable(*graph, {start});
      const int choice = random_.below(40);
      const std::vector<State> ends = choice == 0  ? states
                                      : choice < 4 ? std::vector<State>{start}
                                                   : within_reach;
      std::vector<State> goals{claim(*graph, ends, goals_)};
      while (one_in(4, random_)) goals.push_back(random_.among(states));
      problem_.add_agent(
          graph, start, goals, fmt::format("{}-{}", kind, problem_.agents().size()),
          rounds_ ? draw_round(*graph, start, goals.front(), within_reach) : Round<State>{});
      for (const State& state : within_reach) note_cells(*graph, state);
    } while (wanting() && one_in(2, random_));
  }

  /// Stops are often at the start or the goal, where a dwell overlaps the release or the parking.
  template <class Graph, class State>
  Round<State> draw_round(const Graph& graph, const State& start, const State& goal,
                          const std::vector<State>& states) {
    const auto time = [&] { return random_.below<Tick>(4) * scale_.factor; };
    Round<State> round{.vanish = one_in(3, random_)};
    if (one_in(3, random_) && graph.can_wait(start)) round.release = time();
    for (int stops = random_.below(agents_ == 2 ? 4 : 2); stops > 0; --stops) {
      const std::vector<State> choices{start, goal, random_.among(states), random_.among(states),
                                       random_.among(states)};
      Stop<State> stop(random_.among(choices), time());
      if (one_in(4, random_)) stop.at.push_back(random_.among(states));
      const bool can_wait = std::all_of(stop.at.begin(), stop.at.end(),
                                        [&](const State& at) { return graph.can_wait(at); });
      if (!can_wait) stop.dwell = 0;
      if (can_wait || !problem_.delay_safe()) round.stops.push_back(stop);
    }
    return round;
  }

  template <class Graph, class State>
  static bool touches(const Graph& graph, const State& state, const std::vector<Cell>& cells) {
    const auto& own = graph.cells(state);
    return std::find_first_of(own.begin(), own.end(), cells.begin(), cells.end()) != own.end();
  }

  /// One of `states`, most often clear of the cells in `taken`, to which it adds its own.
  template <class Graph, class State>
  State claim(const Graph& graph, const std::vector<State>& states, std::vector<Cell>& taken) {
    State state = random_.among(states);
    for (int i = 0; i < attempts && touches(graph, state, taken); ++i) {
      state = random_.among(states);
    }
    for (const Cell cell : graph.cells(state)) taken.push_back(cell);
    return state;
  }

  template <class Graph, class State>
  void note_cells(const Graph& graph, const State& state) {
    for (const Cell cell : graph.cells(state)) number_in(used_, cell);
    for (const auto& motion : graph.motions(state)) {
      for (const Sweep& sweep : graph.sweeps(motion)) number_in(used_, sweep.cell);
    }
  }

  void add_window(Tick unit) {
    const int kind = random_.below(10);
    Interval window{0, forever};
    if (kind < 4) {  // brief
      window.begin = 1 + random_.below<Tick>(6);
      window.end = window.begin + 1 + random_.below<Tick>(4);
    } else if (kind < 6) {  // a door that opens later
      window.end = 1 + random_.below<Tick>(12);
    } else if (kind < 8) {  // when most agents have arrived
      window.begin = 8 + random_.below<Tick>(10);
      window.end = window.begin + 1 + random_.below<Tick>(3);
    } else if (kind == 8) {  // a door that closes for ever
      window.begin = 1 + random_.below<Tick>(10);
    }
    const bool on_goal = window.end != forever && !goals_.empty() && one_in(3, random_);
    const std::vector<Cell>& cells = on_goal ? goals_ : used_;
    if (cells.empty()) return;
    Cell cell = random_.among(cells);
    // These leave nothing to search for, so they need not be common.
    const auto hopeless = [&] {
      return (window.begin == 0 && std::count(starts_.begin(), starts_.end(), cell) > 0) ||
             (window.end == forever && std::count(goals_.begin(), goals_.end(), cell) > 0);
    };
    for (int i = 0; i < 3 && hopeless(); ++i) cell = random_.among(cells);
    problem_.block(cell,
                   {window.begin * unit, window.end == forever ? forever : window.end * unit});
  }

  /// Commits a robot like this agent to a random walk, at whose end it parks.
  template <class Graph>
  void avoid_twin(const Agent<Graph>& agent) {
    const Graph& graph = *agent.graph;
    std::vector<Cell> taken = starts_;
    Plan<Graph> plan{claim(graph, reachable(graph, {agent.start}), taken)};
    auto at = plan.start;
    const std::size_t length = random_.below<std::size_t>(4);
    while (plan.steps.size() < length || (plan.steps.size() < 6 && touches(graph, at, goals_))) {
      const auto motions = graph.motions(at);
      if (motions.empty()) break;
      const auto motion = random_.among(motions);
      const Tick pause = graph.can_wait(at) ? random_.below<Tick>(3) * scale_.factor : 0;
      const Tick depart = plan.arrival() + pause;
      plan.steps.push_back({motion, depart, depart + graph.duration(motion)});
      at = motion.to;
    }
    problem_.avoid(graph, plan, next_now());
  }

  /// Commits a robot that comes from outside, crosses a few cells and leaves.
  void avoid_visitor(Tick unit) {
    ExplicitGraph graph;
    Plan<ExplicitGraph> plan{graph.add_state({})};
    for (int cells = 1 + random_.below(4); cells > 0; --cells) {
      const Cell cell = random_.among(used_);
      const Tick duration = (1 + random_.below<Tick>(2)) * unit;
      const Tick depart = plan.arrival() + random_.below<Tick>(plan.steps.empty() ? 7 : 2) * unit;
      const std::size_t to = cells > 1 ? graph.add_state({cell}) : graph.add_state({});
      const auto motion = graph.add_motion(to - 1, to, duration, {{cell, 0, duration}});
      plan.steps.push_back({motion, depart, depart + duration});
    }
    problem_.avoid(graph, plan, next_now());
  }

  /// Half of the committed plans began before tick 0.
  Tick next_now() { return one_in(2, random_) ? 0 : (1 + random_.below<Tick>(4)) * scale_.factor; }

  Random random_;
  Scale scale_;
  bool crossing_;
  bool rounds_;
  std::size_t agents_ = 0;
  bool mixed_grains_ = false;
  AnyProblem problem_;
  std::vector<Cell> starts_;
  std::vector<Cell> goals_;  // of each agent's first
  std::vector<Cell> used_;   // by any state or motion within an agent's reach
};

inline AnyProblem random_problem(std::uint64_t seed, Scale scale = {}) {
  return ProblemGenerator(seed, scale).generate();
}

}  // namespace mamp::test
