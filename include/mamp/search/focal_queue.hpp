// OPEN and FOCAL of a focal search (Pearl and Kim, 1982), for both levels of ECBS-CT.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "mamp/model/time.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

/// floor(w x lower_bound) without rounding error, so that the agents' limits never add up to more
/// than the limit of their sum.
inline Tick cost_limit(double w, Tick lower_bound) {
  if (w == 1) return lower_bound;
  const auto bound = static_cast<double>(lower_bound);
  const double product = w * bound;
  if (!(product < static_cast<double>(forever))) return forever;
  const double whole = std::floor(product);
  const bool rounded_up = whole == product && std::fma(w, bound, -product) < 0;
  return std::max(lower_bound, static_cast<Tick>(whole) - (rounded_up ? 1 : 0));
}

/// Holds nodes by number. FOCAL is those whose cost is at most w times the least f in OPEN.
class FocalQueue {
 public:
  using Id = std::uint32_t;

  /// FOCAL's order: least first, and among equals the newest node.
  struct Rank {
    Tick first = 0;
    Tick second = 0;
  };

  /// `known` is a lower bound that holds whatever OPEN says.
  void reset(double w, Tick known) {
    w_ = w;
    lower_bound_ = known;
    limit_ = cost_limit(w, known);
    at_bound_ = 0;
    states_.clear();
    open_.clear();
    waiting_.clear();
    focal_.clear();
  }

  /// A node may be pushed again once it has been popped.
  void push(Id id, Tick f, Tick cost, Rank rank) {
    if (id >= states_.size()) states_.resize(id + 1);
    states_[id] = {f, true, f <= lower_bound_};
    if (f <= lower_bound_) {
      ++at_bound_;
    } else {
      open_.push({f, id});
    }
    if (cost <= limit_) {
      focal_.push({rank, id});
    } else {
      waiting_.push({cost, {rank, id}});
    }
  }

  [[nodiscard]] bool contains(Id id) const { return id < states_.size() && states_[id].queued; }

  /// As last pushed.
  [[nodiscard]] Tick f(Id id) const { return states_[id].f; }

  void erase(Id id) {
    if (!contains(id)) return;
    states_[id].queued = false;
    if (states_[id].at_bound) --at_bound_;
  }

  /// The best of FOCAL, or nothing if OPEN is empty.
  std::optional<Id> pop() {
    update_focal();
    while (!focal_.empty()) {
      const Id id = focal_.pop().id;
      if (!contains(id)) continue;
      erase(id);
      return id;
    }
    return {};
  }

  /// Orders FOCAL anew.
  template <class RankOf>
  void rerank(RankOf rank_of) {
    focal_.change_all([&](Focal& entry) { entry.rank = rank_of(entry.id); });
    waiting_.change_all([&](Waiting& entry) { entry.focal.rank = rank_of(entry.focal.id); });
  }

  /// f-min as of the last pop, the popped node included.
  [[nodiscard]] Tick lower_bound() const { return lower_bound_; }

  [[nodiscard]] std::size_t bytes() const {
    return states_.bytes() + open_.bytes() + waiting_.bytes() + focal_.bytes();
  }

 private:
  struct State {
    Tick f = 0;
    bool queued = false;
    bool at_bound = false;  // counted in at_bound_ instead of kept in open_
  };

  struct Open {
    Tick f;
    Id id;
    bool operator<(const Open& other) const { return f < other.f; }
  };

  struct Focal {
    Rank rank;
    Id id;
    bool operator<(const Focal& other) const {
      // x < y + 1 is x <= y, so each comparison breaks the tie of the next without a branch.
      const bool newer = id > other.id;
      const bool second = rank.second < other.rank.second + (newer ? 1 : 0);
      return rank.first < other.rank.first + (second ? 1 : 0);
    }
  };

  struct Waiting {
    Tick cost;
    Focal focal;
    bool operator<(const Waiting& other) const { return cost < other.cost; }
  };

  void update_focal() {
    if (at_bound_ > 0) return;
    while (!open_.empty() &&
           !(contains(open_.top().id) && states_[open_.top().id].f == open_.top().f)) {
      open_.pop();
    }
    if (open_.empty() || open_.top().f <= lower_bound_) return;
    lower_bound_ = open_.top().f;
    limit_ = cost_limit(w_, lower_bound_);
    while (!waiting_.empty() && waiting_.top().cost <= limit_) focal_.push(waiting_.pop().focal);
  }

  double w_ = 1;
  Tick lower_bound_ = 0;
  Tick limit_ = 0;
  std::size_t at_bound_ = 0;  // while any are left, f-min cannot rise
  Buffer<State> states_;
  MinHeap<Open> open_;
  MinHeap<Waiting> waiting_;  // in OPEN but too costly for FOCAL
  MinHeap<Focal> focal_;
};

}  // namespace mamp::detail
