// The quickest ways over the motions that a walk has met, by Dijkstra's algorithm.
#pragma once

#include <cstddef>

#include "mamp/model/time.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

class TravelTimes {
 public:
  /// States come in the order of their numbers, each followed by its motions.
  void add_state() { first_.push_back(legs_.size()); }
  void add_motion(std::size_t to, Tick duration) { legs_.push_back({to, duration}); }

  [[nodiscard]] std::size_t motions() const { return legs_.size(); }

  /// To each of `states` states, or `forever`. A way through the rest of the graph may be quicker.
  [[nodiscard]] Buffer<Tick> from(std::size_t start, std::size_t states) const {
    Buffer<Tick> times;
    times.resize(states, forever);
    MinHeap<Leg> open;
    open.push({start, 0});
    while (!open.empty()) {
      const auto [state, time] = open.pop();
      if (time >= times[state]) continue;
      times[state] = time;
      if (state >= first_.size()) continue;
      const std::size_t last = state + 1 < first_.size() ? first_[state + 1] : legs_.size();
      for (std::size_t i = first_[state]; i < last; ++i) {
        if (times[legs_[i].to] == forever) open.push({legs_[i].to, time + legs_[i].time});
      }
    }
    return times;
  }

 private:
  struct Leg {
    std::size_t to = 0;
    Tick time = 0;

    bool operator<(const Leg& other) const { return time < other.time; }
  };

  Buffer<std::size_t> first_;  // of each state's legs
  Buffer<Leg> legs_;
};

}  // namespace mamp::detail
