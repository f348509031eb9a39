// The live planner, compiled once and apart from the file readers.
#pragma once

#include <vector>

#include "any_graph.hpp"
#include "commands.hpp"
#include "mamp/io/stored_plan.hpp"

namespace mamp::cli {

struct Simulated {
  io::StoredPlan trace;         ///< `feasible` if all have arrived
  std::vector<double> replans;  ///< the seconds of each
};

Simulated run_simulation(const Loaded& loaded, const SimulateArguments& arguments);

}  // namespace mamp::cli
