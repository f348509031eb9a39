// The optimum of a small problem, by A* over what all agents are doing, tick by tick. It shares no
// code with the solvers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <queue>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solvers/unfold.hpp"

namespace mamp::test {

/// A set of cells, a bit for each.
using CellSet = std::uint64_t;

class CellBits {
 public:
  CellSet of(Cell cell) {
    const std::size_t bit = number_in(cells_, cell);
    if (bit >= 64) throw std::length_error("the exhaustive search takes up to 64 cells");
    return CellSet{1} << bit;
  }

  CellSet of(const std::vector<Cell>& cells) {
    CellSet set = 0;
    for (const Cell cell : cells) set |= of(cell);
    return set;
  }

  CellSet during(Tick tick, const std::vector<Sweep>& sweeps) {
    CellSet set = 0;
    for (const Sweep& sweep : sweeps) {
      if (sweep.begin <= tick && tick < sweep.end) set |= of(sweep.cell);
    }
    return set;
  }

 private:
  std::vector<Cell> cells_;
};

/// What an agent may do for one tick.
struct Choice {
  std::size_t next = 0;
  CellSet held = 0;
  Tick cost = 1;  ///< 0 once it has parked for good
};

/// The choices in each phase of an agent. It begins in phase 0.
using Phases = std::vector<std::vector<Choice>>;

/// A phase for each state, one for parking in each, and one for each tick within each motion.
inline Phases phases_of(const Agent<ExplicitGraph>& agent, CellBits& bits) {
  const ExplicitGraph& graph = *agent.graph;
  const std::size_t states = graph.state_count();
  const auto phase_at = [&](std::size_t state) { return (state + states - agent.start) % states; };
  Phases phases(2 * states);
  for (std::size_t state = 0; state < states; ++state) {
    const std::size_t here = phase_at(state);
    const CellSet standing = bits.of(graph.cells(state));
    if (graph.can_wait(state)) phases[here].push_back({here, standing});
    if (std::count(agent.goals.begin(), agent.goals.end(), state) > 0) {
      phases[here].push_back({states + here, standing, 0});
      phases[states + here].push_back({states + here, standing, 0});
    }
    for (const ExplicitGraph::Motion& motion : graph.motions(state)) {
      std::size_t phase = here;
      for (Tick tick = 0; tick < graph.duration(motion); ++tick) {
        const bool last = tick + 1 == graph.duration(motion);
        if (!last) phases.emplace_back();
        const std::size_t next = last ? phase_at(motion.to) : phases.size() - 1;
        phases[std::exchange(phase, next)].push_back(
            {next, bits.during(tick, graph.sweeps(motion))});
      }
    }
  }
  return phases;
}

/// Makes every hold last `margin` ticks longer, and holds `start` during the first `margin` ticks.
/// Each new phase is an old one with what is still to be held in each of the coming ticks.
inline Phases prolonged(const Phases& phases, CellSet start, Tick margin) {
  using Lingering = std::pair<std::size_t, std::vector<CellSet>>;
  std::vector<Lingering> found{{0, std::vector<CellSet>(static_cast<std::size_t>(margin), start)}};
  std::map<Lingering, std::size_t> numbers{{found[0], 0}};
  Phases longer;
  while (longer.size() < found.size()) {
    const Lingering from = found[longer.size()];
    std::vector<Choice>& choices = longer.emplace_back();
    for (const Choice& choice : phases[from.first]) {
      std::vector<CellSet> coming = from.second;
      coming.push_back(0);
      for (CellSet& held : coming) held |= choice.held;
      const Lingering to{choice.next, {coming.begin() + 1, coming.end()}};
      const auto [entry, added] = numbers.try_emplace(to, found.size());
      if (added) found.push_back(to);
      choices.push_back({entry->second, coming.front(), choice.cost});
    }
  }
  return longer;
}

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
      Phases phases = prolonged(phases_of(agent, bits), start, problem.time_margin());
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
