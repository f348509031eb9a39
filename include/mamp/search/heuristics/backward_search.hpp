// The exact heuristic, for any graph whose motions can be followed backwards.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/heuristic.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/support/bucket_queue.hpp"
#include "mamp/support/function_ref.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

/// A* from the goals back towards the start. A level has a horizon, and is exact for each state
/// whose distance plus guide (a lower bound on the time from the start) is below it. Any other
/// state is at least the horizon less its guide from the goals.
///
/// Without a start it is Dijkstra's search, which keeps its frontier and spreads a bucket at a
/// time.
///
/// Two values stand for more than their number. `forever` is never: as a distance, no way is known,
/// and as a horizon, the table is complete. `too_late` is too late to matter: distances stop there.
template <class Graph, class Distance = typename Graph::Distance>
class BackwardSearch final : public Heuristic {
 public:
  BackwardSearch(Graph& graph, const Trip& trip, Budget& budget)
      : graph_(graph),
        aim_(trip.aim),
        guided_(trip.start.has_value()),
        start_(trip.start.value_or(0)),
        guide_(graph.guide(start_)),
        reach_(std::min(trip.reach, too_late)),
        poll_(budget),
        table_(budget) {
    goals_.append(trip.goals);
    if (!guided_) horizons_.push_back(0);
  }

  void widen(std::size_t level) override {
    if (level < horizons_.size()) return;
    if (horizons_.empty()) mark_goals();
    Queue open(step_ / buckets_per_step);
    if (!resume(horizons_.empty() ? 0 : horizons_.back(), open)) {
      horizons_.push_back(forever);
      return;
    }
    // Until the start is reached, the horizon is not known.
    std::size_t popped = 0;
    for (Buffer<Entry> bucket; open.pop_bucket(horizon(level), bucket);) {
      if (is_shut_in(popped, bucket.size())) reach_ = open.first_key();
      expand(bucket, horizon(level), open);
    }
    const bool complete = horizon(level) >= reach_ && !resume(horizon(level), open);
    horizons_.push_back(complete ? forever : horizon(level));
  }

  Tick spread() override {
    Owned<Queue> open = std::move(frontier_);  // if the graph throws, it is found anew
    Tick& horizon = horizons_.front();
    if (!open) {
      mark_goals();
      open = make_owned<Queue>(step_ / buckets_per_step);
      resume(horizon, *open);
    }
    Buffer<Entry> bucket;
    if (!open->pop_bucket(too_late, bucket)) return horizon = forever;
    expand(bucket, too_late, *open);
    frontier_ = std::move(open);
    return horizon = frontier_->first_key();
  }

  [[nodiscard]] std::size_t bytes() const override {
    return table_.bytes() + (frontier_ ? sizeof(Queue) : 0);
  }

  Estimate estimate(StateId state, std::size_t level) override {
    const Tick distance = distance_of(state);
    const Tick horizon = horizons_[level];
    if (horizon == forever) return {distance};
    const Tick at_least = std::max<Tick>(horizon - guide(state), 0);
    if (distance < at_least) return {distance};
    return shut_in_ && state == start_ ? Estimate{forever}
                                       : Estimate{at_least, horizon == too_late};
  }

  [[nodiscard]] bool searches_backwards() const override { return true; }

  Buffer<StateId> predecessors(StateId state) override {
    Buffer<StateId> found;
    graph_.for_each_predecessor(state, aim_,
                                [&](StateId from, Tick /*duration*/) { found.push_back(from); });
    return found;
  }

  Tick for_each_exact(FunctionRef<void(StateId, Tick)> visit) override {
    const Tick horizon = horizons_.front();
    table_.for_each([&](StateId state, Distance distance) {
      poll_();
      const auto ticks = static_cast<Tick>(distance);
      if (horizon == forever || ticks + guide(state) < horizon) visit(state, ticks);
    });
    return horizon;
  }

  Tick time_to(StateId state) override { return guide(state); }

 private:
  using Table = StateTable<Distance>;

  struct Entry {
    StateId state;
    Distance distance;
  };
  using Queue = BucketQueue<Entry>;

  /// Past any plan's end, or else the most that a Distance holds. Such an estimate is a lower
  /// bound.
  static constexpr Tick too_late =
      static_cast<Tick>(std::min<std::uint64_t>(Table::blank - 1, 2 * max_tick));
  static constexpr Tick buckets_per_step = 2;
  static constexpr std::size_t batch_size = 256;

  void mark_goals() {
    for (const StateId goal : goals_) {
      poll_();
      table_[goal] = 0;
      graph_.for_each_predecessor(goal, aim_, [&](StateId /*from*/, Tick duration) {
        if (step_ == 0 || duration < step_) step_ = duration;
      });
    }
  }

  [[nodiscard]] Tick guide(StateId state) const { return guided_ ? guide_(state) : 0; }

  /// The least found so far.
  [[nodiscard]] Tick distance_of(StateId state) const {
    const Distance stored = table_.get(state);
    return stored == Table::blank ? forever : static_cast<Tick>(stored);
  }

  /// Leaves room for a detour, which doubles with each level.
  [[nodiscard]] Tick horizon(std::size_t level) const {
    const Tick shortest = distance_of(start_);
    if (shortest == forever) return reach_;
    Tick detour = shortest / 32 + 4 * std::max<Tick>(step_, 1);
    if (level == 0) return std::min(shortest + detour, reach_);  // no key beyond it was queued
    for (; level > 0 && detour < too_late; --level) detour *= 2;
    return std::min(shortest + detour, too_late);
  }

  /// In a graph that may have no end, walls round the start would keep this search going for ever.
  /// So each time that it has doubled, a smaller one from the start looks for a way out.
  bool is_shut_in([[maybe_unused]] std::size_t& popped, [[maybe_unused]] std::size_t more) {
    if constexpr (requires { graph_.reachable(start_, popped); }) {
      const std::size_t before = std::exchange(popped, popped + more);
      if (popped < batch_size || std::bit_width(before) == std::bit_width(popped)) return false;
      if (distance_of(start_) < forever) return false;
      const Buffer<StateId> all = graph_.reachable(start_, popped / 4);
      shut_in_ =
          !all.empty() && !any_in(all, [&](StateId state) { return distance_of(state) < forever; });
      return shut_in_;
    } else {
      return false;
    }
  }

  /// Finds the frontier again, which is cheaper than storing it. False if there is none.
  bool resume(Tick reached, Queue& open) {
    bool any = false;
    table_.for_each([&](StateId state, Distance distance) {
      poll_();
      const Tick key = static_cast<Tick>(distance) + guide(state);
      if (key < reached) return;
      open.push(key, {state, distance});
      any = true;
    });
    return any;
  }

  /// Which entries are stale and which motions improve a distance is as good as random, so both are
  /// sorted out by arithmetic instead of by branches.
  void expand(Buffer<Entry>& bucket, Tick horizon, Queue& open) {
    std::size_t current = 0;
    for (const Entry entry : bucket) {
      bucket[current] = entry;
      current += table_[entry.state] == entry.distance ? 1U : 0U;
    }
    std::array<Entry, batch_size> improved;
    std::size_t count = 0;
    const auto queue_improved = [&] {
      poll_(count);
      for (const Entry entry : std::span(improved.data(), std::exchange(count, 0))) {
        const Tick key = static_cast<Tick>(entry.distance) + guide(entry.state);
        if (key < horizon) open.push(key, entry);
      }
    };
    for (const Entry entry : std::span(bucket.data(), current)) {
      graph_.for_each_predecessor(entry.state, aim_, [&](StateId from, Tick duration) {
        const Tick sum = static_cast<Tick>(entry.distance) + duration;
        const auto distance = static_cast<Distance>(std::min(sum, too_late));
        Distance& stored = table_[from];
        const Distance old = stored;
        stored = std::min(old, distance);
        improved[count] = {from, distance};
        count += distance < old ? 1U : 0U;
        if (count == batch_size) [[unlikely]]
          queue_improved();
      });
    }
    queue_improved();
  }

  Graph& graph_;
  Aim aim_;
  bool guided_;  // towards a start
  StateId start_;
  typename Graph::Guide guide_;
  Tick reach_;
  bool shut_in_ = false;  // the start is known to have no way to a goal
  Poll poll_;
  Buffer<StateId> goals_;
  Table table_;
  Owned<Queue> frontier_;
  Buffer<Tick> horizons_;  // by level; `forever` once the table is complete
  Tick step_ = 0;  // the shortest motion into a goal, if any: the scale of this graph's times
};

/// With the graph's compact distances if the trip and long detours fit in them, else with 64 bits.
/// It searches at once only to learn that, so not if it is told the trip's length.
template <class Graph>
Owned<Heuristic> search_backwards(Graph& graph, const Trip& trip, Budget& budget) {
  if constexpr (sizeof(typename Graph::Distance) < sizeof(Tick)) {
    constexpr Tick longest_trip = std::numeric_limits<typename Graph::Distance>::max() / 16;
    constexpr Tick fewest_motions = 256;
    if (trip.start && graph.longest_motion() < longest_trip / fewest_motions) {
      auto compact = make_owned<BackwardSearch<Graph>>(graph, trip, budget);
      const Tick length =
          trip.length < forever ? trip.length : Gauge(*compact).estimate(*trip.start).ticks;
      if (length < longest_trip || length == forever) return compact;
    }
  }
  return make_owned<BackwardSearch<Graph, std::uint64_t>>(graph, trip, budget);
}

}  // namespace mamp::detail
