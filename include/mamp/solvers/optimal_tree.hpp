// Best-first search over constraint sets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "mamp/search/focal_queue.hpp"
#include "mamp/solvers/constraint_tree.hpp"
#include "mamp/solvers/splits.hpp"
#include "mamp/solvers/techniques.hpp"
#include "mamp/solvers/vertex_cover.hpp"

namespace mamp::detail {

struct PairBound {
  Tick extra = 0;
  bool exact = false;
};

class OptimalTree {
 public:
  using PairBounds = std::function<std::optional<Tick>(const Route&, const Route&)>;

  OptimalTree(Instance& instance, Scipp& scipp, Arena& rules, const Techniques& techniques,
              PairBounds pair_bounds, Budget& budget)
      : instance_(instance), rules_(rules), techniques_(techniques), pair_bounds_(std::move(pair_bounds)), tree_(instance, scipp, budget), charge_(budget) {}

  ConstraintTree& tree() { return tree_; }

  void start() {
    open_.clear();
    solved_ = false;
    Node root;
    std::vector<Collision> collisions;
    for (AgentId member = 0; member < tree_.size(); ++member) {
      root.cost += tree_.route(member).cost;
      add_collisions(member, tree_.route(member), member, collisions);
    }
    root.f = root.cost;
    insert(root, collisions);
    lower_bound_ = root.f;
  }

  [[nodiscard]] bool solved() const { return solved_; }
  [[nodiscard]] Tick lower_bound() const { return lower_bound_; }
  std::uint64_t expansions = 0;

  void step() {
    if (open_.empty()) {
      lower_bound_ = forever;
      return;
    }
    Node& node = *open_.top().node;
    lower_bound_ = node.f;
    tree_.visit(node);
    if (node.collisions.empty()) {
      solved_ = true;
      return;
    }
    if (!node.bounded && pair_bounds_) {
      if (!bound(node)) return;
      open_.pop();
      if (node.f < forever) push(node);
      return;
    }
    open_.pop();
    expand(node);
  }

 private:
  struct Node : Change {
    Tick cost = 0;
    Tick f = 0;
    std::span<const Collision> collisions{};
    std::size_t pairs = 0;
    bool bounded = false;
  };

  struct Entry {
    Tick f;
    std::size_t pairs;
    std::size_t number;
    Node* node;
    bool operator<(const Entry& other) const {
      return std::tie(f, pairs, other.number) < std::tie(other.f, other.pairs, number);
    }
  };

  static bool same_pair(const Collision& a, const Collision& b) {
    return a.first == b.first && a.second == b.second;
  }

  /// With the members below `others`; a few for each.
  void add_collisions(AgentId member, const Route& route, AgentId others, std::vector<Collision>& all) {
    std::vector<Collision> found;
    tree_.table().for_each_collision(member, route.holds, [&](Collision collision) {
      if (collision.second >= others) return;
      if (collision.first > collision.second) std::swap(collision.first, collision.second);
      found.push_back(collision);
    });
    std::stable_sort(found.begin(), found.end(), [](const Collision& a, const Collision& b) {
      return std::tuple(a.first, a.second, a.during.begin - a.during.end, a.during.begin) <
             std::tuple(b.first, b.second, b.during.begin - b.during.end, b.during.begin);
    });
    const std::size_t most = (std::size_t)TUNE(per_pair, 3);
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (i < most || !same_pair(found[i], found[i - most])) all.push_back(found[i]);
    }
  }

  static std::size_t count_pairs(std::span<const Collision> collisions) {
    std::size_t pairs = 0;
    for (std::size_t i = 0; i < collisions.size(); ++i) {
      if (i == 0 || !same_pair(collisions[i], collisions[i - 1])) ++pairs;
    }
    return pairs;
  }

  void push(Node& node) {
    open_.push({node.f, node.pairs, pushes_++, &node});
    charge_.raise_to(2 * open_.bytes());
  }

  void insert(Node node, const std::vector<Collision>& collisions) {
    node.collisions = tree_.arena().copy(collisions);
    node.pairs = count_pairs(collisions);
    push(tree_.arena().make(node));
  }

  std::optional<Tick> extra(const Collision& collision) {
    if (!pair_bounds_) return 0;
    return pair_bounds_(tree_.route((AgentId)collision.first), tree_.route((AgentId)collision.second));
  }

  bool bound(Node& node) {
    std::vector<Dependency> dependencies;
    for (const Collision& collision : node.collisions) {
      const std::optional<Tick> more = extra(collision);
      if (!more) return false;
      if (*more >= forever) {
        node.f = forever;
        return true;
      }
      dependencies.push_back({(AgentId)collision.first, (AgentId)collision.second, *more});
    }
    node.f = std::max(node.f, node.cost + CoverBound::of(dependencies, 1));
    node.bounded = true;
    return true;
  }

  Split split_of(const Collision& collision) {
    if (techniques_.parked_split && collision.during.end < forever) {
      for (auto [parked, passing] : {std::pair{collision.first, collision.second}, std::pair{collision.second, collision.first}}) {
        const Route& route = tree_.route((AgentId)parked);
        const Tick tick = collision.during.end - 1;
        if (route.cost > tick) continue;
        const Task& task = tree_.task((AgentId)parked);
        const auto cells = cells_of(task, route.motions.empty() ? task.start : route.motions.back().to);
        if (!std::binary_search(cells.begin(), cells.end(), collision.cell)) continue;
        return parked_split((AgentId)parked, task, (AgentId)passing, collision.cell, tick);
      }
    }
    return timepoint_split(collision);
  }

  struct Child {
    AgentId member = 0;
    Rules* rules = nullptr;
    const Route* route = nullptr;
    Tick rise = 0;
  };

  std::vector<Collision> collisions_with(const Node& node, AgentId member, const Route& route) {
    std::vector<Collision> collisions;
    for (const Collision& collision : node.collisions) {
      if (collision.first != member && collision.second != member) collisions.push_back(collision);
    }
    add_collisions(member, route, tree_.size(), collisions);
    return collisions;
  }

  bool bypass(const Node& node, const Child& child) {
    if (!techniques_.bypass || child.route == nullptr || child.rise > 0) return false;
    const std::vector<Collision> collisions = collisions_with(node, child.member, *child.route);
    if (std::pair(count_pairs(collisions), collisions.size()) >= std::pair(node.pairs, node.collisions.size())) return false;
    Route& route = tree_.arena().make(*child.route);
    route.rules = tree_.route(child.member).rules;
    insert({{&node, child.member, &route}, node.cost, node.f}, collisions);
    return true;
  }

  void expand(const Node& node) {
    ++expansions;
    std::vector<std::pair<Tick, Collision>> candidates;
    for (const Collision& collision : node.collisions) candidates.emplace_back(extra(collision).value_or(0), collision);
    const int order = (int)TUNE(order, 1);
    std::stable_sort(candidates.begin(), candidates.end(), [&](auto& a, auto& b) { return order * a.first > order * b.first; });
    candidates.resize(std::min(candidates.size(), techniques_.cardinal_first ? (std::size_t)(pair_bounds_ ? TUNE(cands, 6) : TUNE(subcands, 3)) : 1));
    std::array<Child, 2> best;
    std::pair<Tick, Tick> best_score{-1, -1};
    for (const auto& [more, collision] : candidates) {
      const Split split = split_of(collision);
      std::array<Child, 2> children;
      for (std::size_t side = 0; side < 2; ++side) {
        Child& child = children[side];
        child.member = split[side].member;
        const Route& old = tree_.route(child.member);
        child.rules = &old.rules->with(split[side].constraints, rules_);
        if (!child.rules->searched) child.route = tree_.plan(child.member, *child.rules, 1);
        child.rise = child.rules->lower_bound - old.cost;
        if (bypass(node, child)) return;
      }
      const std::pair<Tick, Tick> score = std::minmax(children[0].rise, children[1].rise);
      if (score > best_score) {
        best_score = score;
        best = children;
      }
    }
    for (Child& child : best) {
      if (child.route == nullptr) child.route = tree_.plan(child.member, *child.rules, 1);
      if (bypass(node, child)) return;
    }
    for (const Child& child : best) {
      if (child.route == nullptr) continue;
      const Tick cost = node.cost + child.rise;
      insert({{&node, child.member, child.route}, cost, std::max(node.f, cost)},
             collisions_with(node, child.member, *child.route));
    }
  }

  Instance& instance_;
  Arena& rules_;
  Techniques techniques_;
  PairBounds pair_bounds_;
  ConstraintTree tree_;
  Charge charge_;
  MinHeap<Entry> open_;
  std::size_t pushes_ = 0;
  Tick lower_bound_ = 0;
  bool solved_ = false;
};

}  // namespace mamp::detail
