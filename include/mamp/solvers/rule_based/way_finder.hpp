// One agent's way through a configuration. It may lead through others, at a toll for each: they can
// be moved.
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/support/min_heap.hpp"
#include "mamp/support/state_table.hpp"

namespace mamp::detail {

using Way = Buffer<Arc>;

/// Best-first search, which tests a motion for blockers only when it comes up.
class WayFinder {
 public:
  using Member = Configuration::Member;

  struct Wish {
    FunctionRef<bool(StateId)> may_end;  ///< asked only of states from which the goal is reached
    double pull = 1;                     ///< the weight of the time from a state to the goal
    FunctionRef<Tick(Member)> toll{};    ///< empty to ignore the others
    /// For a motion that leads away from the goal. It is paid once at most.
    FunctionRef<Tick(const Arc&)> retreat_toll{};
  };

  WayFinder(Configuration& configuration, Budget& budget)
      : config_(configuration),
        most_nodes_(std::min(std::size_t{1} << 21, budget.memory_limit() / 16 / sizeof(Node))),
        charge_(budget),
        closed_(budget) {}

  /// Nothing if there is none, or none is found soon.
  std::optional<Way> find(Member member, const Wish& wish) {
    if (!pause_) return search(member, wish);
    if (asked_ == answers_.size()) answers_.push_back(search(member, wish));
    return answers_[asked_++];
  }

  /// Until the next call it calls `pause` often, which may throw. A caller that then begins a
  /// replay, and asks the same again, is answered at once, and the search that was cut short goes
  /// on.
  void begin_replay(FunctionRef<void()> pause) {
    pause_ = pause;
    asked_ = 0;
  }

  /// In nodes looked at, weighed by the size of the robot.
  [[nodiscard]] std::uint64_t effort() const { return effort_; }

 private:
  static constexpr std::uint64_t retreat = 1;  // its bit in `met`
  static constexpr std::size_t pause_period = 256;

  struct Node {
    Arc arc;  // from the parent
    std::uint32_t parent = 0;
    bool tested = false;
    Tick cost = 0;
    Tick to_go = 0;
    std::uint64_t met = 0;  // a bit for each toll paid; many members share one
  };

  struct Entry {
    Tick key;
    std::uint32_t node;

    bool operator<(const Entry& other) const {
      return key != other.key ? key < other.key : node > other.node;
    }
  };

  std::optional<Way> search(Member member, const Wish& wish) {
    Task& task = config_.task(member);
    const std::scoped_lock lock(task.heuristic_in_use);
    Gauge gauge(*task.heuristic);
    const auto queue = [&](std::uint32_t id) {
      const Node& node = nodes_[id];
      if (node.to_go == forever) return;
      open_.push({node.cost + static_cast<Tick>(wish.pull * static_cast<double>(node.to_go)), id});
    };
    if (!paused_) {
      ++search_;
      open_.clear();
      nodes_.clear();
      nodes_.push_back({.arc = {.to = config_.at(member)}, .tested = true});
      queue(0);
    }
    for (std::size_t turn = 0; !open_.empty() && nodes_.size() < most_nodes_; ++turn) {
      paused_ = pause_ && turn % pause_period == pause_period - 1;
      if (paused_) pause_();
      paused_ = false;
      const std::uint32_t id = open_.pop().node;
      Node& node = nodes_[id];
      const StateId state = node.arc.to;
      if (closed_.get(state) == search_) continue;
      effort_ += 1 + (node.tested ? 0 : node.arc.sweeps.size() / 64);
      const Tick to_go = gauge.sharpened(state, node.to_go + 1).ticks;
      if (std::exchange(node.to_go, to_go) < to_go || pay_tolls(member, node, wish)) {
        queue(id);
        continue;
      }
      closed_[state] = search_;
      if (wish.may_end(state)) return way_to(id);
      config_.arcs(member, state, arcs_);
      for (const Arc& arc : arcs_) {
        if (closed_.get(arc.to) == search_) continue;
        nodes_.push_back({arc, id, false, nodes_[id].cost + arc.duration,
                          gauge.estimate(arc.to).ticks, nodes_[id].met});
        queue(static_cast<std::uint32_t>(nodes_.size() - 1));
      }
      charge_.raise_to(2 * (nodes_.bytes() + open_.bytes()));
    }
    return {};
  }

  /// Whether any were due.
  bool pay_tolls(Member member, Node& node, const Wish& wish) const {
    if (std::exchange(node.tested, true) || !wish.toll) return false;
    const Tick before = node.cost;
    config_.for_each_blocker(member, node.arc, [&](Member other) {
      const std::uint64_t bit = retreat << (1 + other % 63);
      if ((node.met & bit) == 0) node.cost += wish.toll(other);
      node.met |= bit;
    });
    if (wish.retreat_toll && (node.met & retreat) == 0 && node.to_go > nodes_[node.parent].to_go) {
      const Tick toll = wish.retreat_toll(node.arc);
      node.cost += toll;
      node.met |= toll > 0 ? retreat : 0;
    }
    return node.cost > before;
  }

  [[nodiscard]] Way way_to(std::uint32_t id) const {
    Way way;
    for (; id != 0; id = nodes_[id].parent) way.push_back(nodes_[id].arc);
    std::reverse(way.begin(), way.end());
    return way;
  }

  Configuration& config_;
  std::size_t most_nodes_;
  Charge charge_;
  StateTable<std::uint32_t> closed_;  // the last search that expanded each state
  std::uint32_t search_ = 0;
  Buffer<Node> nodes_;
  MinHeap<Entry> open_;
  Buffer<Arc> arcs_;
  std::uint64_t effort_ = 0;

  // For replays:
  FunctionRef<void()> pause_;
  bool paused_ = false;
  Buffer<std::optional<Way>> answers_;
  std::size_t asked_ = 0;
};

}  // namespace mamp::detail
