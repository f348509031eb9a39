// When an agent's stops are free, and so how long it must yet wait for them.
//
// As with Parking, knowing this before the search prevents floods: a search that learnt of a busy
// stop only on arriving would first try every other way of getting there.
#pragma once

#include <algorithm>
#include <cstddef>

#include "mamp/model/budget.hpp"
#include "mamp/search/rounds/round_graph.hpp"
#include "mamp/search/traffic.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

/// The times at which one of several motions can begin and meet nobody.
class FreeTimes {
 public:
  void clear() { times_.clear(); }

  template <class Table>
  void add(const Arc& arc, TrafficIn<Table>& traffic) {
    for (const Stretch& free : traffic.split(arc, {0, forever}, false)) {
      times_.push_back(free.during);
    }
  }

  /// Call it after the last `add`.
  void seal() {
    small_sort(times_.begin(), times_.end(),
               [](Interval a, Interval b) { return a.begin < b.begin; });
    for (std::size_t i = 1; i < times_.size(); ++i) {
      times_[i].end = std::max(times_[i].end, times_[i - 1].end);
    }
  }

  /// `forever` if there is none.
  [[nodiscard]] Tick first_from(Tick time) const {
    const Interval* const free = std::partition_point(
        times_.begin(), times_.end(), [&](Interval any) { return any.end <= time; });
    return free == times_.end() ? forever : std::max(free->begin, time);
  }

 private:
  Buffer<Interval> times_;
};

class Bookings {
 public:
  /// `round` may be null.
  void survey(RoundGraph* round, const Heuristic& heuristic, Traffic& traffic, Poll& poll) {
    sequence_ = round != nullptr ? &round->sequence() : nullptr;
    if (round == nullptr) return;
    stops_.resize(sequence_->stops());
    for (std::size_t number = 0; number < stops_.size(); ++number) {
      Stop& stop = stops_[number];
      stop.after = heuristic.after_leg(number);
      stop.free.clear();
      for (const StateId state : sequence_->legs()[number].ends) {
        const Arc dwell = round->dwell(number, state);
        poll(dwell.sweeps.size());
        stop.free.add(dwell, traffic);
      }
      stop.free.seal();
    }
  }

  /// For an agent that is in a state at `time`, with `to_go` as its estimate. In place of a wait
  /// longer than `penalty` it counts that, for a collision.
  [[nodiscard]] Tick delay(StateId state, Tick time, Tick to_go, Tick penalty) const {
    if (sequence_ == nullptr) return 0;
    Tick waits = 0;
    Tick penalties = 0;
    for (std::size_t number = sequence_->leg(state); number < stops_.size(); ++number) {
      const Tick arrival = time + waits + std::max<Tick>(to_go - stops_[number].after, 0);
      const Tick wait = stops_[number].free.first_from(arrival) - arrival;
      if (wait <= std::min(penalty, max_tick)) {
        waits += wait;
      } else {
        penalties += penalty;
      }
    }
    return waits + penalties;
  }

 private:
  struct Stop {
    FreeTimes free;
    Tick after = 0;
  };

  const GoalSequence* sequence_ = nullptr;
  Buffer<Stop> stops_;
};

}  // namespace mamp::detail
