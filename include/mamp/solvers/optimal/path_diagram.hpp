// All of one agent's optimal paths as a graph of timed motions, and whether two agents can pass
// each other on them. This is the multi-valued decision diagram of Sharon et al., AIJ 2013, for
// motions of any duration. It sees at once what point constraints show only after exponentially
// many splits: that two agents whose ways cross in open space meet on every one of them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// Times are multiples of `grain`. When all the problem's times are, some best solution's are too.
class PathDiagram {
 public:
  /// `traffic` holds the agent's constraints, and `cost` is the least under them.
  PathDiagram(Task& task, Traffic& traffic, Tick cost, Tick grain, Budget& budget) {
    const std::scoped_lock lock(task.heuristic_in_use);
    task.heuristic->widen(0);
    complete_ = unfold(task, traffic, cost, grain, budget);
    if (complete_) prune();
  }

  /// How many states the optimal paths visit; 0 if there are too many to tell.
  [[nodiscard]] std::size_t state_count() const {
    IdMap states;
    for (const Vertex& vertex : vertices_) {
      if (vertex.useful) states.insert(vertex.state);
    }
    return states.size();
  }

  [[nodiscard]] std::size_t size() const { return vertices_.size(); }

  /// False also when the diagrams are too large to tell. Adds the effort to `work`.
  friend bool must_collide(const PathDiagram& a, const PathDiagram& b, Budget& budget,
                           std::uint64_t& work) {
    if (!a.complete_ || !b.complete_) return false;
    // Each agent is on an edge, and the two overlap in time. The one that ends first moves on.
    Buffer<std::pair<Index, Index>> stack{{0, 0}};
    IdMap seen;
    while (!stack.empty()) {
      const auto [i, j] = stack.back();
      stack.pop_back();
      const Edge& first = a.edges_[i];
      const Edge& second = b.edges_[j];
      if (first.end == forever && second.end == forever) return false;
      if (seen.size() > most_pairs) return false;
      if (++work % 1024 == 0) budget.check();
      const bool first_moves = first.end <= second.end;
      const Vertex& at = first_moves ? a.vertices_[first.to] : b.vertices_[second.to];
      for (Index next = at.first_edge; next < at.end_edge; ++next) {
        const Index new_i = first_moves ? next : i;
        const Index new_j = first_moves ? j : next;
        if (!a.edges_[new_i].useful || !b.edges_[new_j].useful) continue;
        if (meet(a.holds(new_i), b.holds(new_j))) continue;
        if (seen.insert(key(a.edges_[new_i], new_i, b.edges_[new_j], new_j))) {
          stack.push_back({new_i, new_j});
        }
      }
    }
    return true;
  }

 private:
  using Index = std::uint32_t;
  static constexpr std::size_t most_holds = std::size_t{1} << 18;
  static constexpr std::size_t most_pairs = std::size_t{1} << 19;

  struct Vertex {
    StateId state;
    Tick time;
    Index first_edge = 0;
    Index end_edge = 0;
    bool useful = false;  // a goal can be reached in time from it
  };

  /// A motion, a wait of one grain, or parking, which ends at `forever`.
  struct Edge {
    Index to;
    Tick end;
    Index first_hold;
    Index end_hold;
    bool useful = true;
  };

  /// An edge that does not outlast the other matters only for where it leads.
  static std::uint64_t key(const Edge& a, Index i, const Edge& b, Index j) {
    const auto part = [](const Edge& edge, Index number, const Edge& other) -> std::uint64_t {
      return edge.end <= other.end && edge.end < forever ? 2 * edge.to : 2 * number + 1;
    };
    return part(a, i, b) << 32U | part(b, j, a);
  }

  static bool meet(std::span<const Sweep> some, std::span<const Sweep> others) {
    return std::any_of(some.begin(), some.end(), [&](const Sweep& a) {
      return std::any_of(others.begin(), others.end(), [&](const Sweep& b) {
        return a.cell == b.cell && a.begin < b.end && b.begin < a.end;
      });
    });
  }

  [[nodiscard]] std::span<const Sweep> holds(Index edge) const {
    return {holds_.data() + edges_[edge].first_hold, holds_.data() + edges_[edge].end_hold};
  }

  bool unfold(Task& task, Traffic& traffic, Tick cost, Tick grain, Budget& budget) {
    IdMap known;
    const auto vertex = [&](StateId state, Tick time) {
      const std::uint64_t key = static_cast<std::uint64_t>(time / grain) << 32U | state;
      if (known.insert(key)) vertices_.push_back({state, time});
      return known.find(key) - 1;
    };
    const auto in_time = [&](StateId state, Tick time) {
      return time + task.heuristic->estimate(state, 0).ticks <= cost;
    };
    if (cost / grain > std::numeric_limits<Index>::max()) return false;
    add_edge(vertex(task.start, 0), 0);  // edge 0 leads to the start
    Buffer<Arc> arcs;
    for (Index from = 0; from < vertices_.size(); ++from) {
      if (holds_.size() + vertices_.size() > most_holds) return false;
      if (from % 256 == 0) budget.check();
      const StateId state = vertices_[from].state;
      const Tick now = vertices_[from].time;
      const Place place = task.graph->place(state);
      vertices_[from].first_edge = static_cast<Index>(edges_.size());
      if (now == cost && task.is_goal(state)) stand(place, {now, forever}, from);
      if (place.can_wait && in_time(state, now + grain) &&
          traffic.clear_until(place, now) >= now + grain &&
          !(now + grain == cost && task.is_goal(state))) {  // waiting is no last arrival
        stand(place, {now, now + grain}, vertex(state, now + grain));
      }
      task.graph->arcs(state, arcs);
      for (const Arc& arc : arcs) {
        const Tick end = now + arc.duration;
        if (!in_time(arc.to, end) || traffic.split(arc, {now, now + 1}).empty()) continue;
        for (const Sweep& sweep : arc.sweeps) {
          holds_.push_back({arc.base + sweep.cell, now + sweep.begin, now + sweep.end});
        }
        add_edge(vertex(arc.to, end), end);
      }
      vertices_[from].end_edge = static_cast<Index>(edges_.size());
    }
    return true;
  }

  void stand(const Place& place, Interval during, Index to) {
    for (const Cell cell : place.cells)
      holds_.push_back({place.base + cell, during.begin, during.end});
    add_edge(to, during.end);
  }

  /// The edge owns the holds added since the last.
  void add_edge(Index to, Tick end) {
    const Index first = edges_.empty() ? 0 : edges_.back().end_hold;
    edges_.push_back({to, end, first, static_cast<Index>(holds_.size())});
  }

  void prune() {
    Buffer<std::pair<Tick, Index>> latest_first(vertices_.size());
    for (Index i = 0; i < vertices_.size(); ++i) latest_first[i] = {-vertices_[i].time, i};
    std::sort(latest_first.begin(), latest_first.end());
    for (const auto& entry : latest_first) {
      Vertex& vertex = vertices_[entry.second];
      for (Index i = vertex.first_edge; i < vertex.end_edge; ++i) {
        Edge& edge = edges_[i];
        edge.useful = edge.end == forever || vertices_[edge.to].useful;
        vertex.useful = vertex.useful || edge.useful;
      }
    }
  }

  Buffer<Vertex> vertices_;
  Buffer<Edge> edges_;
  std::vector<Sweep> holds_;
  bool complete_ = false;
};

}  // namespace mamp::detail
