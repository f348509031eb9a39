// Visits a graph breadth first, and collects the faults of its states and motions.
#pragma once

#include <cstddef>
#include <string>

#include "mamp/model/error.hpp"
#include "mamp/support/phrase.hpp"
#include "mamp/verify/graph/checked_graph.hpp"
#include "mamp/verify/graph/motion_checks.hpp"
#include "mamp/verify/graph/state_list.hpp"
#include "mamp/verify/graph/travel_times.hpp"

namespace mamp::detail {

class Walk {
 public:
  using State = CheckedGraph::State;
  using Motion = CheckedGraph::Motion;

  explicit Walk(CheckedGraph& graph) : graph_(graph), states_(graph), checks_(graph) {}

  void add_start(State start) {
    if (!graph_.contains(start)) throw Error("validate_graph", "a start is no state of the graph");
    if (const char* fault = states_.find(start).fault) blame(start, fault);
    Buffer<Cell> cells;
    graph_.list_cells(start, cells);
    if (cells.empty()) blame(start, "a start holds no cell");
  }

  void run(std::size_t max_states) {
    if (states_.size() == 0) throw Error("validate_graph", "the set of starts is empty");
    while (visited_ < states_.size() && visited_ < max_states && !full()) {
      visit(states_[visited_++]);
    }
    if (graph_.has_heuristic()) check_heuristic();
  }

  [[nodiscard]] std::size_t visited() const { return visited_; }
  [[nodiscard]] bool cut_short() const { return visited_ < states_.size() || full(); }

 private:
  static constexpr std::size_t most_faults = 100;
  /// Motions that the check of a heuristic may follow, over all its searches.
  static constexpr std::size_t heuristic_effort = 4'000'000;

  [[nodiscard]] bool full() const { return faults_ >= most_faults; }

  void blame(State state, PhrasePart cause) {
    if (full()) return;
    ++faults_;
    graph_.blame(phrase({graph_.name(state), ": ", cause}), state, {});
  }

  void visit(State state) {
    if (!checks_.repeats_its_motions(state)) {
      blame(state, "its motions differ from one call to the next");
    }
    if (graph_.has_heuristic()) times_.add_state();
    std::size_t number = 0;
    graph_.for_each_motion(state, [&](Motion motion) {
      const std::string cause = follow(state, motion);
      if (!cause.empty() && !full()) {
        ++faults_;
        const std::string to =
            graph_.contains(motion.to) ? graph_.name(motion.to) : "no state of the graph";
        graph_.blame(
            phrase({"motions()[", number, "] from ", graph_.name(state), " to ", to, ": ", cause}),
            state, motion);
      }
      ++number;
    });
  }

  /// Notes where the motion ends, and returns the first thing that is wrong with it.
  std::string follow(State from, Motion motion) {
    if (!graph_.contains(motion.to)) return "contains() is false at its end";
    const auto [to, fault] = states_.find(motion.to);
    if (fault != nullptr) blame(motion.to, fault);
    if (graph_.has_heuristic()) {
      const Tick duration = graph_.duration(motion);
      if (duration >= 1 && duration <= max_tick) times_.add_motion(to, duration);
    }
    if (std::string cause = checks_.cover_fault(from, motion); !cause.empty()) return cause;
    const char* const cause = graph_.link_fault(from, motion);
    return cause == nullptr ? "" : cause;
  }

  /// From each state to each in a small graph, else from states spread evenly over the walk.
  void check_heuristic() {
    const std::size_t searches = 1 + heuristic_effort / (states_.size() + times_.motions());
    const std::size_t stride = 1 + visited_ / searches;
    for (std::size_t i = 0; i < visited_ && !full(); i += stride) {
      const Buffer<Tick> times = times_.from(i, states_.size());
      for (std::size_t to = 0; to < times.size(); ++to) {
        if (times[to] == forever) continue;
        const Tick estimate = graph_.heuristic(states_[i], states_[to]);
        if (estimate <= times[to]) continue;
        blame(states_[i], phrase({"heuristic() to ", graph_.name(states_[to]), " is ", estimate,
                                  ", but there is a way of ", times[to], " ticks"}));
        break;
      }
    }
  }

  CheckedGraph& graph_;
  StateList states_;
  MotionChecks checks_;
  TravelTimes times_;
  std::size_t visited_ = 0;
  std::size_t faults_ = 0;
};

}  // namespace mamp::detail
