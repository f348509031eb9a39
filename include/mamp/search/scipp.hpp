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

#include "mamp/model/budget.hpp"
#include "mamp/search/focal_order.hpp"
#include "mamp/search/focal_queue.hpp"
#include "mamp/search/generated_list.hpp"
#include "mamp/search/parking.hpp"
#include "mamp/search/query.hpp"
#include "mamp/search/task.hpp"
#include "mamp/search/traffic.hpp"

namespace mamp::detail {

/// Holds its buffers from one search to the next. One for each thread.
class Scipp {
 public:
  Scipp(const Closures& closures, Tick margin, Budget& budget)
      : budget_(budget),
        poll_(budget),
        charge_(budget),
        traffic_(closures, margin, budget),
        nodes_(budget) {}
  virtual ~Scipp() = default;

  /// Nothing if there is no path within the query's limits that ends by `max_tick`.
  std::optional<Answer> search(Task& task, const HoldIndex& table, Query query) {
    const std::scoped_lock lock(task.heuristic_in_use);
    if (query.manner == Manner::calm) return run(task, *task.calm, table, query);
    if (task.detour &&
        (!query.proves || task.detour_until > std::max(task.shortest, query.lower_bound))) {
      Query around = query;
      if (query.proves) around.max_cost = std::min(query.max_cost, task.detour_until - 1);
      if (std::optional<Answer> answer = run(task, *task.detour, table, around)) return answer;
      if (around.max_cost == query.max_cost && query.max_cost < forever) return {};
      if (query.proves) query.lower_bound = task.detour_until;
    }
    return run(task, query.proves || query.complete ? *task.heuristic : task.guidance(), table,
               query);
  }

  /// Whether the last search, or any so far, left out paths for ending after `max_tick`.
  [[nodiscard]] bool overflowed() const { return last_overflow_ == searches_ && ever_overflowed(); }
  [[nodiscard]] bool ever_overflowed() const { return last_overflow_ > 0; }

  /// Expansions, weighed by the size of the robot.
  [[nodiscard]] std::uint64_t work() const {
    return expansions_ + traffic_.sweeps_tested() / sweeps_per_expansion;
  }

  [[nodiscard]] Effort effort() const { return {searches_, expansions_, work()}; }

  /// As if it had made no search yet.
  void restart_count() {
    searches_ = expansions_ = last_overflow_ = pops_ = 0;
    traffic_.restart_count();
  }

  /// Makes the searches from now on throw OutOfWork once they have taken this much together.
  void limit_work(std::uint64_t more) { work_limit_ = work() + more; }

 protected:
  using Node = IntervalNode;

  /// Algorithm 2.
  std::optional<Answer> run(Task& task, Heuristic& heuristic, const HoldIndex& table,
                            const Query& query) {
    initialize_nodes(task, heuristic, table, query);
    while (const std::optional<NodeId> id = pop_focal()) {
      const Node node = nodes_[*id];
      if (node.kind == Node::Kind::parked) return Answer{path_to(*id), queue_.lower_bound()};
      generate_successor_nodes(*id, node);
      if (++expansions_ == patience_end_ && !lose_patience()) break;
    }
    return {};
  }

  void initialize_nodes(Task& task, Heuristic& heuristic, const HoldIndex& table,
                        const Query& query) {
    gauge_ = Gauge(heuristic);
    ++searches_;
    poll();
    task_ = &task;
    query_ = query;
    patience_end_ = expansions_ + query.patience;
    nodes_.clear();
    traffic_.reset(table, query.agent, query.constraints, query.soft);
    parking_.survey(task, traffic_, poll_);
    queue_.reset(query.w, std::max({query.lower_bound, task.shortest, parking_.first()}));
    const Place place = task.graph->place(task.start);
    if (parking_.first() == forever || !traffic_.allows_late_start(place)) return;
    const Tick limit = std::min(cost_limit(query.w, queue_.lower_bound()), query.max_cost);
    order_.reset(task, heuristic, parking_, limit, query_, traffic_, poll_);
    Node root{.during = {0, 1}, .state = task.start};
    estimate(root);
    if (task.is_goal(root.state)) park(root);
    merge(extended(root, place));
  }

  /// Waits on into the next collision, and offers each motion to Split and Merge.
  virtual void generate_successor_nodes(NodeId id, const Node& node) {
    if (query_.soft) wait_on(id, node);
    task_->graph->arcs(node.state, arcs_);
    for (const Arc& arc : arcs_) {
      Node next = proposal(id, node, arc);
      if (!narrow(next)) continue;
      estimate(next);
      offer(next, arc, node.heuristic);
    }
  }

  /// Does the work that was put off by queueing a node that is only proposed.
  virtual void resume(Node proposed) {
    if (!narrow(proposed)) return;
    task_->graph->arcs(nodes_[proposed.parent].state, arcs_);
    split_and_merge(proposed, find_arc(arcs_, proposed.motion));
  }

  [[nodiscard]] Node proposal(NodeId id, const Node& node, const Arc& arc) const {
    Tick unease = query_.manner == Manner::plain ? 0 : node.unease + arc.discomfort;
    if (query_.manner == Manner::tidy) unease += arc.duration;
    return {.during = shifted(node.during, arc.duration),
            .duration = arc.duration,
            .unease = std::min(unease, max_tick),
            .state = arc.to,
            .motion = arc.motion,
            .parent = id,
            .collisions = node.collisions,
            .kind = Node::Kind::proposed};
  }

  /// The estimate from the state before `next`, by way of it.
  [[nodiscard]] Tick to_go_by(const Node& next, const Arc& arc) const {
    return next.heuristic + toll(arc, query_.manner == Manner::calm ? Aim::calm : Aim::quick);
  }

  /// Most motions lead away from the goal, and their sweeps are never looked at.
  void offer(const Node& next, const Arc& arc, Tick to_go) {
    if (to_go_by(next, arc) <= to_go || arc.sweeps.size() <= few_sweeps) {
      split_and_merge(next, arc);
    } else if (useful(next)) {
      insert(nodes_.add(next));
    }
  }

  void wait_on(NodeId id, const Node& node) {
    if (node.during.end == forever) return;
    const Place place = task_->graph->place(node.state);
    if (!place.can_wait) return;
    const auto [later, collisions] = traffic_.stand_on(place, node.during.end - 1);
    if (later.empty()) return;
    Node waited = node;
    waited.during = with_still_future(later);
    waited.last_arrival = later.begin - 1;
    waited.duration = 0;
    waited.parent = id;
    waited.collisions += collisions;
    merge(waited);
  }

  /// Drops the first times of a node if its state has them already. False if none are left.
  bool narrow(Node& node) {
    // Waiting in a goal is no last arrival, so a goal's own nodes make no arrival redundant.
    if (task_->is_goal(node.state)) return true;
    node.during = uncovered(node);
    return !node.during.empty();
  }

  /// Only a tidy search opens a state again for less unease alone.
  [[nodiscard]] Interval uncovered(const Node& node) {
    return nodes_.uncovered(node.state, node.during, node.least_collisions(),
                            query_.manner == Manner::tidy ? node.unease : forever,
                            query_.tolerance);
  }

  /// Splits a proposed node into stretches with one number of collisions each.
  void split_and_merge(const Node& proposed, const Arc& arc) {
    if (!useful(proposed)) return;
    Interval arrivals = proposed.during;
    if (query_.max_cost < forever) {
      arrivals.end = std::min(arrivals.end, query_.max_cost - proposed.heuristic + 1);
    }
    const Buffer<Stretch>& departures =
        traffic_.split(arc, shifted(arrivals, -arc.duration), proposed.ways != Node::Ways::clear);
    if (departures.empty()) return;
    const Place place = task_->graph->place(arc.to);
    const bool to_goal = task_->is_goal(arc.to);
    Node next = proposed;
    next.kind = Node::Kind::reached;
    next.ways = Node::Ways::all;
    for (const Stretch& departure : departures) {
      poll_();
      if (departure.collisions == 0 && proposed.ways == Node::Ways::colliding) continue;
      next.during = shifted(departure.during, arc.duration);
      next.collisions = proposed.collisions + departure.collisions;
      if (to_goal) park(next);
      if (!uncovered(next).empty()) merge(extended(next, place));
    }
  }

  static Interval shifted(Interval times, Tick by) {
    return {times.begin + by, times.end == forever ? forever : times.end + by};
  }

  /// Prolongs a node's arrival times by waiting.
  [[nodiscard]] Node extended(Node node, const Place& place) const {
    Tick& end = node.during.end;
    node.last_arrival = end - 1;
    if (place.can_wait && end <= traffic_.last_change()) {
      end = traffic_.clear_until(place, end - 1) + 1;
    }
    node.during = with_still_future(node.during);
    return node;
  }

  /// Adds all later times to those that reach past the last change of the traffic. The agent may
  /// not be able to be there then, but nothing is lost: what it could do later it can do sooner.
  /// Claiming them ends a search that would circle for ever where waiting is forbidden. Every node
  /// must do so, or Merge would leave another with only times that it cannot reach.
  [[nodiscard]] Interval with_still_future(Interval times) const {
    return {times.begin, times.end > traffic_.last_change() ? forever : times.end};
  }

  /// Queues a goal node for each number of collisions that parking after these arrivals can have.
  void park(const Node& arrived) {
    for (const Stretch& stretch : parking_.at(arrived.state)) {
      poll_();
      const Tick arrival = std::max(stretch.during.begin, arrived.during.begin);
      if (arrival >= std::min(stretch.during.end, arrived.during.end)) continue;
      Node node = arrived;
      node.during = {arrival, arrival + 1};
      node.last_arrival = arrival;
      node.heuristic = 0;
      node.collisions += stretch.collisions;
      node.kind = Node::Kind::parked;
      insert(nodes_.add(node));
    }
  }

  void merge(const Node& node) {
    nodes_.merge(node, queue_, [&](NodeId id) { insert(id); });
  }

  [[nodiscard]] Tick f_of(const Node& node) const {
    return std::max(node.during.begin + node.heuristic, parking_.first());
  }

  [[nodiscard]] bool useful(const Node& node) const {
    return node.heuristic < forever && f_of(node) <= query_.max_cost;
  }

  void insert(NodeId id) {
    const Node& node = nodes_[id];
    if (!useful(node)) return;
    const Tick f = f_of(node);
    if (f > max_tick) {
      last_overflow_ = searches_;
      return;
    }
    queue_.push(id, f, f, order_.rank(node, nodes_));
  }

  /// A soft search goes on more greedily, and a hard one gives up.
  bool lose_patience() {
    if (!query_.soft) return false;
    patience_end_ += query_.patience;
    query_.patience *= 2;
    FocalOrder::grow_greedier(query_, *task_);
    queue_.rerank([&](NodeId id) { return order_.rank(nodes_[id], nodes_); });
    return true;
  }

  void estimate(Node& node) const { set_heuristic(node, gauge_.estimate(node.state)); }

  static void set_heuristic(Node& node, Heuristic::Estimate estimate) {
    node.heuristic = estimate.ticks;
    node.heuristic_final = estimate.final;
  }

  /// The best node that is reached or parked. One whose f has risen since it was queued goes back
  /// in.
  std::optional<NodeId> pop_focal() {
    while (const std::optional<NodeId> id = queue_.pop()) {
      if (++pops_ % poll_period == 0) poll();
      Node& node = nodes_[*id];
      if (node.kind == Node::Kind::parked) return id;
      const Tick queued = node.heuristic;
      if (!node.heuristic_final && query_.manner != Manner::tidy) {  // for which it would not pay
        set_heuristic(node, gauge_.sharpened(node.state, queued + 1));
      }
      if (f_of(node) != queue_.f(*id) || node.heuristic != queued) {
        insert(*id);
      } else if (node.kind == Node::Kind::reached) {
        return id;
      } else {
        resume(node);
      }
    }
    return {};
  }

  /// Walks back from a goal node, and picks one time from each interval.
  [[nodiscard]] Path path_to(NodeId id) {
    Path path;
    Tick leaves = nodes_[id].during.begin;
    for (bool stays_on = false; nodes_[id].parent != no_node; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      const Place place = task_->graph->place(node.state);
      const Tick first = node.drove() && place.can_wait ? node.during.begin : node.last_arrival;
      leaves = traffic_.arrival(place, {first, node.last_arrival + 1}, leaves, stays_on);
      leaves -= node.duration;  // now the parent's state
      stays_on = !node.drove();
      if (stays_on) continue;
      // Rounding all times down keeps each "no later than" between them and the constraints.
      const Tick depart = leaves - leaves % query_.grain;
      path.motions.push_back({node.motion, node.state, depart, depart + node.duration});
    }
    std::reverse(path.motions.begin(), path.motions.end());
    path.holds = holds_of(path.motions, *task_, traffic_.margin(), holds_);
    return path;
  }

  void poll() {
    budget_.check();
    if (work() > work_limit_) throw OutOfWork{};
    charge_.raise_to(2 * (nodes_.bytes() + queue_.bytes()));  // room for the next doubling
  }

  static constexpr std::uint32_t poll_period = 128;
  static constexpr std::uint64_t sweeps_per_expansion = 128;
  static constexpr std::size_t few_sweeps = 2;  // quicker to test than to queue

  Budget& budget_;
  Poll poll_;
  Charge charge_;
  Traffic traffic_;
  Parking parking_;
  FocalOrder order_;
  GeneratedList nodes_;
  FocalQueue queue_;
  Buffer<Arc> arcs_;
  Buffer<Sweep> holds_;
  std::uint64_t searches_ = 0;
  std::uint64_t expansions_ = 0;
  std::uint64_t last_overflow_ = 0;  // the number of that search
  std::uint64_t work_limit_ = std::numeric_limits<std::uint64_t>::max();
  std::uint32_t pops_ = 0;

  // Of the search under way:
  Task* task_ = nullptr;
  Query query_;
  Gauge gauge_;
  std::uint64_t patience_end_ = 0;
};

}  // namespace mamp::detail
