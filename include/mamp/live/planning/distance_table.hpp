// The time to some goals from anywhere, with discomfort counted as time. It grows only as far as it
// is asked, and goes on where it was interrupted, so it serves many robots and many replans.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/indexed_graph.hpp"

namespace mamp::detail {

/// As a Heuristic it is frozen: what it does not know yet has no way.
class DistanceTable final : public Heuristic {
 public:
  /// A graph may have no end, so the table does end once it takes `most_bytes`.
  DistanceTable(std::shared_ptr<ReverseGraph> graph, const Buffer<StateId>& goals,
                std::size_t most_bytes)
      : graph_(std::move(graph)),
        search_(graph_->heuristic({{}, goals, Aim::calm})),
        most_bytes_(most_bytes) {}

  /// The least time from any of `states`; `forever` if none has a way. From then on it knows all
  /// states that are up to `beyond` further off.
  Tick reach(std::span<const StateId> states, Tick beyond, Budget& budget) {
    for (;;) {
      Tick least = forever;
      bool all_final = true;
      for (const StateId state : states) {
        least = std::min(least, at(state));
        all_final = all_final && search_->estimate(state, 0).final;
      }
      if ((least < forever ? horizon_ > least + beyond : all_final) || bytes() >= most_bytes_) {
        return least;
      }
      budget.check();
      horizon_ = search_->spread();
    }
  }

  /// `forever` unless it is known.
  [[nodiscard]] Tick at(StateId state) const {
    const auto [ticks, final] = search_->estimate(state, 0);
    return final && ticks <= max_tick ? ticks : forever;
  }

  void widen(std::size_t /*level*/) override {}
  Estimate estimate(StateId state, std::size_t /*level*/) override { return {at(state)}; }
  [[nodiscard]] std::size_t bytes() const override { return search_->bytes(); }

 private:
  std::shared_ptr<ReverseGraph> graph_;
  Owned<Heuristic> search_;
  std::size_t most_bytes_;
  Tick horizon_ = 0;
};

}  // namespace mamp::detail
