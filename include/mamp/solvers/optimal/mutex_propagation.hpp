// Whether two agents can pass each other on the paths of their MDDs, and how far each can come
// before they collide. It sees at once what point constraints show only after exponentially many
// splits: that ways which cross in open space, or meet in a lane, do so on all of these paths. This
// is the mutex propagation of Zhang et al., AIJ 2022, for motions of any duration.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/search/constraint.hpp"
#include "mamp/solvers/optimal/mdd.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

/// One agent's side of an encounter: some ways through its MDD.
class MutexSide {
 public:
  /// What a search is for.
  enum class Aim {
    verdict,  ///< it ends once the agents have passed, and then leaves no barriers to read
    barriers
  };

  /// The paths that cost less than `limit`.
  MutexSide(const Mdd& mdd, Tick limit) : mdd_(mdd), edges_(mdd.edges()) {
    edges_.erase_if([&](const Edge& edge) { return mdd.cost(edge) >= limit; });
  }

  /// Follows all pairs of ways until they collide. False also when they are too many to tell. Adds
  /// the effort to `work`.
  friend bool must_collide(MutexSide& a, MutexSide& b, Aim aim, Budget& budget,
                           std::uint64_t& work) {
    a.link_up(b.meeting_times(a));
    b.link_up(a.meeting_times(b));
    work += least_work + (a.edges_.size() + b.edges_.size()) / edges_per_work;
    // Each agent is on a link, and the two overlap in time. The one that ends first moves on.
    Buffer<std::pair<Index, Index>> stack{{0, 0}};
    IdMap seen;
    bool passed = false;
    while (!stack.empty() && !(passed && aim == Aim::verdict)) {
      if (seen.size() > most_pairs) {
        a.edges_.clear();
        b.edges_.clear();
        return false;
      }
      if (++work % 1024 == 0) budget.check();
      const auto [i, j] = stack.back();
      stack.pop_back();
      const Link& first = a.links_[i];
      const Link& second = b.links_[j];
      passed = passed || (first.end == forever && second.end == forever);
      const bool first_moves = first.end <= second.end;
      if (first_moves) a.reached_[first.to] = true;
      if (second.end <= first.end) b.reached_[second.to] = true;
      const MutexSide& mover = first_moves ? a : b;
      for (Index next = mover.first_link_[first_moves ? first.to : second.to]; next != 0;
           next = mover.links_[next].next) {
        const Index new_i = first_moves ? next : i;
        const Index new_j = first_moves ? j : next;
        if (meet(a.links_[new_i], b.links_[new_j])) continue;
        if (seen.insert(key(a.links_[new_i], new_i, b.links_[new_j], new_j))) {
          stack.push_back({new_i, new_j});
        }
      }
    }
    return !passed;
  }

  /// After a search: forbids the first arrivals that it cannot make without a collision, as long as
  /// the other keeps to its ways.
  [[nodiscard]] Buffer<Constraint> barrier(Tick grain) const {
    Buffer<Sweep> arrivals;  // with states for cells
    for (const Edge& edge : edges_up_to_barrier()) {
      const Mdd::Vertex& to = mdd_.vertices()[edge.to];
      if (barred(edge)) arrivals.push_back({to.state, to.time, to.time + grain});
    }
    coalesce(arrivals);
    Buffer<Constraint> constraints;
    for (const auto& [state, begin, end] : arrivals) {
      constraints.push_back(Constraint::no_arrival(static_cast<StateId>(state), {begin, end}));
    }
    return constraints;
  }

  /// After a search: keeps only the ways to its barrier.
  void narrow() {
    edges_ = edges_up_to_barrier();
    Buffer<bool> leads_there(reached_.size());
    const auto needless = [&](const Edge& edge) { return !barred(edge) && !leads_there[edge.to]; };
    for (std::size_t i = edges_.size(); i-- > 0;) {
      if (!needless(edges_[i])) leads_there[edges_[i].from] = true;
    }
    edges_.erase_if(needless);
  }

 private:
  using Index = Mdd::Index;
  using Edge = Mdd::Edge;
  static constexpr std::size_t most_pairs = std::size_t{1} << 19;
  static constexpr std::size_t least_work = 64;
  static constexpr std::size_t edges_per_work = 8;
  static constexpr Interval never{forever, 0};

  /// An edge as the search takes it.
  struct Link {
    Index to = Mdd::start;
    Index next = 0;  // from the same vertex
    Tick begin = 0;
    Tick end = 0;
    std::span<const Sweep> holds{};
  };

  static void widen(Interval& hull, Tick begin, Tick end) {
    hull = {std::min(hull.begin, begin), std::max(hull.end, end)};
  }

  [[nodiscard]] Tick time(Index vertex) const { return mdd_.vertices()[vertex].time; }

  /// For each action of `other`, an interval outside which it can begin and not meet this agent.
  [[nodiscard]] Buffer<Interval> meeting_times(const MutexSide& other) const {
    Buffer<Interval> begins;
    begins.resize(mdd_.actions().size(), never);
    for (const Edge& edge : edges_) widen(begins[edge.action], time(edge.from), time(edge.from));
    IdMap cells;
    Buffer<Interval> held{never};
    for (Index action = 0; action < begins.size(); ++action) {
      if (begins[action] == never) continue;
      for (const auto& [cell, begin, end] : mdd_.holds(action)) {
        const std::uint32_t id = cells.add(static_cast<std::uint64_t>(cell));
        if (id == held.size()) held.push_back(never);
        widen(held[id], begins[action].begin + begin, begins[action].end + end);
      }
    }
    Buffer<Interval> times;
    times.resize(other.mdd_.actions().size(), never);
    for (Index action = 0; action < times.size(); ++action) {
      for (const auto& [cell, begin, end] : other.mdd_.holds(action)) {
        const std::uint32_t id = cells.find(static_cast<std::uint64_t>(cell));
        if (id != 0) widen(times[action], held[id].begin - end + 1, held[id].end - begin);
      }
    }
    return times;
  }

  /// The vertices that it can reach whatever the other does are all alike to the other. So one of
  /// each time stands in for the rest, and pairs multiply only from where the agents can meet.
  void link_up(const Buffer<Interval>& meeting_times) {
    const std::size_t size = mdd_.vertices().size();
    reached_ = Buffer<bool>(size);
    first_link_ = Buffer<Index>(size);
    links_ = {Link{}};
    const auto link = [&](Index from, Index to, std::span<const Sweep> holds) {
      links_.push_back({to, first_link_[from], time(from), time(to), holds});
      first_link_[from] = static_cast<Index>(links_.size() - 1);
    };
    Buffer<Index> stand_in(size);
    Buffer<Index> by_time{0};
    IdMap times;
    reached_[Mdd::start] = true;
    stand_in[Mdd::start] = Mdd::start;
    for (const auto& [from, to, action] : edges_) {
      const Interval risky = meeting_times[action];
      if (!reached_[from] || reached_[to]) continue;
      if (risky.begin <= time(from) && time(from) < risky.end) continue;
      reached_[to] = true;
      const std::uint32_t id = times.add(static_cast<std::uint64_t>(time(to)));
      if (id == by_time.size()) {
        by_time.push_back(to);
        link(stand_in[from], to, {});
      }
      stand_in[to] = by_time[id];
    }
    for (const auto& [from, to, action] : edges_) {
      if (!reached_[to]) link(reached_[from] ? stand_in[from] : from, to, mdd_.holds(action));
    }
  }

  static bool meet(const Link& first, const Link& second) {
    const Tick lead = second.begin - first.begin;
    return any_in(first.holds, [&](const Sweep& a) {
      return any_in(second.holds, [&](const Sweep& b) {
        return a.cell == b.cell && a.begin < b.end + lead && b.begin + lead < a.end;
      });
    });
  }

  /// A link that does not outlast the other matters only for where it leads.
  static std::uint64_t key(const Link& a, Index i, const Link& b, Index j) {
    const auto part = [](const Link& link, Index number, const Link& other) -> std::uint64_t {
      return link.end <= other.end && link.end < forever ? 2 * link.to : 2 * number + 1;
    };
    return part(a, i, b) << 32U | part(b, j, a);
  }

  [[nodiscard]] bool barred(const Edge& edge) const {
    return !reached_[edge.to] && mdd_.actions()[edge.action].kind == Mdd::Action::Kind::move;
  }

  [[nodiscard]] Buffer<Edge> edges_up_to_barrier() const {
    Buffer<bool> before(reached_.size());
    before[Mdd::start] = true;
    Buffer<Edge> found;
    for (const Edge& edge : edges_) {
      if (!before[edge.from]) continue;
      found.push_back(edge);
      if (!barred(edge)) before[edge.to] = true;
    }
    return found;
  }

  const Mdd& mdd_;
  Buffer<Edge> edges_;        // in order of their beginning
  Buffer<bool> reached_;      // by vertex: on some pair of ways that has not collided yet
  Buffer<Index> first_link_;  // by vertex
  Buffer<Link> links_;        // link 0 leads to the start
};

}  // namespace mamp::detail
