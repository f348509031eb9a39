// Visits a graph breadth first, and collects the faults of its states and motions.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <utility>

#include "mamp/model/error.hpp"
#include "mamp/model/graph.hpp"
#include "mamp/verify/graph/motion_checks.hpp"
#include "mamp/verify/graph/state_list.hpp"
#include "mamp/verify/graph/travel_times.hpp"
#include "mamp/verify/graph_report.hpp"

namespace mamp::detail {

template <class Graph>
class Walk {
 public:
  using State = StateOf<Graph>;
  using Motion = MotionOf<Graph>;

  explicit Walk(const Graph& graph) : graph_(graph), states_(graph) {}

  void add_start(const State& start) {
    if (!has_state(graph_, start)) {
      throw Error("validate_graph", "a start is no state of the graph");
    }
    if (const char* fault = states_.find(start).fault) blame(start, fault);
    if (listed_cells(graph_, start).empty()) blame(start, "a start holds no cell");
  }

  GraphReport<Graph> run(std::size_t max_states) {
    if (states_.size() == 0) throw Error("validate_graph", "the set of starts is empty");
    while (report_.states < states_.size() && report_.states < max_states && !full()) {
      visit(states_[report_.states++]);
    }
    if constexpr (HasHeuristic<Graph>) check_heuristic();
    report_.cut_short = report_.states < states_.size() || full();
    return std::move(report_);
  }

 private:
  static constexpr std::size_t most_faults = 100;
  /// Motions that the check of a heuristic may follow, over all its searches.
  static constexpr std::size_t heuristic_effort = 4'000'000;

  [[nodiscard]] bool full() const { return report_.faults.size() >= most_faults; }

  void blame(const State& state, const std::string& cause) {
    if (!full()) report_.faults.push_back({state_name(graph_, state) + ": " + cause, state});
  }

  void visit(const State& state) {
    if (!repeats_its_motions(graph_, state)) {
      blame(state, "its motions differ from one call to the next");
    }
    if constexpr (HasHeuristic<Graph>) times_.add_state();
    std::size_t number = 0;
    for (const Motion& motion : graph_.motions(state)) {
      const std::string cause = follow(state, motion);
      if (!cause.empty() && !full()) {
        report_.faults.push_back(
            {motion_name(graph_, state, number, motion) + ": " + cause, state, motion});
      }
      ++number;
    }
  }

  /// Notes where the motion ends, and returns the first thing that is wrong with it.
  std::string follow(const State& from, const Motion& motion) {
    if (!has_state(graph_, motion.to)) return "contains() is false at its end";
    const auto [to, fault] = states_.find(motion.to);
    if (fault != nullptr) blame(motion.to, fault);
    if constexpr (HasHeuristic<Graph>) {
      const auto duration = static_cast<Tick>(graph_.duration(motion));
      if (duration >= 1 && duration <= max_tick) times_.add_motion(to, duration);
    }
    const std::string cause = cover_fault(graph_, from, motion);
    return cause.empty() ? link_fault(graph_, from, motion) : cause;
  }

  /// From each state to each in a small graph, else from states spread evenly over the walk.
  void check_heuristic() {
    const std::size_t searches = 1 + heuristic_effort / (states_.size() + times_.motions());
    const std::size_t stride = 1 + report_.states / searches;
    for (std::size_t i = 0; i < report_.states && !full(); i += stride) {
      const State from = states_[i];
      const Buffer<Tick> times = times_.from(i, states_.size());
      for (std::size_t to = 0; to < times.size(); ++to) {
        if (times[to] == forever) continue;
        const auto estimate = static_cast<Tick>(graph_.heuristic(from, states_[to]));
        if (estimate <= times[to]) continue;
        blame(from, fmt::format("heuristic() to {} is {}, but there is a way of {} ticks",
                                state_name(graph_, states_[to]), estimate, times[to]));
        break;
      }
    }
  }

  const Graph& graph_;
  StateList<Graph> states_;
  TravelTimes times_;
  GraphReport<Graph> report_;
};

}  // namespace mamp::detail
