// When an agent can make its last arrival, and what it then meets.
//
// Knowing this before the search prevents floods. If another agent crosses the goal late, a search
// that learnt so only on arriving would first try every other way of getting there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>

#include "mamp/model/budget.hpp"
#include "mamp/search/heuristics/entry_time.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"

namespace mamp::detail {

class Parking {
 public:
  void survey(Task& task, Traffic& traffic, Poll& poll) {
    task_ = &task;
    by_goal_.resize(task.goals.size());
    first_ = forever;
    for (std::size_t i = 0; i < task.goals.size(); ++i) {
      const Place place = task.graph->place(task.goals[i]);
      auto [cell, earliest] = traffic.last_closed(place);
      if (earliest > 0 && earliest < forever && task.goals.size() <= few_goals) {
        earliest += known_entry_time(task, task.goals[i], cell, poll);
      }
      poll(place.cells.size());
      by_goal_[i] = traffic.parking(place, std::max(earliest, task.shortest));
      if (!by_goal_[i].empty()) first_ = std::min(first_, by_goal_[i].front().during.begin);
    }
  }

  /// No last arrival is legal before this.
  [[nodiscard]] Tick first() const { return first_; }

  /// The legal times of a last arrival in a goal.
  [[nodiscard]] std::span<const Stretch> at(StateId goal) const {
    const auto found = std::lower_bound(task_->goals.begin(), task_->goals.end(), goal);
    return by_goal_[static_cast<std::size_t>(found - task_->goals.begin())];
  }

  /// The part of `arrivals` that begins best, with each collision priced by `price`.
  template <class Price>
  [[nodiscard]] Stretch best(Interval arrivals, Price price) const {
    Stretch best{arrivals};
    Tick least = std::numeric_limits<Tick>::max();
    for (const Buffer<Stretch>& stretches : by_goal_) {
      for (const auto& [during, collisions] : stretches) {
        const Interval both{std::max(during.begin, arrivals.begin),
                            std::min(during.end, arrivals.end)};
        if (both.empty() || both.begin + price(collisions) >= least) continue;
        least = both.begin + price(collisions);
        best = {both, collisions};
      }
    }
    return best;
  }

 private:
  static constexpr std::size_t few_goals = 128;  // among more, another is as good as one closed
  static constexpr std::size_t most_entry_states = 512;

  static Tick known_entry_time(Task& task, StateId goal, Cell cell, Poll& poll) {
    for (const EntryTime& known : task.entry_times) {
      if (known.goal == goal && known.cell == cell) return known.ticks;
    }
    const auto closed = [&](Cell any) { return any == cell; };
    const Tick ticks = entry_time(task, {&goal, 1}, closed, most_entry_states, poll);
    task.entry_times.push_back({goal, cell, ticks});
    return ticks;
  }

  const Task* task_ = nullptr;
  Buffer<Buffer<Stretch>> by_goal_;
  Tick first_ = 0;
};

}  // namespace mamp::detail
