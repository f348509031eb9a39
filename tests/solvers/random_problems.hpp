// Small random problems, and their optima by exhaustive search of the agents' joint states.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <unordered_set>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/solvers/random.hpp"

namespace mamp::test {

using Tiny = Problem<ExplicitGraph>;

/// States hold one or two cells, and some forbid waiting. Motions have any durations and sweeps.
inline ExplicitGraph random_graph(detail::Random& random, Cell cells, Tick scale) {
  ExplicitGraph graph;
  for (Cell cell = 0; cell < cells; ++cell) {
    std::vector<Cell> held{cell};
    if (random.below(6) == 0) held.push_back((cell + 1) % cells);
    graph.add_state(held, random.below(5) != 0);
  }
  const auto join = [&](std::size_t from, std::size_t to) {
    const Tick duration = 1 + random.below<Tick>(3);
    std::vector<Sweep> sweeps;
    const auto sweep = [&](Cell cell, Tick begin, Tick end) {
      sweeps.push_back({cell, begin * scale, end * scale});
    };
    const Tick leave = 1 + random.below(duration);
    const Tick enter = random.below(duration);
    for (const Cell cell : graph.cells(from)) {
      if (random.below(8) != 0) sweep(cell, 0, leave);
    }
    for (const Cell cell : graph.cells(to)) {
      if (random.below(12) != 0) sweep(cell, enter, duration);
    }
    if (random.below(5) == 0) sweep(random.below(cells), enter, enter + 1);
    graph.add_motion(from, to, duration * scale, sweeps);
  };
  const std::size_t states = graph.state_count();
  for (std::size_t state = 0; state < states; ++state) {
    join(state, (state + 1) % states);
    if (random.below(3) != 0) join((state + 1) % states, state);
    if (random.below(2) == 0) join(state, random.below(states));
  }
  return graph;
}

/// One seed gives the same problem at every scale, with all times multiplied by it.
inline Tiny random_problem(std::uint64_t seed, Tick scale = 1) {
  detail::Random random(seed);
  const std::size_t agents = random.below(4) == 0 ? 3 : 2;
  const std::size_t states = 5 + random.below<std::size_t>(3);
  std::vector<std::size_t> starts;
  for (std::size_t state = 0; state < states; ++state) starts.push_back(state);
  std::vector<std::size_t> goals = starts;
  random.shuffle(starts.begin(), starts.end());
  random.shuffle(goals.begin(), goals.end());
  Tiny problem;
  std::shared_ptr<ExplicitGraph> graph;
  for (std::size_t agent = 0; agent < agents; ++agent) {
    if (!graph || random.below(2) == 0) {
      graph =
          std::make_shared<ExplicitGraph>(random_graph(random, static_cast<Cell>(states), scale));
    }
    std::vector<std::size_t> set{goals[agent]};
    if (random.below(4) == 0) set.push_back(random.below(states));
    problem.add_agent(graph, starts[agent], set);
  }
  for (int windows = random.below(3); windows > 0; --windows) {
    const Tick begin = random.below<Tick>(6);
    const Tick end = begin + 1 + random.below<Tick>(4);
    const Cell cell = random.below(static_cast<Cell>(states));
    problem.block(cell, {begin * scale, random.below(10) == 0 ? forever : end * scale});
  }
  if (random.below(5) == 0) problem.set_time_margin(scale);
  return problem;
}

/// Dijkstra's search, tick by tick, over what all agents are doing. It takes up to three agents,
/// cells 0 to 7, and a time margin of 0 or 1.
class ExhaustiveSearch {
 public:
  explicit ExhaustiveSearch(const Tiny& problem) : problem_(problem), blocked_(problem.blocked()) {
    for (const Sweep& window : blocked_) {
      horizon_ = std::max(horizon_, window.end == forever ? window.begin : window.end);
    }
    for (const auto& agent : problem.agents()) choices_.push_back(choices(agent));
  }

  std::optional<Tick> optimum() {
    Joint start = 0;
    Mask taken = 0;
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      const auto& agent = problem_.agents()[i];
      const Mask held = mask(agent.graph->cells(agent.start));
      if ((taken & held) != 0) return {};
      taken |= held;
      start |= pack(i, agent.start + 1, held);
    }
    open_.emplace(0, start);
    for (; !open_.empty();) {
      const auto [cost, joint] = open_.top();
      open_.pop();
      if (!closed_.insert(joint).second) continue;
      const auto now = static_cast<Tick>(joint >> time_shift);
      Mask closed = 0;
      for (const Sweep& window : blocked_) {
        if (window.begin <= now && now < window.end) closed |= Mask{1} << window.cell;
      }
      const auto later = static_cast<Joint>(std::min(now + 1, horizon_)) << time_shift;
      if (choose(0, joint, later, closed, cost, now == horizon_)) return cost;
    }
    return {};
  }

 private:
  using Mask = std::uint64_t;
  using Joint = std::uint64_t;  // 16 bits an agent: its phase and last tick's cells; then the time
  static constexpr unsigned time_shift = 48;

  /// What an agent may do for one tick. Phases are 1 + a state, then one for parking in each
  /// state, then one for each tick within each motion.
  struct Choice {
    std::size_t next;
    Mask held;
    bool parked;
  };
  using Choices = std::vector<std::vector<Choice>>;

  static Mask mask(const std::vector<Cell>& cells) {
    Mask bits = 0;
    for (const Cell cell : cells) bits |= Mask{1} << cell;
    return bits;
  }

  static Choices choices(const Agent<ExplicitGraph>& agent) {
    const ExplicitGraph& graph = *agent.graph;
    const std::size_t states = graph.state_count();
    Choices all(1 + 2 * states);
    for (std::size_t state = 0; state < states; ++state) {
      const Mask standing = mask(graph.cells(state));
      if (graph.can_wait(state)) all[1 + state].push_back({1 + state, standing, false});
      if (std::count(agent.goals.begin(), agent.goals.end(), state) > 0) {
        all[1 + state].push_back({1 + states + state, standing, true});
        all[1 + states + state].push_back({1 + states + state, standing, true});
      }
      for (const ExplicitGraph::Motion& motion : graph.motions(state)) {
        std::size_t phase = 1 + state;
        for (Tick tick = 0; tick < graph.duration(motion); ++tick) {
          Mask held = 0;
          for (const Sweep& sweep : graph.sweeps(motion)) {
            if (sweep.begin <= tick && tick < sweep.end) held |= Mask{1} << sweep.cell;
          }
          const bool last = tick + 1 == graph.duration(motion);
          if (!last) all.emplace_back();
          const std::size_t next = last ? 1 + motion.to : all.size() - 1;
          all[std::exchange(phase, next)].push_back({next, held, false});
        }
      }
    }
    return all;
  }

  [[nodiscard]] Joint pack(std::size_t agent, std::size_t phase, Mask held) const {
    return (phase << 8U | (problem_.time_margin() > 0 ? held : 0)) << (16 * agent);
  }

  /// Tries all choices of this agent and those after it. True if all can stay parked for ever.
  bool choose(std::size_t agent, Joint from, Joint to, Mask taken, Tick cost, bool all_parked) {
    if (agent == choices_.size()) {
      if (!closed_.contains(to)) open_.emplace(cost, to);
      return all_parked;
    }
    const Joint own = from >> (16 * agent) & 0xffffU;
    for (const Choice& choice : choices_[agent][own >> 8U]) {
      const Mask held = choice.held | (own & 0xffU);
      if ((held & taken) == 0 &&
          choose(agent + 1, from, to | pack(agent, choice.next, choice.held), taken | held,
                 cost + (choice.parked ? 0 : 1), all_parked && choice.parked)) {
        return true;
      }
    }
    return false;
  }

  const Tiny& problem_;
  std::vector<Sweep> blocked_;
  Tick horizon_ = 0;
  std::vector<Choices> choices_;
  std::priority_queue<std::pair<Tick, Joint>, std::vector<std::pair<Tick, Joint>>, std::greater<>>
      open_;
  std::unordered_set<Joint> closed_;
};

}  // namespace mamp::test
