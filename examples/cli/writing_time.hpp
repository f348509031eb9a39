// How long the output files will take, so that the search can end in time for them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <variant>

#include "any_graph.hpp"
#include "commands.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/stored_plan.hpp"

namespace mamp::cli {

/// The files grow with the plan's cost: 1000 agents of 3000 steps make a plan file of 200 MB.
class WritingTime {
 public:
  WritingTime(const Loaded& loaded, const SolveArguments& arguments)
      : entries_per_tick_(arguments.output.empty() ? 0 : plan_entries_per_tick(loaded)),
        most_entries_(most_entries_per_agent *
                      static_cast<double>(loaded.problem.agents().size())) {
    if (arguments.csv.empty()) return;
    rows_per_tick_ = 1 / (arguments.csv_period * static_cast<double>(loaded.ticks_per_second));
  }

  [[nodiscard]] double seconds(Tick cost) const {
    const double rows = rows_per_tick_ * static_cast<double>(cost);
    const bool refused = !(rows <= static_cast<double>(max_samples));
    const double entries = std::min(entries_per_tick_ * static_cast<double>(cost), most_entries_);
    return seconds_per_entry * (entries + (refused ? 0 : rows));
  }

 private:
  /// For a step, a waypoint or a row, from the end of the search until it is on disk. It allows
  /// for a busy machine.
  static constexpr double seconds_per_entry = 4e-7;
  static constexpr double most_entries_per_agent = 2e4;  // a higher cost is most likely waiting
  static constexpr std::size_t sampled_agents = 100;

  /// Steps and waypoints, going by the motions that the first agents can begin with.
  static double plan_entries_per_tick(const Loaded& loaded) {
    double entries = 0;
    double ticks = 0;
    const auto sample = [&]<class Graph>(const Agent<Graph>& agent) {
      for (const auto& motion : agent.graph->motions(agent.start)) {
        const Tick duration = agent.graph->duration(motion);
        const Plan<Graph> step{agent.start, {{motion, 0, duration}}};
        // The step counts in place of its first waypoint, which is the last of the step before.
        const Trajectory driven = detail::trajectory_in(loaded.map, *agent.graph, step);
        entries += static_cast<double>(std::max<std::size_t>(driven.waypoints.size(), 1));
        ticks += static_cast<double>(duration);
      }
    };
    const auto& agents = loaded.problem.agents();
    for (std::size_t i = 0; i < std::min(agents.size(), sampled_agents); ++i) {
      std::visit(sample, agents[i]);
    }
    return ticks > 0 ? entries / ticks : 0;
  }

  double entries_per_tick_;
  double most_entries_;
  double rows_per_tick_ = 0;
};

}  // namespace mamp::cli
