// A* over what a few agents do together, beat by beat: the product of their automata.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "mamp/model/budget.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/solvers/meta_agents/phases.hpp"
#include "mamp/support/min_heap.hpp"
#include "mamp/support/tuple_set.hpp"

namespace mamp::detail {

/// Closures are obeyed for the first `horizon` beats. After that, only those that last for ever
/// are, and time is no part of a node.
class JointPass {
 public:
  JointPass(Instance& instance, const Group& group, Clock clock, std::uint32_t horizon,
            Budget& budget)
      : instance_(instance),
        group_(group),
        clock_(clock),
        horizon_(horizon),
        poll_(budget),
        charge_(budget),
        keys_(group.size() + 1, budget),
        next_(group.size() + 1),
        choices_(group.size()),
        chosen_(group.size()) {
    for (const AgentId agent : group) {
      members_.push_back(make_owned<Phases>(instance.tasks[agent], clock,
                                            clock.stopped ? 0 : instance.margin, ground_, budget));
    }
    ground_.grain = clock.grain;
    reach(0, 0);
  }

  /// No plan for the group costs less, provided that the clock fits. `forever` if there is none.
  [[nodiscard]] Tick lower_bound() const {
    return open_.empty() ? forever : open_.top().f - clock_.lag() * static_cast<Tick>(size());
  }

  [[nodiscard]] bool exhausted() const { return open_.empty(); }

  /// Whether the clock suits all motions and closures met so far.
  [[nodiscard]] bool clock_fits() const {
    return ground_.grain == clock_.grain && ground_.quickest > clock_.lag();
  }

  /// Whether all agents are parked in the best node.
  [[nodiscard]] bool arrived() const {
    const std::span<const std::uint32_t> key = keys_[open_.top().node];
    for (std::size_t i = 0; i < size(); ++i) {
      const Phases::Phase& phase = (*members_[i])[key[i]];
      if (!phase.parked || !phase.holds.empty()) return false;
    }
    return true;
  }

  /// False if the node has too many successors, as with many agents in the open. The pass is then
  /// of no further use.
  [[nodiscard]] bool expand() {
    const Entry best = open_.pop();
    for_each_successor(best.node, [&] {
      std::uint32_t cost = best.cost;
      for (std::size_t i = 0; i < size(); ++i) cost += (*members_[i])[next_[i]].parked ? 0U : 1U;
      reach(best.node, clock_.stopped ? 0 : cost);
    });
    while (!open_.empty() && open_.top().cost > nodes_[open_.top().node].cost) open_.pop();
    charge_.raise_to(2 * (nodes_.bytes() + open_.bytes()));
    return effort_ <= effort_limit_;
  }

  /// The way to the best node. It is a plan only if the beat is the grain.
  Solution motions() {
    Buffer<std::uint32_t> way;
    for (auto node = open_.top().node; node != 0; node = nodes_[node].parent) way.push_back(node);
    Solution solution(size());
    for (Tick now = 0; !way.empty(); now += clock_.beat, way.pop_back()) {
      bool found = false;
      for_each_successor(nodes_[way.back()].parent, [&] {
        if (found || !std::equal(next_.begin(), next_.end(), keys_[way.back()].begin())) return;
        found = true;
        for (std::size_t i = 0; i < size(); ++i) {
          if (!chosen_[i]->departs) continue;
          const Phases::Phase& phase = (*members_[i])[next_[i]];
          solution[i].push_back(
              {*chosen_[i]->departs, phase.state, now, now + (phase.busy + 1) * clock_.beat});
        }
      });
    }
    return solution;
  }

  [[nodiscard]] const Ground& ground() const { return ground_; }

  /// Roughly, and with room to grow.
  [[nodiscard]] std::size_t bytes() const {
    return ground_.bytes + nodes_.size() * (96 + 8 * size());
  }

  /// In turns tried and holds handled.
  [[nodiscard]] std::uint64_t effort() const { return effort_ + ground_.effort; }

 private:
  static constexpr std::uint64_t effort_per_node = 8;  // against 1 for trying a turn
  static constexpr std::uint64_t most_effort_per_expansion = 1 << 16;

  struct Node {
    std::uint32_t parent;
    std::uint32_t cost;  // beats that agents have spent before parking
  };

  struct Entry {
    Tick f;
    std::uint32_t cost;
    std::uint32_t node;

    bool operator<(const Entry& other) const {
      return f != other.f ? f < other.f : cost > other.cost;
    }
  };

  [[nodiscard]] std::size_t size() const { return group_.size(); }

  /// The node `next_`. It is opened again if this way is cheaper.
  void reach(std::uint32_t parent, std::uint32_t cost) {
    const std::uint32_t node = keys_.add(next_);
    if (node == nodes_.size()) {
      nodes_.push_back({parent, cost});
    } else if (cost < nodes_[node].cost) {
      nodes_[node] = {parent, cost};
    } else {
      return;
    }
    Tick f = cost * clock_.beat;
    for (std::size_t i = 0; i < size(); ++i) f += (*members_[i])[next_[i]].to_go;
    open_.push({f, cost, node});
    effort_ += effort_per_node;
  }

  /// Calls `visit` with `chosen_` and `next_` set to each combination of turns that keep apart.
  template <class Visit>
  void for_each_successor(std::uint32_t node, Visit visit) {
    const std::span<const std::uint32_t> key = keys_[node];
    const std::uint32_t beat = key.back();
    next_.back() = std::min(beat + 1, horizon_);
    for (std::size_t i = 0; i < size(); ++i) {
      choices_[i].clear();
      for (const Phases::Turn& turn : members_[i]->turns(key[i])) {
        if (open_for(i, turn, beat)) choices_[i].push_back(&turn);
      }
    }
    for (std::size_t i = taken_.size(); i < ground_.cells.size() && horizon_ > 0; ++i) {
      ground_.grain = common_grain(ground_.grain, instance_.closures.after(ground_.cells[i], 0));
    }
    taken_.resize(ground_.cells.size());
    effort_limit_ = effort_ + most_effort_per_expansion;
    choose(0, visit);
  }

  template <class Visit>
  void choose(std::size_t member, Visit& visit) {
    if (member == size()) return visit();
    for (const Phases::Turn* turn : choices_[member]) {
      if (effort_ > effort_limit_) return;
      const std::span<const std::uint32_t> cells = turn->cells;
      effort_ += 1 + cells.size() / 16;
      poll_(1 + cells.size() / 16);
      if (any_in(cells, [&](std::uint32_t at) { return taken_[at]; })) {
        continue;
      }
      for (const std::uint32_t cell : cells) taken_[cell] = true;
      chosen_[member] = turn;
      next_[member] = turn->next;
      choose(member + 1, visit);
      for (const std::uint32_t cell : cells) taken_[cell] = false;
    }
  }

  [[nodiscard]] bool open_for(std::size_t member, const Phases::Turn& turn,
                              std::uint32_t beat) const {
    const Closures& closures = instance_.closures;
    if (closures.empty()) return true;
    const Tick now = beat * clock_.beat;
    const auto binds = [&](Tick until) { return beat < horizon_ ? until > now : until == forever; };
    const Phases::Phase& next = (*members_[member])[turn.next];
    const Task& task = instance_.tasks[group_[member]];
    if (next.parked && binds(closures.open_from(task.graph->place(next.state)))) return false;
    return !any_in(turn.cells, [&](std::uint32_t cell) {
      return binds(closures.met_until({ground_.cells[cell], now, now + 1}));
    });
  }

  Instance& instance_;
  const Group& group_;
  Clock clock_;
  std::uint32_t horizon_;
  Poll poll_;
  Charge charge_;
  Ground ground_;
  Buffer<Owned<Phases>> members_;
  TupleSet keys_;  // by node: each member's phase, then the beat
  Buffer<Node> nodes_;
  MinHeap<Entry> open_;
  std::uint64_t effort_ = 0;

  // Of the expansion under way:
  std::uint64_t effort_limit_ = 0;
  Buffer<std::uint32_t> next_;
  Buffer<Buffer<const Phases::Turn*>> choices_;
  Buffer<const Phases::Turn*> chosen_;
  Buffer<bool> taken_;  // by cell
};

}  // namespace mamp::detail
