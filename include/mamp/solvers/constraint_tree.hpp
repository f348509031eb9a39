// What the high-level searches share: nodes that differ from their parent in one agent's route, and
// one reservation table that follows the search from node to node by difference.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "mamp/search/constraint.hpp"
#include "mamp/search/reservations.hpp"
#include "mamp/search/scipp.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/support/arena.hpp"

namespace mamp::detail {

/// One agent's constraints. Equal sequences of additions give the same object, so what is learnt
/// about it in one branch is known in all.
struct Rules {
  AgentId agent = 0;
  Tick lower_bound = 0;  ///< of the agent's cost under these rules; `forever` if it has no path
  bool searched = false;
  std::span<const Constraint> added{};
  Rules* parent = nullptr;
  Rules* first_child = nullptr;
  Rules* next_sibling = nullptr;

  Rules& with(const Buffer<Constraint>& more, Arena& arena) {
    for (Rules* child = first_child; child != nullptr; child = child->next_sibling) {
      if (std::equal(more.begin(), more.end(), child->added.begin(), child->added.end())) {
        return *child;
      }
    }
    first_child =
        &arena.make(Rules{agent, lower_bound, false, arena.copy(more), this, nullptr, first_child});
    return *first_child;
  }

  void collect(Buffer<Constraint>& all) const {
    all.clear();
    for (const Rules* rules = this; rules != nullptr; rules = rules->parent) {
      all.append(rules->added);
    }
  }
};

/// A path and the rules it obeys, shared by all nodes that have it.
struct Route {
  Rules* rules = nullptr;
  Tick cost = 0;
  Tick lower_bound = 0;
  std::span<const TimedMotion> motions;
  std::span<const Sweep> holds;
};

/// A node's difference from its parent. The root has no parent and no route.
struct Change {
  const Change* parent = nullptr;
  AgentId member = 0;
  const Route* route = nullptr;
};

/// A tree over some or all of the agents. Its members are numbered from 0 as they are added.
class ConstraintTree {
 public:
  /// The times of all routes are multiples of `grain`, as those of all constraints must be.
  ConstraintTree(Instance& instance, Scipp& scipp, Tick grain, Budget& budget)
      : instance_(instance),
        scipp_(scipp),
        grain_(grain),
        budget_(budget),
        arena_(budget),
        charge_(budget) {}

  /// Plans the next agent of the root, around those before it.
  const Route& add_agent(AgentId agent, double w) {
    const Route* route = plan(size(), arena_.make(Rules{agent}), w);
    if (route == nullptr) give_up_on(agent, instance_, scipp_);
    add_member(*route);
    return *route;
  }

  void add_member(const Route& route) {
    root_.push_back(&route);
    current_.push_back(nullptr);
    put(size() - 1, &route);
  }

  /// Forgets all members, nodes and routes.
  void clear() {
    for (AgentId member = 0; member < size(); ++member) table_.assign(member, {});
    root_.clear();
    current_.clear();
    arena_.clear();
  }

  /// Makes the table hold this node's routes.
  void visit(const Change& node) {
    wanted_.clear();
    wanted_.resize(size());
    for (const Change* change = &node; change->parent != nullptr; change = change->parent) {
      if (wanted_[change->member] == nullptr) wanted_[change->member] = change->route;
    }
    for (AgentId member = 0; member < size(); ++member) {
      put(member, wanted_[member] != nullptr ? wanted_[member] : root_[member]);
    }
  }

  /// Runs SCIPP against the visited node's other routes. Null if the rules leave no path.
  const Route* plan(AgentId member, Rules& rules, double w) {
    if (rules.lower_bound == forever) return nullptr;
    rules.collect(constraints_);
    const std::optional<Answer> answer =
        scipp_.search(instance_.tasks[rules.agent], table_.index(),
                      {.agent = member,
                       .constraints = constraints_,
                       .w = w,
                       .lower_bound = rules.lower_bound,
                       .greed = w == 1 ? 0 : focal_greed,
                       .patience = w == 1 ? optimal_patience : focal_patience,
                       .grain = grain_});
    rules.searched = true;
    rules.lower_bound = answer ? answer->lower_bound : forever;
    if (!answer) return nullptr;
    return &arena_.make(Route{&rules, answer->path.cost(), answer->lower_bound,
                              arena_.copy(answer->path.motions), arena_.copy(answer->path.holds)});
  }

  [[nodiscard]] AgentId size() const { return static_cast<AgentId>(root_.size()); }

  /// In the visited node.
  [[nodiscard]] const Route& route(AgentId member) const { return *current_[member]; }

  [[nodiscard]] const Task& task(AgentId member) const {
    return instance_.tasks[route(member).rules->agent];
  }

  [[nodiscard]] Solution solution() const {
    Solution solution;
    for (const Route* route : current_) solution.push_back({}).append(route->motions);
    return solution;
  }

  Reservations& table() { return table_; }
  Arena& arena() { return arena_; }

 private:
  static constexpr double focal_greed = 0.25;
  static constexpr std::uint64_t focal_patience = 8000;
  static constexpr std::uint64_t optimal_patience = 1000;  // collisions only break ties there

  void put(AgentId member, const Route* route) {
    if (current_[member] == route) return;
    budget_.check();
    current_[member] = route;
    table_.assign(member, route->holds);
    charge_.raise_to(table_.bytes());
  }

  Instance& instance_;
  Scipp& scipp_;
  Tick grain_;
  Budget& budget_;
  Arena arena_;
  Charge charge_;
  Reservations table_;
  Buffer<const Route*> root_;
  Buffer<const Route*> current_;
  Buffer<const Route*> wanted_;
  Buffer<Constraint> constraints_;
};

}  // namespace mamp::detail
