// A user's graph as far as it has been explored. It is asked about each state only once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "mamp/model/closures.hpp"
#include "mamp/search/heuristics/backward_search.hpp"
#include "mamp/search/interner.hpp"
#include "mamp/support/arena.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// The heuristic hook, to the nearest goal. It knows of no walls.
class OwnHeuristic final : public Heuristic {
 public:
  OwnHeuristic(const GraphSource& source, const Trip& trip, Budget& budget)
      : source_(source), poll_(budget) {
    goals_.append(trip.goals);
  }

  void widen(std::size_t /*level*/) override {}

  /// Never 0 outside the goals, so that a robot of a running fleet does not rest short of them.
  Estimate estimate(StateId state, std::size_t /*level*/) override {
    if (is_in_sorted(goals_, state)) return {0};
    Tick least = forever;
    poll_(goals_.size());
    for (const StateId goal : goals_) least = std::min(least, source_.heuristic(state, goal));
    return {std::max<Tick>(least, 1)};
  }

  [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + goals_.bytes(); }

 private:
  const GraphSource& source_;
  Buffer<StateId> goals_;
  Poll poll_;
};

class InternedGraph final : public BaseGraph {
 public:
  class Reversed final : public ReverseGraph {
   public:
    using Distance = std::uint64_t;

    struct Guide {
      Tick operator()(StateId /*to*/) const { return 0; }
    };

    Reversed(InternedGraph& graph, std::span<const Cell> walls)
        : ReverseGraph(walls), graph_(graph) {}

    Owned<Heuristic> heuristic(const Trip& trip) override {
      if (!graph_.hooks_.heuristic) return search_backwards(*this, trip, graph_.budget_);
      return make_owned<OwnHeuristic>(graph_.source_, trip, graph_.budget_);
    }

    template <class Visit>
    void for_each_predecessor(StateId state, Aim aim, Visit visit) {
      for (const Link* link = graph_.entering(state); link != nullptr; link = link->next) {
        if (!walls().empty() && sweeps_any(*link->arc, walls())) continue;
        visit(link->from, toll(*link, aim));
      }
    }

    [[nodiscard]] static Guide guide(StateId /*from*/) { return {}; }

    /// In a graph that may have no end, all states that can be reached from one; none if they are
    /// more than `most`.
    Buffer<StateId> reachable(StateId from, std::size_t most) {
      Buffer<StateId> found{from};
      IdMap seen;
      seen.add(from);
      for (std::size_t i = 0; i < found.size(); ++i) {
        if (found.size() > most || !graph_.explored_on_demand()) return {};
        for (const Arc& arc : graph_.expanded(found[i]).leaving) {
          if (!sweeps_any(arc, walls()) && seen.insert(arc.to)) found.push_back(arc.to);
        }
      }
      return found;
    }

   private:
    InternedGraph& graph_;
  };

  InternedGraph(GraphSource& source, const Closures& closures, Budget& budget)
      : source_(source),
        hooks_(source.hooks()),
        budget_(budget),
        arena_(budget),
        charge_(budget),
        reversed_(*this, closures.walls()) {}

  ReverseGraph& reversed() override { return reversed_; }

  Owned<ReverseGraph> reversed_with(std::span<const Cell> walls) override {
    return make_owned<Reversed>(*this, walls);
  }

  Place place(StateId state) override { return expanded(state).place; }
  void arcs(StateId state, Buffer<Arc>& out) override { out.assign(expanded(state).leaving); }

  [[nodiscard]] bool explored_on_demand() const override {
    return hooks_.heuristic || hooks_.predecessors;
  }

  /// Expands all that can be reached from the states numbered so far, and notes the way back.
  bool explore() override {
    if (explored_on_demand() || explored_ == source_.size()) return false;
    if (explored_ == 0) {
      grain_ = 0;
      has_discomfort_ = false;
      waits_anywhere_ = true;
    }
    for (; explored_ < source_.size(); ++explored_) {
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

 private:
  struct Link {
    StateId from;
    Tick duration;
    Tick discomfort;
    const Arc* arc;
    const Link* next;
  };

  struct Record {
    Place place{};
    std::span<const Arc> leaving{};
    const Link* entering = nullptr;
    bool expanded = false;
    bool asked_back = false;
  };

  /// Valid until the next call.
  Record& record(StateId state) {
    if (state >= records_.size()) [[unlikely]] {
      charge_.raise_to(source_.size() * sizeof(Record));
      records_.resize(source_.size());
    }
    return records_[state];
  }

  const Record& expanded(StateId state) {
    if (!record(state).expanded) expand(state);
    return records_[state];
  }

  void expand(StateId state) {
    budget_.check();
    Place place = source_.place(state);
    place.cells = arena_.copy(place.cells);
    arcs_.clear();
    source_.for_each_arc(state, [&](Arc arc) {
      if (whole_motions_) {
        sweeps_.assign(arc.sweeps);
        hold_throughout(sweeps_, arc.duration, place.cells, source_.place(arc.to).cells);
        arc.sweeps = sweeps_;
      }
      arc.sweeps = arena_.copy(arc.sweeps);
      arcs_.push_back(arc);
    });
    records_[state].place = place;
    records_[state].leaving = arena_.copy(arcs_);
    records_[state].expanded = true;
  }

  void link(StateId from, const Arc& arc) {
    const Link*& first = record(arc.to).entering;
    first = &arena_.make(Link{from, arc.duration, arc.discomfort, &arc, first});
  }

  const Link* entering(StateId state) {
    if (hooks_.predecessors && !record(state).asked_back) {
      source_.for_each_predecessor(state, [&](StateId from) {
        for (const Arc& arc : expanded(from).leaving) {
          if (arc.to == state) link(from, arc);
        }
      });
      records_[state].asked_back = true;
    }
    return record(state).entering;
  }

  GraphSource& source_;
  GraphSource::Hooks hooks_;
  Budget& budget_;
  Arena arena_;
  Charge charge_;
  Buffer<Record> records_;  // by number
  Reversed reversed_;
  bool whole_motions_ = false;
  StateId explored_ = 0;
  Buffer<Arc> arcs_;
  Buffer<Sweep> sweeps_;

  // Known only once the whole graph is:
  Tick grain_ = 1;
  bool has_discomfort_ = hooks_.discomfort;
  bool waits_anywhere_ = !hooks_.can_wait;
};

MAMP_DECL Owned<BaseGraph> index_source(GraphSource& source, const Closures& closures,
                                        Budget& budget) {
  return make_owned<InternedGraph>(source, closures, budget);
}

}  // namespace mamp::detail
