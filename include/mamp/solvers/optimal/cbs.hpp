// Best-first search over constraint sets: ECBS-CT's tree at w = 1, with what later work on
// conflict-based search added to it. Its least f is a lower bound at any moment.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "mamp/solvers/constraint_tree.hpp"
#include "mamp/solvers/optimal/barrier_splits.hpp"
#include "mamp/solvers/optimal/vertex_cover.hpp"
#include "mamp/solvers/splits.hpp"
#include "mamp/solvers/techniques.hpp"

namespace mamp::detail {

/// What is known about two agents on their own, each under the rules of its route.
class PairOracle {
 public:
  virtual ~PairOracle() = default;

  /// A lower bound on how much more than these routes the two must cost; `forever` if they have no
  /// solution. Nothing if the answer must wait for the next step.
  virtual std::optional<Tick> extra_cost(const Route& a, const Route& b) = 0;

  /// A split that delays one of the two, if there is one.
  virtual Barriers cost_split(const Route& a, const Route& b) = 0;

  /// A split that delays one of the two in one branch, and rules out the other's route in the
  /// other.
  virtual Barriers one_sided_split(const Route& a, const Route& b) = 0;
};

class Cbs {
 public:
  /// `rules` must outlive what the oracle remembers.
  Cbs(Instance& instance, Scipp& scipp, PairOracle& oracle, Arena& rules,
      const Techniques& techniques, Budget& budget)
      : grain_(instance.grain),
        scipp_(scipp),
        oracle_(oracle),
        rules_(rules),
        techniques_(techniques),
        tree_(instance, scipp, instance.grain, budget),
        charge_(budget) {}

  ConstraintTree& tree() { return tree_; }
  [[nodiscard]] const ConstraintTree& tree() const { return tree_; }

  /// Begins anew from the tree's members. A `quick` search is content with any split that raises
  /// both costs.
  void start(bool quick = false) {
    quick_ = quick;
    open_.clear();
    Node root;
    Buffer<Collision> collisions;
    for (AgentId member = 0; member < tree_.size(); ++member) {
      root.cost += tree_.route(member).cost;
      add_collisions(member, tree_.route(member), member, collisions);
    }
    insert(root, collisions);
  }

  /// `forever` once no node is left.
  [[nodiscard]] Tick lower_bound() const { return open_.empty() ? forever : open_.top().f; }

  /// Whether the best node is free of collisions. It is then the one visited.
  bool solved() {
    if (open_.empty() || !open_.top().node->collisions.empty()) return false;
    tree_.visit(*open_.top().node);
    return true;
  }

  /// Raises the best node's f by its pairs' extra costs or, if that is done, expands it.
  void step() {
    Node& node = *open_.pop().node;
    popped_ = &node;
    if (node.unplanned != nullptr) return plan_late(node);
    tree_.visit(node);
    if (node.bounded || !techniques_.wdg_heuristic) return expand(node);
    if (const std::optional<Tick> extra = wdg_heuristic(node)) {
      node.f = std::max(node.f, node.cost + *extra);
      node.bounded = true;
    }
    if (node.f < forever) push(node);
  }

  /// After a step that SCIPP ended. A step queues no node before its last search.
  void take_back_step() {
    if (popped_ != nullptr) push(*popped_);
  }

  [[nodiscard]] std::uint64_t expansions() const { return expansions_; }

  /// The two agents that it has last tried to part, if it has since the last call.
  std::optional<std::pair<AgentId, AgentId>> take_last_split() {
    return std::exchange(last_split_, std::nullopt);
  }

 private:
  static constexpr std::size_t kept_per_pair = 3;
  static constexpr std::size_t splits_tried = 6;
  /// More are tried while none raises both costs, as far as this goes. Most prices are known.
  static constexpr std::uint64_t work_for_more_splits = 1 << 12;

  struct Node : Change {
    Tick cost = 0;
    Tick f = 0;
    std::span<const Collision> collisions{};  // a few for each pair, one pair after the other
    bool bounded = false;
    Rules* unplanned = nullptr;  // if set, it has no route yet, and its parent's collisions
  };

  struct Entry {
    Tick f;
    std::size_t pairs;
    std::uint64_t number;
    Node* node;

    bool operator<(const Entry& other) const {
      if (f != other.f) return f < other.f;
      return pairs != other.pairs ? pairs < other.pairs : number > other.number;
    }
  };

  struct Child {
    AgentId member = 0;
    Rules* rules = nullptr;
    const Route* route = nullptr;  // null if there is none, or its cost was known without a search
    Tick rise = 0;
  };
  using Children = std::array<Child, 2>;

  /// Takes the split that raises the cost most (Boyarski et al., IJCAI 2015), unless a path of the
  /// same cost with fewer collisions turns up, which bypasses the split.
  void expand(const Node& node) {
    ++expansions_;
    Buffer<Collision> candidates = most_promising(node);
    const std::uint64_t end = scipp_.work() + work_for_more_splits;
    std::optional<Children> best;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Children children = price(split_of(candidates[i]));
      if (bypass(node, children)) return;
      if (!best || gain(children) > gain(*best)) best = children;
      if (i + 1 >= splits_tried && (gain(*best).first > 0 || scipp_.work() > end)) {
        candidates.resize(i + 1);
      }
    }
    if (techniques_.cost_split) try_cost_split(candidates, *best);
    if (techniques_.one_sided_split) try_one_sided_split(candidates, *best);
    for (Child& child : *best) {
      if (child.route != nullptr || node.cost + child.rise > node.f) continue;
      child.route = tree_.plan(child.member, *child.rules, 1);
    }
    last_split_ = {(*best)[0].rules->agent, (*best)[1].rules->agent};
    if (bypass(node, *best)) return;
    for (const Child& child : *best) {
      const Change change{&node, child.member, child.route};
      const Tick cost = node.cost + child.rise;
      if (child.route != nullptr) {
        insert({change, cost, node.f}, collisions_with(node, child));
      } else if (child.rules->lower_bound < forever) {
        push(tree_.arena().make(Node{change, cost, cost, node.collisions, false, child.rules}));
      }
    }
  }

  /// A child that raises f, by a price known from elsewhere, is planned only when its turn comes.
  void plan_late(const Node& node) {
    tree_.visit(*node.parent);
    const Child child{node.member, node.unplanned, tree_.plan(node.member, *node.unplanned, 1)};
    assert(child.route != nullptr);
    insert({{node.parent, node.member, child.route}, node.cost}, collisions_with(node, child));
  }

  static std::pair<Tick, Tick> gain(const Children& children) {
    return std::minmax(children[0].rise, children[1].rise);
  }

  Children price(const Split& split) {
    Children children;
    for (std::size_t side = 0; side < 2; ++side) {
      Child& child = children[side];
      child.member = split[side].member;
      const Route& old = tree_.route(child.member);
      child.rules = &old.rules->with(split[side].constraints, rules_);
      if (!child.rules->searched) child.route = tree_.plan(child.member, *child.rules, 1);
      child.rise = child.rules->lower_bound - old.cost;
    }
    return children;
  }

  bool bypass(const Node& node, const Children& children) {
    if (!techniques_.bypass) return false;
    return any_in(children, [&](const Child& child) {
      if (child.route == nullptr || child.rise > 0) return false;
      const Buffer<Collision> collisions = collisions_with(node, child);
      if (badness(collisions) >= badness(node.collisions)) return false;
      Route& route = tree_.arena().make(*child.route);
      route.rules = tree_.route(child.member).rules;
      insert({{&node, child.member, &route}, node.cost, node.f}, collisions);
      return true;
    });
  }

  /// The collisions to try: first those of the pairs with the most extra cost.
  Buffer<Collision> most_promising(const Node& node) {
    if (!techniques_.cardinal_first) return {node.collisions.front()};
    const auto key = [&](std::uint32_t i) {
      return techniques_.wdg_heuristic ? -extra_cost(node.collisions[i]).value_or(0) : 0;
    };
    Buffer<Collision> all;
    for (const auto i : order_by(node.collisions.size(), key)) all.push_back(node.collisions[i]);
    return all;
  }

  [[nodiscard]] Split split_of(const Collision& collision) const {
    if (!techniques_.target_split || collision.during.end == forever) {
      return timepoint_split(collision, grain_);
    }
    const Tick tick = collision.during.end - grain_;
    for (const auto& [parked, passing] : {members(collision), members(collision, true)}) {
      const Route& route = tree_.route(parked);
      const Task& task = tree_.task(parked);
      const StateId goal = route.motions.empty() ? task.start : route.motions.back().to;
      if (route.cost <= tick && task.graph->place(goal).holds(collision.cell)) {
        return target_split(parked, task, passing, collision.cell, tick, grain_);
      }
    }
    return timepoint_split(collision, grain_);
  }

  /// A target split that raises both costs says more, for far less work.
  void try_cost_split(const Buffer<Collision>& candidates, Children& best) {
    const bool parks = best[0].rules->added.front().kind == Constraint::Kind::park_after;
    if ((parks || quick_) && gain(best).first > 0) return;
    for (const Collision& collision : candidates) {
      if (techniques_.wdg_heuristic && extra_cost(collision) == 0) continue;
      if (const auto children = price(collision, &PairOracle::cost_split)) {
        if (gain(*children) >= gain(best)) best = *children;
        return;
      }
    }
  }

  /// It raises one cost by a grain, and rules out more paths than another split that does.
  void try_one_sided_split(const Buffer<Collision>& candidates, Children& best) {
    if (gain(best) > std::pair{Tick{0}, grain_}) return;
    for (const Collision& collision : candidates) {
      if (const auto children = price(collision, &PairOracle::one_sided_split)) {
        best = *children;
        return;
      }
    }
  }

  std::optional<Children> price(const Collision& collision,
                                Barriers (PairOracle::*find)(const Route&, const Route&)) {
    const auto [first, second] = members(collision);
    const Barriers barriers = (oracle_.*find)(tree_.route(first), tree_.route(second));
    if (barriers[0].empty()) return {};
    Split split{Branch{first, {}}, Branch{second, {}}};
    for (std::size_t side = 0; side < 2; ++side) split[side].constraints.append(barriers[side]);
    return price(split);
  }

  static std::pair<AgentId, AgentId> members(const Collision& collision, bool swapped = false) {
    const auto first = static_cast<AgentId>(collision.first);
    const auto second = static_cast<AgentId>(collision.second);
    return swapped ? std::pair{second, first} : std::pair{first, second};
  }

  std::optional<Tick> extra_cost(const Collision& collision) {
    const auto [first, second] = members(collision);
    return oracle_.extra_cost(tree_.route(first), tree_.route(second));
  }

  std::optional<Tick> wdg_heuristic(const Node& node) {
    Buffer<Dependency> dependencies;
    for (const Collision& collision : node.collisions) {
      const std::optional<Tick> extra = extra_cost(collision);
      if (!extra || *extra == forever) return extra;
      const auto [first, second] = members(collision);
      dependencies.push_back({first, second, *extra});
    }
    return cover_bound(dependencies);
  }

  /// Adds a route's longest collisions with each member below `others`.
  void add_collisions(AgentId member, const Route& route, AgentId others, Buffer<Collision>& all) {
    Buffer<Collision> found;
    tree_.table().index().for_each_overlap(route.holds, [&](AgentId other, const Sweep& both) {
      if (other == member || other >= others) return;
      found.push_back(
          {both.cell, {both.begin, both.end}, std::min(member, other), std::max(member, other)});
    });
    small_sort(found.begin(), found.end(), [](const Collision& a, const Collision& b) {
      if (members(a) != members(b)) return members(a) < members(b);
      const Tick longer = (a.during.end - a.during.begin) - (b.during.end - b.during.begin);
      if (longer != 0) return longer > 0;
      return a.during.begin != b.during.begin ? a.during.begin < b.during.begin : a.cell < b.cell;
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (i < kept_per_pair || members(found[i]) != members(found[i - kept_per_pair])) {
        all.push_back(found[i]);
      }
    }
  }

  Buffer<Collision> collisions_with(const Node& node, const Child& child) {
    Buffer<Collision> collisions;
    collisions.append(node.collisions);
    collisions.erase_if([&](const Collision& collision) {
      return collision.first == child.member || collision.second == child.member;
    });
    add_collisions(child.member, *child.route, tree_.size(), collisions);
    return collisions;
  }

  /// The number of colliding pairs, then of collisions.
  static std::pair<std::size_t, std::size_t> badness(std::span<const Collision> collisions) {
    std::size_t pairs = 0;
    for (std::size_t i = 0; i < collisions.size(); ++i) {
      if (i == 0 || members(collisions[i]) != members(collisions[i - 1])) ++pairs;
    }
    return {pairs, collisions.size()};
  }

  void insert(Node node, const Buffer<Collision>& collisions) {
    assert(node.cost % grain_ == 0);  // the cost split counts in grains
    assert(node.f <= node.cost || !collisions.empty());
    node.f = std::max(node.f, node.cost);
    node.collisions = tree_.arena().copy(collisions);
    push(tree_.arena().make(node));
  }

  void push(Node& node) {
    open_.push({node.f, badness(node.collisions).first, pushes_++, &node});
    charge_.raise_to(2 * open_.bytes());
  }

  Tick grain_;
  const Scipp& scipp_;
  PairOracle& oracle_;
  Arena& rules_;
  Techniques techniques_;
  ConstraintTree tree_;
  Charge charge_;
  MinHeap<Entry> open_;
  bool quick_ = false;
  Node* popped_ = nullptr;
  std::optional<std::pair<AgentId, AgentId>> last_split_;
  std::uint64_t pushes_ = 0;
  std::uint64_t expansions_ = 0;
};

}  // namespace mamp::detail
