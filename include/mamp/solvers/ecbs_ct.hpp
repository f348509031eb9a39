// ECBS-CT: Algorithm 1 of Cohen, Uras, Kumar and Koenig, "Optimal and Bounded-Suboptimal
// Multi-Agent Motion Planning", SoCS 2019.
//
// If a solution exists it finds one that costs at most w times its lower bound; at w = 1, the best.
#pragma once

#include <optional>

#include "mamp/search/focal_queue.hpp"
#include "mamp/solvers/constraint_tree.hpp"
#include "mamp/solvers/search.hpp"
#include "mamp/solvers/splits.hpp"

namespace mamp::detail {

class EcbsCt final : public Search {
 public:
  EcbsCt(Instance& instance, double w, Budget& budget)
      : Search(instance, budget), w_(w), tree_(instance, scipp_, 1, budget), charge_(budget) {
    queue_.reset(w, 0);
  }

  /// Algorithm 1, one turn of its loop at a time.
  void step() override {
    if (nodes_.empty()) return initialize_root();
    const Node& node = pop_focal();
    const std::optional<Collision> collision = tree_.table().earliest_collision();
    if (!collision) {
      cost_ = node.cost;
      finished_ = true;
      return;
    }
    ++expansions_;
    for (const Branch& branch : timepoint_split(*collision, 1)) {
      if (const Node* successor = replan(node, branch)) insert(*successor);
    }
  }

  [[nodiscard]] Solution solution() const override { return tree_.solution(); }

 private:
  struct Node : Change {
    Tick cost = 0;
    Tick lower_bound = 0;
  };

  /// One agent a step.
  void initialize_root() {
    if (tree_.size() == instance_.size()) return insert(root_);
    const Route& route = tree_.add_agent(tree_.size(), w_);
    root_.cost += route.cost;
    root_.lower_bound += route.lower_bound;
    tree_.table().update_maps();
  }

  const Node& pop_focal() {
    const std::optional<FocalQueue::Id> id = queue_.pop();
    if (!id) throw exhausted();
    lower_bound_ = queue_.lower_bound();
    popped_ = nodes_[*id];
    tree_.visit(*popped_);
    return *popped_;
  }

  void take_back_step() override {
    if (popped_ != nullptr) insert(*popped_);
  }

  const Node* replan(const Node& parent, const Branch& branch) {
    tree_.visit(parent);
    const Route& old = tree_.route(branch.member);
    Rules& rules = old.rules->with(branch.constraints, tree_.arena());
    const Route* route = tree_.plan(branch.member, rules, w_);
    if (route == nullptr) return nullptr;
    return &tree_.arena().make(Node{{&parent, branch.member, route},
                                    parent.cost - old.cost + route->cost,
                                    parent.lower_bound - old.lower_bound + route->lower_bound});
  }

  /// OPEN is ordered by lower bound, and FOCAL by the total duration of the collisions.
  void insert(const Node& node) {
    tree_.visit(node);
    queue_.push(static_cast<FocalQueue::Id>(nodes_.size()), node.lower_bound, node.cost,
                {tree_.table().collision_ticks(), node.cost});
    nodes_.push_back(&node);
    charge_.raise_to(2 * queue_.bytes());
  }

  double w_;
  ConstraintTree tree_;
  Charge charge_;
  Node root_;
  const Node* popped_ = nullptr;
  Buffer<const Node*> nodes_;
  FocalQueue queue_;
};

}  // namespace mamp::detail
