// Numbers the states of a user's graph as they are met, and asks about each only once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mamp/model/closures.hpp"
#include "mamp/model/graph.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/heuristics/heuristic.hpp"
#include "mamp/search/state_table.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// `id`, `state`, `motion`, `Ways` and `ways` are what any IndexedForm provides besides
/// IndexedGraph's own members.
template <class Graph>
class InternedGraph final : public IndexedGraph {
 public:
  using State = StateOf<Graph>;

  /// What a BackwardSearch needs: the way back along the motions that sweep none of some walls.
  class Ways {
   public:
    using Distance = std::uint64_t;

    struct Guide {
      Tick operator()(StateId /*to*/) const { return 0; }
    };

    /// `walls` are sorted, and must outlive this.
    Ways(InternedGraph& graph, std::span<const Cell> walls, Budget& /*budget*/)
        : graph_(graph), walls_(walls) {}

    template <class Visit>
    void for_each_predecessor(StateId state, Aim aim, Visit visit) {
      for (const Link* link = graph_.entering(state); link != nullptr; link = link->next) {
        if (!walls_.empty() && sweeps_any(*link->arc, walls_)) continue;
        visit(link->from, toll(*link, aim));
      }
    }

    [[nodiscard]] Guide guide(StateId /*from*/) const { return {}; }

    /// All states that can be reached from one; none if they are more than `most`.
    Buffer<StateId> reachable(StateId from, std::size_t most) requires HasPredecessors<Graph> {
      Buffer<StateId> found{from};
      IdMap seen;
      seen.add(from);
      for (std::size_t i = 0; i < found.size(); ++i) {
        if (found.size() > most) return {};
        for (const Arc& arc : graph_.expanded(found[i]).leaving) {
          if (!sweeps_any(arc, walls_) && seen.insert(arc.to)) found.push_back(arc.to);
        }
      }
      return found;
    }

   private:
    InternedGraph& graph_;
    std::span<const Cell> walls_;
  };

  InternedGraph(const Graph& graph, const Closures& closures, Budget& budget)
      : graph_(graph),
        budget_(budget),
        arena_(budget),
        charge_(budget),
        by_index_(budget),
        ways_(*this, closures.walls(), budget) {}

  /// Around the walls of the closures.
  Ways& ways() { return ways_; }

  StateId id(const State& state) {
    StateId& known = slot(state);
    if (known == unnumbered) {
      charge_.add(sizeof(Record));
      known = static_cast<StateId>(records_.size());
      records_.push_back({state});
    }
    return known;
  }

  [[nodiscard]] const State& state(StateId id) const { return records_[id].state; }

  [[nodiscard]] MotionOf<Graph> motion(const State& from, MotionId motion) const {
    for (const auto& candidate : graph_.motions(from)) {
      if (motion-- == 0) return candidate;
    }
    throw Error("graph", "motions() gave different answers for one state");
  }

  Place place(StateId state) override { return expanded(state).place; }

  void arcs(StateId state, Buffer<Arc>& out) override {
    const std::span<const Arc> leaving = expanded(state).leaving;
    out.assign(leaving);
  }

  /// Expands all that can be reached from the states numbered so far, and notes the way back.
  /// Returns whether any of it is new.
  bool explore() {
    if (explored_ == records_.size()) return false;
    if (explored_ == 0) {
      grain_ = 0;
      has_discomfort_ = false;
      waits_anywhere_ = true;
    }
    for (; explored_ < records_.size(); ++explored_) {
      waits_anywhere_ = waits_anywhere_ && expanded(explored_).place.can_wait;
      for (const Arc& arc : expanded(explored_).leaving) {
        link(explored_, arc);
        grain_ = common_grain(std::gcd(grain_, arc.duration), arc.sweeps);
        has_discomfort_ = has_discomfort_ || arc.discomfort > 0;
      }
    }
    return true;
  }

  void hold_whole_motions() override { whole_motions_ = true; }

  [[nodiscard]] bool waits_anywhere() const override { return waits_anywhere_; }
  [[nodiscard]] Tick grain() const override { return grain_; }
  [[nodiscard]] bool has_discomfort() const override { return has_discomfort_; }

  /// The user's own heuristic, to the nearest of the goals.
  [[nodiscard]] Tick heuristic(StateId from, const Buffer<StateId>& goals, Poll& poll) const {
    Tick least = forever;
    poll(goals.size());
    for (const StateId goal : goals) {
      least = std::min(
          least, static_cast<Tick>(graph_.heuristic(records_[from].state, records_[goal].state)));
    }
    return std::max<Tick>(least, 0);
  }

 private:
  static constexpr StateId unnumbered = StateTable<StateId>::blank;

  struct Link {
    StateId from;
    Tick duration;
    Tick discomfort;
    const Arc* arc;
    const Link* next;
  };

  struct Record {
    State state;
    Place place{};
    std::span<const Arc> leaving{};
    const Link* entering = nullptr;
    bool expanded = false;
    bool asked_back = false;
  };

  /// Open addressing: a node-based table of millions of states would take a second to free.
  StateId& probe(Buffer<StateId>& table, const State& state) {
    std::uint64_t hash = 0;
    if constexpr (HasHash<Graph>) {
      hash = static_cast<std::uint64_t>(graph_.hash(state));
    } else {
      hash = std::hash<State>{}(state);
    }
    for (std::size_t i = scrambled(hash);; ++i) {
      StateId& known = table[i & (table.size() - 1)];
      if (known == unnumbered || records_[known].state == state) return known;
    }
  }

  void grow_hash_table() {
    const std::size_t size = std::max<std::size_t>(2 * by_hash_.size(), 64);
    charge_.add(size * sizeof(StateId));
    Buffer<StateId> larger;
    larger.resize(size, unnumbered);
    for (StateId state = 0; state < records_.size(); ++state) {
      if (state % 4096 == 0) budget_.check();
      probe(larger, records_[state].state) = state;
    }
    by_hash_ = std::move(larger);
  }

  StateId& slot(const State& state) {
    if constexpr (HasIndex<Graph>) {
      const auto index = static_cast<std::size_t>(graph_.index(state));
      if (index >= static_cast<std::size_t>(graph_.state_count()) || index >= unnumbered) {
        throw Error("graph", "index() gave " + std::to_string(index) +
                                 ", which is not below both state_count() and 2^32 - 1");
      }
      return by_index_[static_cast<StateId>(index)];
    } else {
      if (2 * records_.size() >= by_hash_.size()) grow_hash_table();
      return probe(by_hash_, state);
    }
  }

  const Record& expanded(StateId state) {
    Record& record = records_[state];
    if (record.expanded) return record;
    budget_.check();
    std::vector<Cell> cells;
    for (const Cell cell : graph_.cells(record.state)) cells.push_back(cell);
    record.place = {0, arena_.copy(cells), can_wait(graph_, record.state)};
    Buffer<Arc> leaving;
    std::vector<Sweep> sweeps;
    for (const auto& motion : graph_.motions(record.state)) {
      const auto duration = static_cast<Tick>(graph_.duration(motion));
      sweeps.clear();
      for (const Sweep& sweep : graph_.sweeps(motion)) sweeps.push_back(sweep);
      const Tick unease = discomfort(graph_, motion);
      for (const std::string& fault : {timing_fault(duration, sweeps), discomfort_fault(unease)}) {
        if (fault.empty()) continue;
        throw Error(motion_name(graph_, record.state, leaving.size(), motion), fault);
      }
      if (whole_motions_) {
        for (const Cell cell : cells) sweeps.push_back({cell});
        for (const Cell cell : graph_.cells(motion.to)) sweeps.push_back({cell});
        hold_throughout(sweeps, duration);
      }
      leaving.push_back({id(motion.to), static_cast<MotionId>(leaving.size()), duration, 0,
                         arena_.copy(sweeps), unease});
    }
    record.leaving = arena_.copy(leaving);
    record.expanded = true;
    return record;
  }

  void link(StateId from, const Arc& arc) {
    const Link*& first = records_[arc.to].entering;
    first = &arena_.make(Link{from, arc.duration, arc.discomfort, &arc, first});
  }

  const Link* entering(StateId state) {
    if constexpr (HasPredecessors<Graph>) {
      if (!records_[state].asked_back) ask_predecessors(state);
    }
    return records_[state].entering;
  }

  void ask_predecessors(StateId state) {
    for (const auto& before : graph_.predecessors(records_[state].state)) {
      const StateId from = id(before);
      for (const Arc& arc : expanded(from).leaving) {
        if (arc.to == state) link(from, arc);
      }
    }
    records_[state].asked_back = true;
  }

  const Graph& graph_;
  Budget& budget_;
  Arena arena_;
  Charge charge_;
  std::deque<Record> records_;  // by number; references stay valid as it grows
  Buffer<StateId> by_hash_;
  StateTable<StateId> by_index_;
  Ways ways_;
  bool whole_motions_ = false;
  StateId explored_ = 0;

  // Known only once the whole graph is:
  Tick grain_ = 1;
  bool has_discomfort_ = HasDiscomfort<Graph>;
  bool waits_anywhere_ = !HasCanWait<Graph>;
};

/// The heuristic hook as a Heuristic.
template <class Graph>
class OwnHeuristic final : public Heuristic {
 public:
  OwnHeuristic(const InternedGraph<Graph>& graph, Buffer<StateId> goals, Budget& budget)
      : graph_(graph), goals_(std::move(goals)), poll_(budget) {}

  void widen(std::size_t /*level*/) override {}

  Estimate estimate(StateId state, std::size_t /*level*/) override {
    return {graph_.heuristic(state, goals_, poll_)};
  }

 private:
  const InternedGraph<Graph>& graph_;
  Buffer<StateId> goals_;
  Poll poll_;
};

}  // namespace mamp::detail
