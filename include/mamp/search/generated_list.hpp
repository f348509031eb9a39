// SCIPP's GENERATEDLIST: for each state, nodes with disjoint intervals, each holding the fewest
// collisions known for its times. Merge is the paper's Figure 3.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <utility>

#include "mamp/model/indexed_graph.hpp"
#include "mamp/search/focal_queue.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

using NodeId = FocalQueue::Id;
inline constexpr NodeId no_node = StateTable<NodeId>::blank;

struct IntervalNode {
  enum class Kind : std::uint8_t {
    proposed,  ///< by a motion whose sweeps are not yet tested; in no state's list
    reached,
    deferred,  ///< its parent again, for a PartialScipp; in no state's list
    parked     ///< a goal node; in no state's list
  };

  /// Which departures a proposed or deferred node stands for.
  enum class Ways : std::uint8_t { all, clear, colliding };

  Interval during;        ///< when the agent can be in `state`, ready to leave; g is its begin
  Tick last_arrival = 0;  ///< the later times of `during` are reached by waiting
  Tick duration = 0;      ///< of the motion from the parent; 0 if the agent stood there
  Tick heuristic = 0;
  Tick unease = 0;  ///< so far, as Query::manner counts it; decides between equal collisions
  StateId state = 0;
  MotionId motion = 0;
  NodeId parent = no_node;
  NodeId next = no_node;  ///< the next later node of this state
  int collisions = 0;
  bool heuristic_final = true;
  Kind kind = Kind::reached;
  Ways ways = Ways::all;

  [[nodiscard]] int least_collisions() const {
    return collisions + (ways == Ways::colliding ? 1 : 0);
  }

  [[nodiscard]] bool is_worse(int other_collisions, Tick other_unease) const {
    return collisions != other_collisions ? collisions > other_collisions : unease > other_unease;
  }

  [[nodiscard]] bool drove() const { return duration > 0; }
};

class GeneratedList {
 public:
  using Node = IntervalNode;

  explicit GeneratedList(Budget& budget) : first_(budget) {}

  void clear() {
    for (const Node& node : nodes_) {
      if (node.kind == Node::Kind::reached) first_[node.state] = no_node;
    }
    nodes_.clear();
    bookmarks_.clear();
  }

  Node& operator[](NodeId id) { return nodes_[id]; }
  const Node& operator[](NodeId id) const { return nodes_[id]; }

  NodeId add(const Node& node) {
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
  }

  /// `times` less the part at its front for which the state has nodes that are no worse. A node
  /// that begins up to `tolerance` later counts too.
  [[nodiscard]] Interval uncovered(StateId state, Interval times, int collisions, Tick unease,
                                   Tick tolerance) {
    for (NodeId id = seek(state, times.begin).next; id != no_node; id = nodes_[id].next) {
      const Node& known = nodes_[id];
      if (known.during.begin > times.begin + tolerance || known.is_worse(collisions, unease)) break;
      times.begin = known.during.end;
    }
    return times;
  }

  /// Gives `node` the times for which it is the best, and takes them from the nodes it beats. An
  /// earlier time is never lost to a later one with fewer collisions, and a time that has been
  /// expanded is opened again; f-min would be no lower bound otherwise.
  template <class Insert>
  void merge(Node node, FocalQueue& queue, Insert insert) {
    Interval rest = node.during;  // the times that are still to be placed
    Position at = seek(node.state, rest.begin);
    while (at.next != no_node && nodes_[at.next].during.begin < rest.end) {
      const NodeId id = at.next;
      const Node known = nodes_[id];
      const bool open = queue.contains(id);
      // On a tie, one node that begins earlier is cheaper to expand than two.
      const bool beaten = known.is_worse(node.collisions, node.unease) ||
                          (!node.is_worse(known.collisions, known.unease) && open &&
                           known.during.begin > rest.begin);
      if (!beaten || known.during.end <= rest.begin) {  // it stays; the gap before it is the node's
        if (rest.begin < known.during.begin) {
          insert(splice(at, node, {rest.begin, known.during.begin}));
        }
        rest.begin = std::max(rest.begin, known.during.end);
        at = after(id);
      } else if (known.during.begin < rest.begin) {  // it keeps its head, and any tail
        nodes_[id].during.end = rest.begin;
        at = after(id);
        if (known.during.end > rest.end) {
          at.next = splice(at, known, {rest.end, known.during.end});
          if (open) insert(at.next);
        }
      } else if (known.during.end > rest.end) {  // it keeps its tail
        nodes_[id].during.begin = rest.end;      // its f is corrected when it is popped
      } else {                                   // it keeps nothing
        queue.erase(id);
        at.next = link(at.previous, node.state) = std::exchange(nodes_[id].next, unlisted);
      }
    }
    if (!rest.empty()) insert(splice(at, node, rest));
  }

  [[nodiscard]] std::size_t bytes() const { return nodes_.bytes(); }

 private:
  static constexpr NodeId unlisted = no_node - 1;
  static constexpr int long_walk = 32;

  /// Between two neighbours in a state's list.
  struct Position {
    NodeId previous;
    NodeId next;
  };

  [[nodiscard]] Position after(NodeId id) const { return {id, nodes_[id].next}; }

  /// Lists a copy of `node` with other times.
  NodeId splice(Position at, Node node, Interval during) {
    node.during = during;
    node.next = at.next;
    const NodeId id = add(node);
    return link(at.previous, node.state) = id;
  }

  /// Passes a state's nodes that have ended by `time`.
  Position seek(StateId state, Tick time) {
    Position at{no_node, first_.get(state)};
    for (int walked = 1; at.next != no_node && nodes_[at.next].during.end <= time; ++walked) {
      at = after(walked % long_walk == 0 ? skip_ahead(at.next, time) : at.next);
    }
    return at;
  }

  /// Bookmarks a node, and gives the last one bookmarked that has ended by `time`. Among thousands
  /// of windows, walking each list from its start would take quadratic time.
  [[gnu::noinline]] NodeId skip_ahead(NodeId id, Tick time) {
    const Node& from = nodes_[id];
    bookmarks_[{from.state, from.during.end}] = id;
    const auto last = std::prev(bookmarks_.upper_bound({from.state, time}));
    const Node& to = nodes_[last->second];
    if (to.next != unlisted && from.during.end <= to.during.end && to.during.end <= time) {
      return last->second;
    }
    bookmarks_.erase(last);
    return id;
  }

  NodeId& link(NodeId previous, StateId state) {
    return previous == no_node ? first_[state] : nodes_[previous].next;
  }

  Buffer<Node> nodes_;
  StateTable<NodeId> first_;
  std::map<std::pair<StateId, Tick>, NodeId> bookmarks_;  // by state and end, as they were then
};

}  // namespace mamp::detail
