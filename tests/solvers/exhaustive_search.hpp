// The optimum of a small problem, by A* over what all agents are doing, tick by tick. It shares no
// code with the solvers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <queue>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solvers/automaton.hpp"
#include "solvers/in_runs.hpp"
#include "solvers/unfold.hpp"

namespace mamp::test {

/// Takes up to four agents and 64 cells. Its work grows with the number of ticks.
class ExhaustiveSearch {
 public:
  explicit ExhaustiveSearch(const Tiny& problem) {
    if (problem.agents().size() > most_agents) throw std::length_error("too many agents");
    CellBits bits;
    const std::vector<Sweep> blocked = problem.blocked();
    Tick horizon = 0;
    for (const Sweep& window : blocked) {
      horizon = std::max(horizon, window.end == forever ? window.begin : window.end);
    }
    for (Tick tick = 0; tick <= horizon; ++tick) closed_.push_back(bits.during(tick, blocked));
    CellSet starts = 0;
    for (const auto& agent : problem.agents()) {
      const CellSet start = bits.of(agent.graph->cells(agent.start));
      starts_overlap_ = starts_overlap_ || (starts & start) != 0;
      starts |= start;
      const Agent<ExplicitGraph> driver = problem.delay_safe() ? InRuns(agent).agent() : agent;
      Phases phases = prolonged(Automaton(driver, bits).phases(), start, problem.time_margin());
      if (phases.size() > phase_mask) throw std::length_error("too many phases");
      Costs alone = costs_alone(phases);
      members_.push_back({std::move(phases), std::move(alone)});
    }
  }

  /// Nothing if there is no solution.
  std::optional<Tick> optimum() {
    if (starts_overlap_) return {};
    // Most problems without a solution have none for some pair, which is much quicker to exhaust.
    for (std::size_t a = 0; members_.size() > 2 && a < members_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (!search({a, b})) return {};
      }
    }
    std::vector<std::size_t> all;
    while (all.size() < members_.size()) all.push_back(all.size());
    return search(all);
  }

 private:
  using Joint = std::uint64_t;                   // the phase of each agent in the group
  using Costs = std::vector<std::vector<Tick>>;  // by time, then phase
  static constexpr std::size_t most_agents = 4;
  static constexpr std::size_t phase_bits = 16;
  static constexpr Joint phase_mask = (Joint{1} << phase_bits) - 1;

  struct Member {
    Phases phases;
    Costs alone;  // to go, without the other agents
  };

  struct Node {
    Tick cost = 0;
    Tick to_go = 0;
    std::size_t time = 0;
    Joint joint = 0;

    /// The queue's top is its greatest.
    bool operator<(const Node& other) const {
      return std::pair(cost + to_go, to_go) > std::pair(other.cost + other.to_go, other.to_go);
    }
  };

  /// Time stops counting at the horizon, after which no window opens or ends.
  [[nodiscard]] std::size_t horizon() const { return closed_.size() - 1; }
  [[nodiscard]] std::size_t after(std::size_t time) const { return std::min(time + 1, horizon()); }

  /// Backwards in time, and at the horizon until nothing changes.
  [[nodiscard]] Costs costs_alone(const Phases& phases) const {
    Costs costs(closed_.size(), std::vector<Tick>(phases.size(), forever));
    const auto relax = [&](std::size_t time) {
      bool changed = false;
      for (std::size_t phase = phases.size(); phase-- > 0;) {
        for (const Choice& choice : phases[phase]) {
          if ((choice.held & closed_[time]) != 0) continue;
          const bool done = time == horizon() && choice.cost == 0;
          const Tick cost = done ? 0 : choice.cost + costs[after(time)][choice.next];
          if (cost >= costs[time][phase]) continue;
          costs[time][phase] = cost;
          changed = true;
        }
      }
      return changed;
    };
    while (relax(horizon())) {
    }
    for (std::size_t time = horizon(); time-- > 0;) relax(time);
    return costs;
  }

  std::optional<Tick> search(std::vector<std::size_t> group) {
    group_ = std::move(group);
    least_.assign(closed_.size(), {});
    open_ = {};
    for (open_.push({}); !open_.empty();) {
      const Node node = open_.top();
      open_.pop();
      if (least_[node.time][node.joint] < node.cost) continue;
      if (choose(0, node, {node.cost, 0, after(node.time)}, closed_[node.time])) return node.cost;
    }
    return {};
  }

  /// Tries all choices of the agent at this place in the group and of those after it. True if all
  /// are parked at the horizon: from then on, they only let go of cells.
  bool choose(std::size_t place, const Node& from, const Node& to, CellSet taken) {
    if (place == group_.size()) {
      const auto [least, added] = least_[to.time].try_emplace(to.joint, to.cost);
      if (added || to.cost < least->second) {
        least->second = to.cost;
        open_.push(to);
      }
      return from.time == horizon() && to.cost == from.cost;
    }
    const Member& member = members_[group_[place]];
    const std::size_t shift = phase_bits * place;
    for (const Choice& choice : member.phases[from.joint >> shift & phase_mask]) {
      const Tick to_go = member.alone[to.time][choice.next];
      if ((choice.held & taken) != 0 || to_go == forever) continue;
      const Node next{to.cost + choice.cost, to.to_go + to_go, to.time,
                      to.joint | Joint{choice.next} << shift};
      if (choose(place + 1, from, next, taken | choice.held)) return true;
    }
    return false;
  }

  std::vector<CellSet> closed_;  // by time, up to the horizon
  std::vector<Member> members_;
  bool starts_overlap_ = false;
  std::vector<std::size_t> group_;
  std::vector<std::unordered_map<Joint, Tick>> least_;  // by time
  std::priority_queue<Node> open_;
};

}  // namespace mamp::test
