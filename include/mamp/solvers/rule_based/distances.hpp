// Exact times to the goal for agents that are pushed far from their best paths.
#pragma once

#include <mutex>

#include "mamp/model/heuristic.hpp"
#include "mamp/solvers/rule_based/configuration.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

class Distances {
 public:
  using Member = Configuration::Member;

  explicit Distances(const Configuration& configuration) : config_(configuration) {
    for (Member member = 0; member < configuration.size(); ++member) {
      gauges_.push_back(configuration.task(member).exact_gauge());
    }
  }

  /// From where the agent stands.
  Tick here(Member member) {
    const std::scoped_lock lock(config_.task(member).heuristic_in_use);
    return gauges_[member].sharpened(config_.at(member), forever).ticks;
  }

  /// From a state that surely has a way to the goal, however far off.
  Tick anywhere(Member member, StateId state) {
    const std::scoped_lock lock(config_.task(member).heuristic_in_use);
    return Gauge(gauges_[member]).sharpened(state, forever).ticks;
  }

  /// From a state next to the agent, after `here`. `forever` if that is much further from the goal:
  /// to know whether it is a trap would take the whole graph.
  Tick nearby(Member member, StateId state) {
    const std::scoped_lock lock(config_.task(member).heuristic_in_use);
    const Heuristic::Estimate found = gauges_[member].glimpse(state);
    return found.final ? found.ticks : forever;
  }

 private:
  const Configuration& config_;
  Buffer<Gauge> gauges_;  // by member: exact wherever it has stood
};

}  // namespace mamp::detail
