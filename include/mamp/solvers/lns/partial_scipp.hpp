// SCIPP with partial expansion (Yoshizumi, Miura and Ishida, AAAI 2000), for searches that prove
// nothing. Few successors that make a detour are ever expanded, and fewer still that add a
// collision. So it generates a node's successors in three stages, and queues a deferred copy of the
// node in place of the stages to come:
//
//   1. the direct motions, at departures that meet nobody
//   2. the other motions, likewise
//   3. all motions at the departures that collide, and waiting on into a collision
#pragma once

#include <algorithm>
#include <utility>

#include "mamp/search/scipp.hpp"

namespace mamp::detail {

class PartialScipp final : public Scipp {
 public:
  PartialScipp(const Closures& closures, Tick margin, bool partial, Budget& budget)
      : Scipp(closures, margin, budget), partial_(partial) {}

 private:
  using Ways = Node::Ways;

  /// One part in so many of a motion may be a rough heuristic's rounding.
  static constexpr Tick direct_share = 32;

  /// Stage 1.
  void generate_successor_nodes(NodeId id, const Node& node) override {
    if (!partial_) return Scipp::generate_successor_nodes(id, node);
    Tick least = forever;  // of the detours
    task_->graph->arcs(node.state, arcs_);
    for (const Arc& arc : arcs_) {
      Node next = proposal(id, node, arc);
      next.ways = Ways::clear;
      estimate(next);
      if (!is_direct(next, arc, node.heuristic)) {
        least = std::min(least, to_go_by(next, arc));
      } else if (narrow(next)) {
        split_and_merge(next, arc);
      }
    }
    // Stage 2 queues stage 3. So it is due with its best detour only if that is of use, and comes
    // before a collision would; else it is due at once.
    const bool detour_of_use = node.during.begin + least <= std::min(query_.max_cost, max_tick);
    const bool detour_first = detour_of_use && least - node.heuristic < query_.penalty;
    defer(id, node, Ways::clear, query_.soft && !detour_first ? node.heuristic : least);
  }

  /// Stages 2 and 3.
  void resume(Node node) override {
    if (node.kind != Node::Kind::deferred) return Scipp::resume(node);
    const NodeId id = node.parent;
    const Ways ways = std::exchange(node.ways, Ways::all);
    node.heuristic = nodes_[id].heuristic;
    node.kind = Node::Kind::reached;
    if (ways == Ways::colliding) {
      wait_on(id, node);
    } else if (query_.soft) {
      defer(id, node, Ways::colliding, node.heuristic);
    }
    task_->graph->arcs(node.state, arcs_);
    for (const Arc& arc : arcs_) {
      Node next = proposal(id, node, arc);
      next.ways = ways;
      if (!narrow(next)) continue;
      estimate(next);
      if (ways == Ways::colliding || !is_direct(next, arc, node.heuristic)) {
        offer(next, arc, node.heuristic);
      }
    }
  }

  void defer(NodeId id, Node node, Ways ways, Tick to_go) {
    node.heuristic = to_go;
    node.heuristic_final = true;
    node.parent = id;
    node.kind = Node::Kind::deferred;
    node.ways = ways;
    insert(nodes_.add(node));
  }

  /// Whether it loses next to no time, from a state with this much to go. An exact heuristic's
  /// estimates only rise, so no successor is missed by both stage 1 and stage 2.
  [[nodiscard]] bool is_direct(const Node& next, const Arc& arc, Tick to_go) const {
    return to_go_by(next, arc) - to_go <= arc.duration / direct_share;
  }

  bool partial_;
};

}  // namespace mamp::detail
