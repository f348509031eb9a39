// One agent's cost-to-go without other agents, computed only as far as the searches ask.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/buffer.hpp"
#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/bucket_queue.hpp"
#include "mamp/search/state_table.hpp"

namespace mamp::detail {

/// Estimates come in levels, each exact over more of the graph than the one before. An estimate
/// depends on its level alone, not on how far some other search has widened the heuristic, so
/// results do not depend on the order in which threads ran.
class Heuristic {
 public:
  struct Estimate {
    Tick ticks = 0;     ///< never too high; `forever` if no goal can be reached
    bool final = true;  ///< no higher level would raise it
  };

  Heuristic() = default;
  Heuristic(const Heuristic&) = delete;
  Heuristic& operator=(const Heuristic&) = delete;
  virtual ~Heuristic() = default;

  /// Makes this level ready. Levels are asked for in order, from 0.
  virtual void widen(std::size_t level) = 0;

  virtual Estimate estimate(StateId state, std::size_t level) = 0;

  /// The states with a motion to this one, if they are known.
  virtual std::optional<Buffer<StateId>> predecessors(StateId /*state*/) { return {}; }
};

/// A* from the goals back towards the start. A level has a horizon, and is exact for each state
/// whose distance plus guide (a lower bound on the time from the start) is below it. Any other
/// state is at least the horizon less its guide from the goals.
template <class Graph>
class BackwardSearch final : public Heuristic {
 public:
  BackwardSearch(Graph& graph, StateId start, const Buffer<StateId>& goals, Budget& budget)
      : graph_(graph), guide_(graph.guide(start)), start_(start), budget_(budget), table_(budget) {
    for (const StateId goal : goals) {
      table_[goal] = 0;
      graph_.for_each_predecessor(
          goal, [&](StateId /*from*/, Tick duration) { step_ = std::min(step_, duration); });
    }
  }

  void widen(std::size_t level) override {
    if (level < horizons_.size()) return;
    Queue open(step_ / buckets_per_step);
    if (!resume(horizons_.empty() ? 0 : horizons_.back(), open)) {
      horizons_.push_back(forever);
      return;
    }
    // Until the start is reached, the horizon is not known.
    for (Buffer<Entry> bucket; open.pop_bucket(horizon(level), bucket);) {
      expand(bucket, horizon(level), open);
    }
    const bool stranded = table_.get(start_) == Table::blank && !resume(farthest, open);
    horizons_.push_back(stranded ? forever : horizon(level));
  }

  Estimate estimate(StateId state, std::size_t level) override {
    const Distance stored = table_.get(state);
    const Tick distance = stored == Table::blank ? forever : static_cast<Tick>(stored);
    const Tick horizon = horizons_[level];
    if (horizon == forever) return {distance};
    const Tick at_least = std::max<Tick>(horizon - guide_(state), 0);
    return distance < at_least ? Estimate{distance} : Estimate{at_least, horizon == farthest};
  }

  std::optional<Buffer<StateId>> predecessors(StateId state) override {
    Buffer<StateId> found;
    graph_.for_each_predecessor(state,
                                [&](StateId from, Tick /*duration*/) { found.push_back(from); });
    return found;
  }

 private:
  using Distance = typename Graph::Distance;
  using Table = StateTable<Distance>;

  struct Entry {
    StateId state;
    Distance distance;
  };
  using Queue = BucketQueue<Entry>;

  /// Distances stop counting here, and beyond it an estimate is only a lower bound.
  static constexpr Tick farthest =
      static_cast<Tick>(std::min<std::uint64_t>(Table::blank - 1, 2 * max_tick));
  static constexpr Tick buckets_per_step = 2;
  static constexpr std::size_t batch_size = 256;
  static constexpr std::size_t poll_period = 4096;

  /// Leaves room for a detour, which doubles with each level.
  [[nodiscard]] Tick horizon(std::size_t level) const {
    const Distance stored = table_.get(start_);
    if (stored == Table::blank) return farthest;
    const auto shortest = static_cast<Tick>(stored);
    Tick detour = shortest / 32 + 4 * step_;
    for (; level > 0 && detour < farthest; --level) detour *= 2;
    return std::min(shortest + detour, farthest);
  }

  /// Finds the frontier again, which is cheaper than storing it. False if there is none.
  bool resume(Tick reached, Queue& open) {
    bool any = false;
    table_.for_each([&](StateId state, Distance distance) {
      poll(1);
      const Tick key = static_cast<Tick>(distance) + guide_(state);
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
      poll(count);
      for (const Entry entry : std::span(improved.data(), std::exchange(count, 0))) {
        const Tick key = static_cast<Tick>(entry.distance) + guide_(entry.state);
        if (key < horizon) open.push(key, entry);
      }
    };
    for (const Entry entry : std::span(bucket.data(), current)) {
      graph_.for_each_predecessor(entry.state, [&](StateId from, Tick duration) {
        const Tick sum = static_cast<Tick>(entry.distance) + duration;
        const auto distance = static_cast<Distance>(std::min(sum, farthest));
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

  void poll(std::size_t steps) {
    steps_ += steps;
    if (steps_ < poll_period) return;
    steps_ = 0;
    budget_.check();
  }

  Graph& graph_;
  typename Graph::Guide guide_;
  StateId start_;
  Budget& budget_;
  Table table_;
  Buffer<Tick> horizons_;  // by level; `forever` once the table is complete
  Tick step_ = max_tick;   // the shortest motion into a goal: the scale of this graph's times
  std::size_t steps_ = 0;
};

}  // namespace mamp::detail
