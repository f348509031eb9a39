// A group of agents of which one moves at a time, while the others stand still. Time plays no part
// here: a move is legal if it touches nobody. scheduler.hpp turns the moves into a plan.
#pragma once

#include <cassert>
#include <cstdint>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

class Configuration {
 public:
  /// An agent's place in the group.
  using Member = std::uint32_t;

  struct Move {
    Member member;
    MotionId motion;
    StateId to;
  };

  /// Cells that are closed for ever by tick `closed_by` count as walls.
  Configuration(Instance& instance, Group group, Tick closed_by, Budget& budget)
      : instance_(instance),
        group_(std::move(group)),
        closed_by_(closed_by),
        poll_(budget),
        charge_(budget) {
    for (Member member = 0; member < size(); ++member) {
      at_.push_back(task(member).start);
      mark(member, member + 1);
    }
  }

  [[nodiscard]] Member size() const { return static_cast<Member>(group_.size()); }
  [[nodiscard]] const Group& group() const { return group_; }
  [[nodiscard]] Task& task(Member member) const { return instance_.tasks[group_[member]]; }
  [[nodiscard]] StateId at(Member member) const { return at_[member]; }
  [[nodiscard]] bool home(Member member) const { return task(member).is_goal(at(member)); }

  [[nodiscard]] bool all_home() const {
    Member member = 0;
    while (member < size() && home(member)) ++member;
    return member == size();
  }

  [[nodiscard]] const Buffer<Move>& moves() const { return moves_; }

  /// Who stands on a cell; `nobody` if it is free.
  [[nodiscard]] Member occupant(Cell cell) const { return occupants_.get(cell) - 1; }

  /// Replaces `out` with the motions from a state that no wall stops.
  void arcs(Member member, StateId state, Buffer<Arc>& out) {
    IndexedGraph& graph = *task(member).graph;
    graph.arcs(state, out);
    poll_(out.size());
    const Closures& closures = instance_.closures;
    if (closures.empty() || !graph.near_closure(state)) return;
    out.erase_if([&](const Arc& arc) {
      return closures.first_departure(arc, closed_by_, 0, poll_) == forever;
    });
  }

  /// Whether an agent can stay in a state for as long as others need.
  [[nodiscard]] bool can_stay(Member member, StateId state) const {
    const Place place = task(member).graph->place(state);
    return place.can_wait &&
           (instance_.closures.empty() || instance_.closures.open_from(place) < forever);
  }

  /// Whether it may be left there. One that can only go on could not make way for one ahead.
  [[nodiscard]] bool can_rest(Member member, StateId state) const {
    return !task(member).graph->is_committed(state) && can_stay(member, state);
  }

  /// Visits the cells that an agent holds in a state.
  template <class Visit>
  void for_each_cell(Member member, StateId state, Visit visit) const {
    task(member).graph->for_each_cell(state, visit);
  }

  /// Visits the cells that a motion sweeps or ends on, some of them twice.
  template <class Visit>
  void for_each_cell(Member member, const Arc& arc, Visit visit) const {
    for (const Sweep& sweep : arc.sweeps) visit(arc.base + sweep.cell);
    for_each_cell(member, arc.to, visit);
  }

  /// Visits who is in a motion's way, once for each cell.
  template <class Visit>
  void for_each_blocker(Member member, const Arc& arc, Visit visit) const {
    for_each_cell(member, arc, [&](Cell cell) {
      const Member other = occupant(cell);
      if (other != nobody && other != member) visit(other);
    });
  }

  /// One of those in a motion's way, or `nobody`.
  [[nodiscard, gnu::noinline]] Member blocker(Member member, const Arc& arc) const {
    Member found = nobody;
    for_each_blocker(member, arc, [&](Member other) { found = other; });
    return found;
  }

  /// Nobody may be in its way.
  void move(Member member, const Arc& arc) {
    assert(blocker(member, arc) == nobody);
    mark(member, 0);
    at_[member] = arc.to;
    mark(member, member + 1);
    moves_.push_back({member, arc.motion, arc.to});
    charge_.raise_to(moves_.bytes() + occupants_.bytes());
  }

  /// Takes back all moves but the first `count`.
  void rewind(std::size_t count) {
    for (Member member = 0; member < size(); ++member) {
      mark(member, 0);
      at_[member] = task(member).start;
    }
    moves_.truncate(count);
    for (const Move& kept : moves_) at_[kept.member] = kept.to;
    for (Member member = 0; member < size(); ++member) mark(member, member + 1);
  }

 private:
  [[gnu::noinline]] void mark(Member member, std::uint32_t value) {
    for_each_cell(member, at(member), [&](Cell cell) { occupants_[cell] = value; });
  }

  Instance& instance_;
  Group group_;
  Tick closed_by_;
  Poll poll_;
  Charge charge_;
  Buffer<StateId> at_;
  NumberMap occupants_;  // 1 + the member
  Buffer<Move> moves_;
};

}  // namespace mamp::detail
