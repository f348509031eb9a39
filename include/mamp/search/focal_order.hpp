// The order of SCIPP's FOCAL. In the paper it is by collisions; no order weakens the bound.
#pragma once

#include <algorithm>

#include "mamp/search/focal_queue.hpp"
#include "mamp/search/generated_list.hpp"
#include "mamp/search/parking.hpp"
#include "mamp/search/query.hpp"
#include "mamp/search/rounds/bookings.hpp"

namespace mamp::detail {

class FocalOrder {
 public:
  /// No path costs more than `limit`, as far as is known.
  void reset(const Task& task, const Heuristic& heuristic, const Parking& parking, Tick limit,
             const Query& query, Traffic& traffic, Poll& poll) {
    query_ = &query;
    const Stretch best = parking.best({task.shortest, limit + 1}, [&](int n) { return price(n); });
    parks_at_ = std::max(parking.first(), best.during.begin);
    parked_collisions_ = best.collisions;
    bookings_.survey(task.round.get(), heuristic, traffic, poll);
  }

  /// A node is ranked with the waits and the collisions that are certain to come at stops and goal.
  /// Greed is for its parent's h, or a long detour would beat a short straight step, and paths
  /// weave.
  [[nodiscard]] FocalQueue::Rank rank(const IntervalNode& node, const GeneratedList& nodes) const {
    const Tick unease = node.unease + (query_->manner == Manner::tidy ? node.heuristic : 0);
    if (node.kind == IntervalNode::Kind::parked) {
      return {node.during.begin + unease + price(node.collisions), 0};
    }
    const Tick to_go = node.parent == no_node ? node.heuristic : nodes[node.parent].heuristic;
    const auto haste = static_cast<Tick>(query_->greed * static_cast<double>(to_go));
    const Tick delay =
        bookings_.delay(node.state, node.during.begin, node.heuristic, query_->penalty);
    const Tick arrival = std::max(node.during.begin + node.heuristic + delay, parks_at_);
    return {arrival + unease + haste + price(node.least_collisions() + parked_collisions_),
            node.heuristic};
  }

  /// Ends a flood: nodes near the goal come first, and if that is not enough, even with collisions.
  static void grow_greedier(Query& query, const Task& task) {
    if (query.penalty == collisions_first) {
      query.penalty = std::min(4 * (task.shortest + 16 * task.step), collisions_first - 1);
    }
    if (query.greed >= query.ample_greed) query.penalty /= 2;
    query.greed = std::min(2 * query.greed + 0.1, most_greed);
  }

 private:
  static constexpr double most_greed = 1000;
  static constexpr int most_counted_collisions = 4096;  // keeps a rank within a Tick

  [[nodiscard]] Tick price(int collisions) const {
    return query_->penalty * std::min(collisions, most_counted_collisions);
  }

  const Query* query_ = nullptr;
  Bookings bookings_;
  Tick parks_at_ = 0;  // the best parking within the bound
  int parked_collisions_ = 0;
};

}  // namespace mamp::detail
