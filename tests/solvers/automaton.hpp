// All that one agent may do, tick by tick, for the exhaustive search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <stdexcept>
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

/// A phase for each situation that the agent can come to, and one for each tick within a motion.
class Automaton {
 public:
  Automaton(const Agent<ExplicitGraph>& agent, CellBits& bits)
      : agent_(agent), graph_(*agent.graph), stops_(agent.round.stops), bits_(bits) {
    phase_of({agent.start, 0, 0, agent.round.release});
    while (!open_.empty()) {
      const Situation next = open_.back();
      open_.pop_back();
      unfold(next);
    }
  }

  [[nodiscard]] const Phases& phases() const { return phases_; }

 private:
  struct Situation {
    std::size_t state;
    std::size_t stop;  // the next to serve
    Tick stood;        // there, so far
    Tick held_back;    // until the release

    // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 in the generated code for a pointer
    auto operator<=>(const Situation&) const = default;
  };

  [[nodiscard]] bool is_at_stop(std::size_t stop, std::size_t state) const {
    return stop < stops_.size() &&
           std::count(stops_[stop].at.begin(), stops_[stop].at.end(), state) > 0;
  }

  std::size_t phase_of(Situation now) {
    for (; is_at_stop(now.stop, now.state) && now.stood >= stops_[now.stop].dwell; ++now.stop) {
      now.stood = 0;
    }
    const auto [entry, added] = numbers_.try_emplace(now, phases_.size());
    if (added) {
      phases_.emplace_back();
      open_.push_back(now);
    }
    return entry->second;
  }

  /// Adds a phase that leads to `next`.
  std::size_t before(std::size_t next, CellSet held, Tick cost) {
    phases_.push_back({{next, held, cost}});
    return phases_.size() - 1;
  }

  void unfold(const Situation& now) {
    const std::size_t here = numbers_.at(now);
    const CellSet standing = bits_.of(graph_.cells(now.state));
    const auto offer = [&](std::size_t first) { phases_[here].push_back(phases_[first].front()); };
    std::size_t stop = now.stop;
    Tick unserved = -now.stood;
    while (is_at_stop(stop, now.state)) unserved += stops_[stop++].dwell;
    if (stop == stops_.size() &&
        std::count(agent_.goals.begin(), agent_.goals.end(), now.state) > 0) {
      const bool vanishes = agent_.round.vanish;
      std::size_t first = before(phases_.size(), vanishes ? 0 : standing, 0);
      for (Tick left = std::max(unserved, now.held_back); vanishes && left > 0; --left) {
        first = before(first, standing, 0);
      }
      offer(first);
      if (vanishes && here == 0) return;  // it never moves
    }
    if (graph_.can_wait(now.state)) {
      const Tick stood = is_at_stop(now.stop, now.state) ? now.stood + 1 : 0;
      offer(before(phase_of({now.state, now.stop, stood, std::max<Tick>(now.held_back - 1, 0)}),
                   standing, 1));
    }
    if (now.held_back > 0) return;
    for (const ExplicitGraph::Motion& motion : graph_.motions(now.state)) {
      std::size_t first = phase_of({motion.to, now.stop, 0, 0});
      for (Tick tick = graph_.duration(motion); tick-- > 0;) {
        first = before(first, bits_.during(tick, graph_.sweeps(motion)), 1);
      }
      offer(first);
    }
  }

  const Agent<ExplicitGraph>& agent_;
  const ExplicitGraph& graph_;
  const std::vector<Stop<std::size_t>>& stops_;
  CellBits& bits_;
  Phases phases_;
  std::map<Situation, std::size_t> numbers_;
  std::vector<Situation> open_;
};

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

}  // namespace mamp::test
