// One robot's cheapest plan for the time up to the horizon, as its WindowedObjective prices it.
//
// It is a search over safe intervals like SCIPP, and runs into others at a price. But it proves
// nothing, may end in any state where the robot can stay and is not committed, and gives up early:
// it grows greedier as it goes, and then takes the best end that it has seen.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include "mamp/live/planning/right_of_way.hpp"
#include "mamp/live/planning/windowed_objective.hpp"
#include "mamp/search/rounds/bookings.hpp"
#include "mamp/search/traffic.hpp"
#include "mamp/support/lazy.hpp"
#include "mamp/support/min_heap.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

MAMP_LAZY class WindowSearch {
 public:
  WindowSearch(const Closures& closures, Budget& lasting)
      : lasting_(lasting), heeding_(closures, 0, lasting), first_(lasting) {}

  /// The moves after the robot's release; nothing if it has nowhere to stay. Each robot that it
  /// runs into costs the `penalty`, and with 0 it may run into none. At the end of the budget it
  /// gives the best so far, so that a robot gets on however short the replans are.
  std::optional<Moves> find(const Member& member, const RightOfWay& others, double penalty,
                            Budget& budget) {
    begin(member, others, penalty);
    try {
      search(
          std::clamp<Tick>(2 * objective_->horizon() / member.step, least_patience, most_patience),
          budget);
    } catch (const Interrupted&) {
      if (best_ == none) throw;
    }
    return best_ == none ? std::nullopt : std::optional(moves_to(best_));
  }

 private:
  using NodeId = std::uint32_t;

  static constexpr NodeId none = StateTable<NodeId>::blank;
  static constexpr double first_greed = 0.125;
  static constexpr double greed_growth = 4;
  static constexpr double most_greed = 8;
  static constexpr Tick phases = 5;
  static constexpr Tick least_patience = 16;
  static constexpr Tick most_patience = 1024;

  enum class Kind : std::uint8_t { proposed, drove, stood, served };

  struct Node {
    Interval during;        // when the robot can be in its state, ready to leave
    Tick last_arrival = 0;  // the later times are reached by waiting
    Arc arc{};              // from the parent; it ends in the state
    Tick to_go = 0;
    double extra = 0;  // see WindowedObjective::time_cost
    std::uint32_t leg = 0;
    NodeId parent = none;
    NodeId next = none;  // of the same state
    int contacts = 0;    // those that the next motion meets too are paid for
    Kind kind = Kind::stood;
  };

  struct Entry {
    double key;
    NodeId node;

    bool operator<(const Entry& other) const {
      return key != other.key ? key < other.key : node > other.node;
    }
  };

  void begin(const Member& member, const RightOfWay& others, double penalty) {
    for (const Node& node : nodes_) {
      if (node.kind != Kind::proposed) first_[node.arc.to] = none;
    }
    nodes_.clear();
    open_.clear();
    member_ = &member;
    objective_ = member.objective;
    penalty_ = penalty;
    greed_ = first_greed;
    best_ = none;
    traffic_ =
        member.escape ? &escaping_.emplace(member.escape->closures(), 0, lasting_) : &heeding_;
    traffic_->reset(others, member.slot, {}, penalty_ > 0);
    survey_stops();
    const StateId halted = member.cache->halted(objective_->start());
    for (const StateId state : {objective_->start(), halted}) {
      reach({.during = {objective_->ready(), objective_->ready() + 1},
             .arc = {state},
             .to_go = objective_->to_go(0, state)});
    }
  }

  /// It grows greedier after each `patience` expansions.
  void search(Tick patience, Budget& budget) {
    Poll poll(budget);
    for (Tick expansions = 0, phase = 0; !open_.empty() && open_.top().key < rank_of_best();) {
      poll(64);
      const NodeId id = open_.pop().node;
      if (nodes_[id].kind == Kind::proposed) {
        try_motion(nodes_[id]);
        continue;
      }
      expand(id);
      if (++expansions % patience > 0) continue;
      if (++phase >= phases && (best_ != none || phase >= 4 * phases)) break;
      greed_ = std::min(greed_ * greed_growth, most_greed);
      open_.change_all([&](Entry& entry) { entry.key = rank(nodes_[entry.node]); });
    }
  }

  void survey_stops() {
    free_.resize(objective_->legs().size() - 1);
    for (std::size_t leg = 0; leg < free_.size(); ++leg) {
      const Target& stop = *objective_->legs()[leg].to;
      free_[leg].clear();
      for (const StateId state : stop.states) {
        const Place place = member_->graph().place(state);
        standing_.clear();
        for (const Cell cell : place.cells) {
          standing_.push_back({cell, 0, std::max<Tick>(stop.dwell, 1)});
        }
        free_[leg].add({state, 0, 1, place.base, standing_}, *traffic_);
      }
      free_[leg].seal();
    }
  }

  void expand(NodeId id) {
    const Node node = nodes_[id];
    const Place place = member_->graph().place(node.arc.to);
    const WindowedObjective::Leg& leg = objective_->legs()[node.leg];
    if (leg.serves && leg.to->has(node.arc.to)) serve(id, leg.to->dwell);
    if (penalty_ > 0 && node.during.end < forever && may_stand(node, place)) stand_on(id, place);
    const bool must_go_on = member_->graph().is_committed(node.arc.to);
    if (node.during.begin >= objective_->end() && !must_go_on &&
        (may_stand(node, place) || node.during.begin > 2 * objective_->end())) {
      return;
    }
    member_->graph().arcs(node.arc.to, arcs_);
    for (const Arc& arc : arcs_) {
      Node next = child(id, Kind::proposed, arc);
      next.during.end = std::min(
          next.during.end,
          std::max(objective_->end() - member_->grain, node.during.begin) + 1 + arc.duration);
      next.extra += leg.rate * static_cast<double>(arc.discomfort);
      if (!is_new(next)) continue;
      next.to_go = objective_->to_go(next.leg, arc.to);
      if (next.to_go < forever) queue(next);
    }
  }

  [[nodiscard]] Node child(NodeId id, Kind kind, const Arc& arc) const {
    Node next = nodes_[id];
    next.during = {next.during.begin + arc.duration,
                   std::min(next.during.end + arc.duration, forever)};
    next.arc = arc;
    next.parent = id;
    next.kind = kind;
    return next;
  }

  void serve(NodeId id, Tick dwell) {
    Node next = child(id, Kind::served, {nodes_[id].arc.to, 0, dwell});
    next.during.end = nodes_[id].during.end;
    if (next.during.empty()) return;
    next.during.end = next.during.begin + 1;
    next.extra += objective_->serving_cost(next.leg++, next.during.begin);
    next.to_go = objective_->to_go(next.leg, next.arc.to);
    reach(next);
  }

  /// Stays while another robot comes.
  void stand_on(NodeId id, const Place& place) {
    Node next = child(id, Kind::stood, {nodes_[id].arc.to});
    const auto [later, collisions] = traffic_->stand_on(place, next.during.end - 1);
    next.during = later;
    meet(next, collisions);
    reach(next);
  }

  void try_motion(Node proposed) {
    if (!is_new(proposed)) return;
    const Tick duration = proposed.arc.duration;
    const Interval departures{proposed.during.begin - duration, proposed.during.end - duration};
    for (const auto& [during, collisions] : traffic_->split(proposed.arc, departures)) {
      Node next = proposed;
      next.kind = Kind::drove;
      next.during = {during.begin + duration, during.end + duration};
      meet(next, collisions);
      reach(next);
    }
  }

  void meet(Node& node, int robots) const {
    node.extra += penalty_ * std::max(robots - node.contacts, 0);
    node.contacts = robots;
  }

  /// At the horizon a robot at speed need not slow down: its plan will have grown before it is
  /// there.
  [[nodiscard]] bool may_stand(const Node& node, const Place& place) const {
    return place.can_wait || (member_->cache->halts() && node.during.begin >= objective_->end());
  }

  /// It begins on the graph's grain, so that a fleet in lockstep stays so.
  void reach(Node node) {
    if (member_->grain > 1) {
      node.during.begin +=
          (member_->grain - (node.during.begin - objective_->ready()) % member_->grain) %
          member_->grain;
    }
    if (node.during.empty()) return;
    const Place place = member_->graph().place(node.arc.to);
    node.last_arrival = node.during.end - 1;
    if (may_stand(node, place) && node.during.end < forever) {
      node.during.end = std::min(traffic_->clear_until(place, node.last_arrival) + 1, forever);
    }
    if (Node probe = node; node.to_go == forever || !is_new(probe)) return;
    node.next = first_.get(node.arc.to);
    const NodeId id = first_[node.arc.to] = queue(node);
    if (node.during.end == forever && !member_->graph().is_committed(node.arc.to) &&
        (best_ == none || ending_cost(node) < ending_cost(nodes_[best_]))) {
      best_ = id;
    }
  }

  /// Drops the first times of a node if its state has them already, at no higher cost. A state is
  /// not opened again for a trifle. False if no times are left.
  bool is_new(Node& node) const {
    const Tick trifle =
        node.kind == Kind::proposed || node.kind == Kind::drove ? node.arc.duration / 2 : 0;
    const double most_extra =
        node.extra + objective_->legs()[node.leg].rate * static_cast<double>(trifle);
    for (NodeId id = first_.get(node.arc.to); id != none && !node.during.empty();) {
      const Node& known = nodes_[id];
      const bool covers = known.leg == node.leg && known.extra <= most_extra &&
                          known.during.begin <= node.during.begin + trifle &&
                          node.during.begin < known.during.end;
      if (covers) node.during.begin = known.during.end;
      id = covers ? first_.get(node.arc.to) : known.next;
    }
    return !node.during.empty();
  }

  NodeId queue(const Node& node) {
    const auto id = static_cast<NodeId>(nodes_.size());
    nodes_.push_back(node);
    open_.push({rank(node), id});
    return id;
  }

  [[nodiscard]] double ending_cost(const Node& node) const {
    return node.extra + objective_->ending_cost(node.leg, node.arc.to, node.during.begin);
  }

  [[nodiscard]] double haste(const Node& node) const {
    const WindowedObjective::Leg& leg = objective_->legs()[node.leg];
    return greed_ * leg.rate * static_cast<double>(node.to_go - (leg.serves ? 0 : leg.least));
  }

  /// With the waits for busy stops, as far as those lie before the horizon.
  [[nodiscard]] double rank(const Node& node) const {
    Tick time = node.during.begin + node.to_go;
    for (std::size_t leg = node.leg; leg < free_.size(); ++leg) {
      const Tick arrival = time - objective_->legs()[leg].after;
      if (arrival >= objective_->end()) break;
      const Tick wait = std::min(free_[leg].first_from(arrival), objective_->end()) - arrival;
      time +=
          penalty_ > 0 ? std::min(wait, static_cast<Tick>(node.contacts > 0 ? 0 : penalty_)) : wait;
    }
    return node.extra + objective_->time_cost(node.leg, time) + haste(node);
  }

  [[nodiscard]] double rank_of_best() const {
    return best_ == none ? std::numeric_limits<double>::infinity()
                         : ending_cost(nodes_[best_]) + haste(nodes_[best_]);
  }

  /// Walks back, and picks the earliest time from each interval that meets no more traffic.
  [[nodiscard]] Moves moves_to(NodeId id) const {
    Moves moves;
    Tick leaves = nodes_[id].during.begin;
    for (bool stays_on = false; nodes_[id].parent != none; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      const StateId from = nodes_[node.parent].arc.to;
      const Place place = member_->graph().place(node.arc.to);
      const Tick last = node.kind == Kind::drove ? node.last_arrival : node.during.begin;
      const Tick first = may_stand(node, place) ? node.during.begin : last;
      const Tick arrival = traffic_->arrival(place, {first, last + 1}, leaves, stays_on);
      stays_on = node.kind == Kind::stood;
      leaves = stays_on ? nodes_[node.parent].during.end - 1 : arrival - node.arc.duration;
      if (!stays_on) moves.push_back({from, node.arc, leaves, node.kind == Kind::served});
    }
    std::reverse(moves.begin(), moves.end());
    return moves;
  }

  Budget& lasting_;
  TrafficIn<RightOfWay> heeding_;
  std::optional<TrafficIn<RightOfWay>> escaping_;
  Buffer<Node> nodes_;
  StateTable<NodeId> first_;
  MinHeap<Entry> open_;
  Buffer<Arc> arcs_;
  Buffer<Sweep> standing_;
  Buffer<FreeTimes> free_;  // by leg

  // Of the search under way:
  const Member* member_ = nullptr;
  const WindowedObjective* objective_ = nullptr;
  TrafficIn<RightOfWay>* traffic_ = nullptr;
  double penalty_ = 0;
  double greed_ = 0;
  NodeId best_ = none;
};

}  // namespace mamp::detail
