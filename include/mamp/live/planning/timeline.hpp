// The plan in force: each robot's timed moves, and who holds each cell when.
//
// Two things hold between all calls. No two robots' holds overlap, though each stands for ever
// after its last move. And the same is true of the released moves alone, so any plan may be cut
// back to those.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "mamp/live/planning/member.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/support/number_map.hpp"

namespace mamp::detail {

class Timeline {
 public:
  explicit Timeline(bool delay_safe) : delay_safe_(delay_safe) {}

  /// In the order in which they joined.
  [[nodiscard]] const Buffer<Member*>& members() const { return members_; }
  [[nodiscard]] std::size_t slots() const { return slots_.size(); }
  [[nodiscard]] Member& operator[](AgentId slot) const { return *slots_[slot]; }
  [[nodiscard]] const HoldIndex& index() const { return index_; }

  /// Others' plans may lead through it until the next `retime` or `cut_all`.
  Member& add(Member member) {
    AgentId slot = 0;
    while (slot < slots_.size() && slots_[slot]) ++slot;
    if (slot == slots_.size()) slots_.push_back({});
    member.slot = slot;
    slots_[slot] = make_owned<Member>(std::move(member));
    return *members_.push_back(slots_[slot].get());
  }

  void remove(Member& member) {
    forget_holds(member);
    members_.erase_if([&](const Member* any) { return any == &member; });
    slots_[member.slot].reset();
  }

  /// Takes away all but its release, and the standing until `ready`. It must be `set` again.
  void lift(Member& member, Tick ready) {
    member.moves.resize(member.released);
    reserve(member, ready);
  }

  /// Replaces its unreleased moves.
  void set(Member& member, std::span<const Move> moves) {
    member.moves.resize(member.released);
    member.moves.append(moves);
    reserve(member);
  }

  void unpin_all() {
    for (Member* member : members_) member->pinned = false;
  }

  void cut_all() {
    unpin_all();
    for (Member* member : members_) set(*member, {});
  }

  /// Keeps the order in which robots use each cell, and lets each move begin as soon as that, the
  /// reports and the closures allow. A plan ends before a wall, or a robot that will not leave.
  void retime(Tick now, const Closures& closures, Poll& poll) {
    uses_ = {};
    order_.clear();
    for (Member* member : members_) retime_released(*member, now);
    large_sort(order_.begin(), order_.end(), [](const Turn& a, const Turn& b) {
      return a.depart != b.depart ? a.depart < b.depart
                                  : a.slot < b.slot || (a.slot == b.slot && a.place < b.place);
    });
    bool rescue_is_cut = false;
    for (const auto& [depart, slot, place] : order_) {
      Member& member = *slots_[slot];
      if (place >= member.moves.size() ||
          retime(member, place, now, member.heeded(closures), poll)) {
        continue;
      }
      member.moves.resize(place);
      member.settled_regret = -1;
      rescue_is_cut = rescue_is_cut || member.pinned;
    }
    for (Member* member : members_) {
      member->pinned = member->pinned && !rescue_is_cut;
      member->done_until = -1;
      reserve(*member);
    }
  }

 private:
  /// The last of a cell.
  struct Use {
    Tick end = 0;
    AgentId standing = nobody;
  };

  struct Turn {
    Tick depart;
    AgentId slot;
    std::size_t place;  // among its moves
  };

  void stand(const Member& member, StateId state) {
    member.graph().for_each_cell(state, [&](Cell cell) { uses_[cell].standing = member.slot; });
  }

  void drive(const Member& member, const Move& move) {
    for (const Sweep& sweep : move.arc.sweeps) {
      uses_[move.arc.base + sweep.cell] = {move.depart + sweep.end};
    }
    stand(member, move.arc.to);
  }

  /// A move that is not reported done has not ended yet.
  void retime_released(Member& member, Tick now) {
    stand(member, member.at);
    Tick ready = member.since;
    for (std::size_t place = 0; place < member.moves.size(); ++place) {
      Move& move = member.moves[place];
      if (place >= member.released) {
        order_.push_back({move.depart, member.slot, place});
        continue;
      }
      move.depart = std::max(ready, now - move.arc.duration);
      ready = move.arrive();
      drive(member, move);
    }
  }

  /// False if the move can never be made.
  bool retime(Member& member, std::size_t place, Tick now, const Closures& closures, Poll& poll) {
    Move& move = member.moves[place];
    Tick depart =
        std::max({now, member.not_before, place > 0 ? member.moves[place - 1].arrive() : 0});
    for (const Sweep& sweep : move.arc.sweeps) {
      const Use use = uses_.get(move.arc.base + sweep.cell);
      if (use.standing != nobody && use.standing != member.slot) return false;
      depart = std::max(depart, use.end);
    }
    if (!closures.empty()) {
      depart = closures.first_departure(move.arc, depart, 0, poll);
    }
    if (depart > max_tick) return false;
    move.depart = depart;
    drive(member, move);
    return true;
  }

  void forget_holds(Member& member) {
    for (const Sweep& held : member.holds) index_.erase(held, member.slot);
    member.holds.clear();
  }

  void reserve(Member& member, Tick until = forever) {
    forget_holds(member);
    Buffer<Sweep>& holds = member.holds;
    const auto hold = [&](Cell cell, Tick begin, Tick end) {
      std::uint32_t& last = last_holds_[cell];
      if (last < holds.size() && holds[last].cell == cell && begin <= holds[last].end &&
          holds[last].begin <= end) {
        holds[last] = {cell, std::min(holds[last].begin, begin), std::max(holds[last].end, end)};
      } else {
        last = static_cast<std::uint32_t>(holds.size());
        holds.push_back({cell, begin, end});
      }
    };
    StateId at = member.at;
    Tick now = delay_safe_ ? 0 : member.since;
    const auto stand_until = [&](Tick end) {
      if (now < end) member.graph().for_each_cell(at, [&](Cell cell) { hold(cell, now, end); });
    };
    for (const Move& move : member.moves) {
      if (move.serves) continue;
      stand_until(move.depart);
      // A robot may be early, so nobody can slip in ahead of what it has been released.
      const bool taken = delay_safe_ && &move < member.moves.begin() + member.released;
      for (const auto& [cell, begin, end] : move.arc.sweeps) {
        hold(move.arc.base + cell, taken ? 0 : move.depart + begin, move.depart + end);
      }
      at = move.arc.to;
      now = move.arrive();
    }
    stand_until(until);
    for (const Sweep& held : holds) index_.insert(held, member.slot);
  }

  bool delay_safe_;
  Buffer<Owned<Member>> slots_;
  Buffer<Member*> members_;
  HoldIndex index_;
  NumberMap last_holds_;  // by cell: a place in the holds being made, if that has the cell

  // While it retimes:
  Buffer<Turn> order_;
  ValueMap<Use> uses_;  // by cell
};

}  // namespace mamp::detail
