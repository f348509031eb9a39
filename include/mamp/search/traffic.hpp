// What one agent meets when it moves or stands: closures and constraints, which are hard, and other
// agents' reservations, which are soft. This is the interval arithmetic of the paper's Figure 2.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/closures.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/constraint.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

/// Times that share one number of collisions.
struct Stretch {
  Interval during;
  int collisions = 0;
};

/// `Table` is read as a HoldIndex is.
template <class Table>
class TrafficIn {
 public:
  /// Each hold of the agent lasts `margin` ticks longer than its graph says.
  TrafficIn(const Closures& closures, Tick margin, Budget& budget)
      : closures_(closures), margin_(margin), poll_(budget) {}

  /// What `self` holds in `table` is ignored. With `soft` off, reservations are hard too.
  void reset(const Table& table, AgentId self, std::span<const Constraint> constraints, bool soft) {
    index_constraints(&HoldIndex::erase);
    constraints_.assign(constraints);
    index_constraints(&HoldIndex::insert);
    table_ = &table;
    self_ = self;
    soft_ = soft;
    last_change_ = std::max(table.last_change(), closures_.last_change());
    for (const auto& [kind, cell, during] : constraints) {
      last_change_ = std::max(last_change_, during.end == forever ? during.begin : during.end);
    }
  }

  [[nodiscard]] Tick margin() const { return margin_; }

  [[nodiscard]] std::uint64_t sweeps_tested() const { return sweeps_tested_; }
  void restart_count() { sweeps_tested_ = 0; }

  /// After this tick the world stands still.
  [[nodiscard]] Tick last_change() const { return last_change_; }

  /// The legal times among `departures`, split by how many agents the motion then meets.
  const Buffer<Stretch>& split(const Arc& arc, Interval departures, bool may_collide = true) {
    windows_.clear();
    stretches_.clear();
    for (const Sweep& sweep : arc.sweeps) {
      ++sweeps_tested_;
      const Tick end = sweep.end + margin_;
      // The sweep [b, e) meets a hold [x, y) for departures in [x - e + 1, y - b).
      for_each(arc.base + sweep.cell, {departures.begin + sweep.begin, departures.end - 1 + end},
               [&](const Hold& hold) {
                 const Interval window{hold.begin - end + 1,
                                       hold.end == forever ? forever : hold.end - sweep.begin};
                 note(window, !may_collide || is_hard(hold) ? nobody : hold.agent, departures);
                 return true;
               });
      if (departures.empty()) return stretches_;
    }
    for (const Hold& barrier : barred_.holds(arc.to)) {
      note({barrier.begin - arc.duration, barrier.end - arc.duration}, nobody, departures);
    }
    cut(departures);
    return stretches_;
  }

  /// Until when an agent that is here at `from` can stand without meeting anything.
  [[nodiscard]] Tick clear_until(const Place& place, Tick from) const {
    Tick until = forever;
    for (const Cell cell : place.cells) {
      for_each(place.base + cell, {from, until + margin_}, [&](const Hold& hold) {
        until = std::min(until, std::max(from, hold.begin - margin_));
        return false;
      });
    }
    return until;
  }

  /// When an agent that may arrive within `arrivals` does so, given that it is here until `leaves`.
  /// It is the earliest time that meets no more traffic: a path that squeezed in just before a
  /// constraint would dodge each further one by a single tick. If it `stays_on`, what it meets as
  /// it `leaves` is met anyway, and does not count.
  [[nodiscard]] Tick arrival(const Place& place, Interval arrivals, Tick leaves,
                             bool stays_on) const {
    const Tick latest = std::min(leaves, arrivals.end - 1);
    Tick since = arrivals.begin;
    if (since >= latest) return latest;
    for_each_on(place, {since, leaves + margin_}, [&](const Hold& hold, Cell /*cell*/) {
      if (!stays_on || hold.end <= leaves) since = std::max(since, hold.end);
    });
    return std::min(since, latest);
  }

  /// Standing on from `from`: the times at which the agent may leave before it meets anything
  /// more, and how many reservations it meets at once (0 or 1).
  [[nodiscard]] Stretch stand_on(const Place& place, Tick from) const {
    Tick until = forever;
    int collisions = 0;
    for (const Cell cell : place.cells) {
      for_each(place.base + cell, {from, until + margin_}, [&](const Hold& hold) {
        const bool at_once = hold.begin - margin_ <= from && !is_hard(hold);
        if (at_once) {
          collisions = 1;
        } else {
          until = std::min(until, std::max(from, hold.begin - margin_));
        }
        return at_once;
      });
    }
    return {{from + 1, std::min(until + 1, forever)}, collisions};
  }

  /// Whether a start that is held for the time margin breaks no constraint.
  [[nodiscard]] bool allows_late_start(const Place& place) const {
    if (margin_ == 0) return true;
    bool allowed = true;
    for_each_on(place, {0, margin_},
                [&](const Hold& hold, Cell /*cell*/) { allowed = allowed && !is_hard(hold); });
    return allowed;
  }

  /// The cell of a place that is closed the longest, and until when; 0 if none is.
  [[nodiscard]] std::pair<Cell, Tick> last_closed(const Place& place) const {
    std::pair<Cell, Tick> last{0, 0};
    for_each_on(place, {}, [&](const Hold& hold, Cell cell) {
      if (is_hard(hold) && hold.end > last.second) last = {cell, hold.end};
    });
    return last;
  }

  /// The legal times of a last arrival here, split by how many agents come by afterwards.
  const Buffer<Stretch>& parking(const Place& place, Tick earliest) {
    Interval arrivals{earliest, forever};
    for (const Constraint& rule : constraints_) {
      if (rule.kind == Constraint::Kind::arrive_after ||
          (rule.kind == Constraint::Kind::park_after && place.holds(rule.cell))) {
        arrivals.begin = std::max(arrivals.begin, rule.during.end);
      }
    }
    windows_.clear();
    stretches_.clear();
    for_each_on(place, {}, [&](const Hold& hold, Cell /*cell*/) {
      note({0, hold.end}, is_hard(hold) ? nobody : hold.agent, arrivals);
    });
    if (!arrivals.empty()) cut(arrivals);
    return stretches_;
  }

 private:
  /// Only so many are searched for one to join. Two left apart count as two collisions, at worst.
  static constexpr std::size_t recent_windows = 64;

  /// Times that are illegal, or at which one agent is met.
  struct Window {
    Interval during;
    AgentId agent;
  };

  struct Event {
    Tick time;
    int hard;
    int soft;
  };

  void index_constraints(void (HoldIndex::*change)(const Sweep&, AgentId)) {
    for (const auto& [kind, cell, during] : constraints_) {
      const Sweep window{cell, during.begin, during.end};
      if (kind == Constraint::Kind::keep_out) (closed_.*change)(window, nobody);
      if (kind == Constraint::Kind::no_arrival) (barred_.*change)(window, nobody);
    }
  }

  [[nodiscard]] bool is_hard(const Hold& hold) const { return !soft_ || hold.agent == nobody; }

  template <class Visit>
  void for_each(Cell cell, Interval during, Visit visit) const {
    table_->for_each(cell, during,
                     [&](const Hold& hold) { return hold.agent == self_ || visit(hold); });
    if (!constraints_.empty()) closed_.for_each(cell, during, visit);
    if (closures_.empty()) return;
    for (const Sweep& window : closures_.after(cell, during.begin)) {
      if (window.begin >= during.end ||
          !visit(Hold{window.begin, window.end, window.end, nobody})) {
        break;
      }
    }
  }

  [[gnu::noinline]] void for_each_on(const Place& place, Interval during,
                                     FunctionRef<void(const Hold&, Cell)> visit) const {
    for (const Cell cell : place.cells) {
      for_each(place.base + cell, during, [&](const Hold& hold) {
        visit(hold, place.base + cell);
        return true;
      });
    }
  }

  /// Records a window. One agent met in several cells is met once, and an illegal window at either
  /// end of `times` just shortens them.
  void note(Interval window, AgentId agent, Interval& times) {
    if (agent == nobody && window.begin <= times.begin) {
      times.begin = std::max(times.begin, window.end);
      return;
    }
    if (agent == nobody && window.end >= times.end) {
      times.end = std::min(times.end, window.begin);
      return;
    }
    poll_();
    const Window* const oldest = windows_.end() - std::min(windows_.size(), recent_windows);
    for (Window* known = windows_.end(); known != oldest;) {
      --known;
      Interval& during = known->during;
      if (known->agent == agent && window.begin <= during.end && during.begin <= window.end) {
        during = {std::min(during.begin, window.begin), std::max(during.end, window.end)};
        return;
      }
    }
    windows_.push_back({window, agent});
  }

  /// Cuts `times` at the ends of the windows, and keeps the legal stretches.
  void cut(Interval times) {
    events_.clear();
    for (const auto& [during, agent] : windows_) {
      const int hard = agent == nobody ? 1 : 0;
      events_.push_back({during.begin, hard, 1 - hard});
      events_.push_back({during.end, -hard, hard - 1});
    }
    small_sort(events_.begin(), events_.end(), [&](const Event& a, const Event& b) {
      poll_();
      return a.time < b.time;
    });
    events_.push_back({forever, 0, 0});
    int hard = 0;
    int soft = 0;
    for (const Event& event : events_) {
      const Tick until = std::min(event.time, times.end);
      if (until > times.begin) {
        if (hard == 0) stretches_.push_back({{times.begin, until}, soft});
        times.begin = until;
      }
      hard += event.hard;
      soft += event.soft;
    }
  }

  const Closures& closures_;
  Tick margin_;
  Poll poll_;
  const Table* table_ = nullptr;
  AgentId self_ = 0;
  bool soft_ = true;
  std::uint64_t sweeps_tested_ = 0;
  Tick last_change_ = 0;
  Buffer<Constraint> constraints_;
  HoldIndex closed_;  // those to keep out
  HoldIndex barred_;  // those against arrivals, by state
  Buffer<Window> windows_;
  Buffer<Event> events_;
  Buffer<Stretch> stretches_;
};

using Traffic = TrafficIn<HoldIndex>;

}  // namespace mamp::detail
