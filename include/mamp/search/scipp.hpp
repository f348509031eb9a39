// Soft Collision Interval Path Planning: Algorithm 2 of Cohen, Uras, Kumar and Koenig, "Optimal and
// Bounded-Suboptimal Multi-Agent Motion Planning", SoCS 2019.
//
// It finds a path that obeys the constraints and costs at most w times the lower bound it returns,
// and among such paths prefers those with few collisions. A node stands for every time in its
// interval, so it is complete where waiting is forbidden too (Ali and Yakovlev, AAAI 2023).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/model/error.hpp"
#include "mamp/search/focal_queue.hpp"
#include "mamp/search/generated_list.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"

namespace mamp::detail {

/// A penalty that outweighs any travel time: FOCAL is then ordered by collisions, as published.
inline constexpr Tick collisions_first = 8 * max_tick;

struct Query {
  AgentId agent = 0;
  std::span<const Constraint> constraints{};
  double w = 1;
  Tick lower_bound = 0;     ///< known beforehand
  Tick max_cost = forever;  ///< costlier paths are of no use
  bool soft = true;         ///< whether the path may collide with reservations
  // FOCAL is ordered by f + greed x h + penalty x collisions. No order weakens the bound.
  double greed = 0;
  Tick penalty = collisions_first;
  std::uint64_t max_expansions = std::numeric_limits<std::uint64_t>::max();
};

struct Answer {
  Path path;
  Tick lower_bound = 0;
};

/// Holds its buffers from one search to the next. One for each thread.
class Scipp {
 public:
  Scipp(Tick margin, Budget& budget)
      : budget_(budget), charge_(budget), traffic_(margin), nodes_(budget) {}

  /// Algorithm 2. Nothing if there is no path within the query's limits.
  std::optional<Answer> search(Task& task, const HoldIndex& table, const Query& query) {
    const std::scoped_lock lock(task.heuristic_in_use);
    initialize_nodes(task, table, query);
    const std::uint64_t before = expansions_;
    while (const std::optional<NodeId> id = pop()) {
      const Node node = nodes_[*id];
      if (node.parked) return Answer{path_to(*id), queue_.lower_bound()};
      if (expansions_ - before >= query.max_expansions) break;
      generate_successor_nodes(*id, node, [&](const Node& successor) { merge(successor); });
      if (++expansions_ % poll_period == 0) poll();
    }
    return {};
  }

  [[nodiscard]] std::uint64_t searches() const { return searches_; }
  [[nodiscard]] std::uint64_t expansions() const { return expansions_; }

 private:
  static constexpr std::uint64_t poll_period = 64;
  static constexpr int most_counted_collisions = 4096;  // keeps a rank within a Tick

  void initialize_nodes(Task& task, const HoldIndex& table, const Query& query) {
    ++searches_;
    poll();
    task_ = &task;
    query_ = query;
    level_ = 0;
    nodes_.clear();
    traffic_.reset(table, query.agent, query.constraints, query.soft);
    survey_goals();
    const Place place = task.graph->place(task.start);
    if (traffic_.margin() > 0 && !traffic_.allows_late_start(place)) return;
    if (first_parking_ > query_.max_cost || first_parking_ == forever) return;
    Node root{.during = {0, 1}, .state = task.start};
    estimate(root);
    if (task.is_goal(root.state)) park(root);
    merge(extended(root, place));
  }

  /// Finds when each goal can be parked in. The collisions of parking that no path within the
  /// bound can escape are in every node's rank from the start, and so is the wait for the others to
  /// pass. The search would otherwise try every collision-free node before it accepted them.
  void survey_goals() {
    parking_.clear();
    first_parking_ = forever;
    for (const StateId goal : task_->goals) {
      parking_.push_back(traffic_.parking(task_->graph->place(goal)));
      if (parking_.back().empty()) continue;
      first_parking_ = std::min(first_parking_, parking_.back().front().during.begin);
    }
    const Tick earliest = std::max(task_->shortest, first_parking_);
    const Tick known = std::max(query_.lower_bound, earliest);
    queue_.reset(query_.w, known);
    const Tick limit = std::min(cost_limit(query_.w, known), query_.max_cost);
    Tick best = std::numeric_limits<Tick>::max();
    for (const std::vector<Stretch>& stretches : parking_) {
      for (const auto& [during, collisions] : stretches) {
        const Tick arrival = std::max(during.begin, earliest);
        if (arrival >= during.end || arrival > limit || arrival + price(collisions) >= best) continue;
        best = arrival + price(collisions);
        best_parking_ = {{arrival, forever}, collisions};
      }
    }
  }

  template <class Emit>
  void generate_successor_nodes(NodeId id, const Node& node, Emit emit) {
    task_->graph->arcs(node.state, arcs_);
    for (const Arc& arc : arcs_) generate_by_motion(id, node, arc, emit);
    if (node.during.end == forever || !query_.soft) return;
    // Waiting on ends in a constraint or a collision. The latter is one more node.
    const Place place = task_->graph->place(node.state);
    if (!place.can_wait) return;
    const auto [later, collisions] = traffic_.stand_on(place, node.during.end - 1);
    if (later.empty()) return;
    Node waited = node;
    waited.during = later;
    waited.last_arrival = later.begin - 1;
    waited.duration = 0;
    waited.parent = id;
    waited.collisions += collisions;
    emit(waited);
  }

  template <class Emit>
  void generate_by_motion(NodeId id, const Node& node, const Arc& arc, Emit emit) {
    const bool to_goal = task_->is_goal(arc.to);
    Interval arrivals = shifted(node.during, arc.duration);
    // Waiting in a goal is no last arrival, so a goal's own nodes make none redundant.
    if (!to_goal) arrivals = nodes_.uncovered(arc.to, arrivals, node.collisions);
    if (arrivals.empty()) return;
    Node next{.during = {}, .duration = arc.duration, .state = arc.to, .motion = arc.motion, .parent = id};
    estimate(next);
    if (next.heuristic >= forever) return;
    if (query_.max_cost < forever) {
      arrivals.end = std::min(arrivals.end, query_.max_cost - next.heuristic + 1);
      if (arrivals.empty()) return;
    }
    const std::vector<Stretch>& departures = traffic_.split(arc, shifted(arrivals, -arc.duration));
    if (departures.empty()) return;
    const Place place = task_->graph->place(arc.to);
    for (const Stretch& departure : departures) {
      next.during = shifted(departure.during, arc.duration);
      next.collisions = node.collisions + departure.collisions;
      if (to_goal) park(next);
      if (!nodes_.uncovered(arc.to, next.during, next.collisions).empty()) {
        emit(extended(next, place));
      }
    }
  }

  static Interval shifted(Interval times, Tick by) {
    return {times.begin + by, times.end == forever ? forever : times.end + by};
  }

  /// Prolongs a node's arrival times by waiting.
  [[nodiscard]] Node extended(Node node, const Place& place) const {
    Tick& end = node.during.end;
    node.last_arrival = end - 1;
    // Once the world stands still a later time is never better, so a node may claim them all. That
    // ends a search that could otherwise circle for ever where waiting is forbidden.
    if (place.can_wait && end <= traffic_.last_change()) {
      end = traffic_.clear_until(place, end - 1) + 1;
    }
    if (end > traffic_.last_change()) end = forever;
    return node;
  }

  /// Queues a goal node for each number of collisions that parking after these arrivals can have.
  void park(const Node& arrived) {
    const auto goal = std::lower_bound(task_->goals.begin(), task_->goals.end(), arrived.state);
    for (const Stretch& stretch : parking_[static_cast<std::size_t>(goal - task_->goals.begin())]) {
      const Tick arrival = std::max(stretch.during.begin, arrived.during.begin);
      if (arrival >= std::min(stretch.during.end, arrived.during.end)) continue;
      Node node = arrived;
      node.during = {arrival, arrival + 1};
      node.last_arrival = arrival;
      node.heuristic = 0;
      node.collisions += stretch.collisions;
      node.parked = true;
      insert(nodes_.add(node));
    }
  }

  void merge(const Node& node) {
    nodes_.merge(node, queue_, [&](NodeId id) { insert(id); });
  }

  [[nodiscard]] Tick f_of(const Node& node) const {
    return std::max(node.during.begin + node.heuristic, first_parking_);
  }

  [[nodiscard]] Tick price(int collisions) const {
    return query_.penalty * std::min(collisions, most_counted_collisions);
  }

  void insert(NodeId id) {
    const Node& node = nodes_[id];
    const Tick f = f_of(node);
    if (f > query_.max_cost || node.heuristic >= forever) return;
    if (f > 2 * max_tick) {
      throw Error("plan", "its times pass the limit of " + std::to_string(max_tick) + " ticks");
    }
    const Tick arrival = node.parked ? f : std::max(f, best_parking_.during.begin);
    const int collisions = node.collisions + (node.parked ? 0 : best_parking_.collisions);
    const auto haste = static_cast<Tick>(query_.greed * static_cast<double>(node.heuristic));
    queue_.push(id, f, f, {arrival + haste + price(collisions), node.heuristic});
  }

  void estimate(Node& node) const {
    const Heuristic::Estimate estimate = task_->heuristic->estimate(node.state, level_);
    node.heuristic = estimate.ticks;
    node.heuristic_final = estimate.final;
  }

  /// The best of FOCAL. A node whose f has risen since it was queued goes back in.
  std::optional<NodeId> pop() {
    while (const std::optional<NodeId> id = queue_.pop()) {
      Node& node = nodes_[*id];
      if (node.parked) return id;
      const Tick queued = node.heuristic;
      if (!node.heuristic_final) estimate(node);
      while (!node.heuristic_final && node.heuristic == queued) {
        task_->heuristic->widen(++level_);
        estimate(node);
      }
      if (f_of(node) == queue_.f(*id) && node.heuristic == queued) return id;
      insert(*id);
    }
    return {};
  }

  /// Walks back from a goal node. The agent drives as early as it can: one that squeezed in just
  /// before a constraint would dodge each further one by a single tick.
  [[nodiscard]] Path path_to(NodeId id) {
    Path path;
    bool stays_on = false;
    for (Tick now = nodes_[id].during.begin; nodes_[id].parent != no_node; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      const Place place = task_->graph->place(node.state);
      Tick arrival = std::min(now, node.last_arrival);
      if (node.duration > 0 && place.can_wait && node.during.begin < arrival) {
        arrival = std::min(arrival, traffic_.clear_since(place, node.during.begin, now, stays_on));
      }
      now = arrival - node.duration;
      stays_on = node.duration == 0;
      if (node.duration > 0) path.motions.push_back({node.motion, node.state, now, arrival});
    }
    std::reverse(path.motions.begin(), path.motions.end());
    add_holds(path, *task_, traffic_.margin());
    return path;
  }

  void poll() {
    budget_.check();
    charge_.raise_to(2 * (nodes_.bytes() + queue_.bytes()));  // room for the next doubling
  }

  Budget& budget_;
  Charge charge_;
  Traffic traffic_;
  GeneratedList nodes_;
  FocalQueue queue_;
  std::vector<Arc> arcs_;
  std::uint64_t searches_ = 0;
  std::uint64_t expansions_ = 0;

  // Of the search under way:
  Task* task_ = nullptr;
  Query query_;
  std::size_t level_ = 0;                      // of the heuristic
  std::vector<std::vector<Stretch>> parking_;  // by goal
  Tick first_parking_ = 0;
  Stretch best_parking_;
};

}  // namespace mamp::detail
