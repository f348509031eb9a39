// The definitions of graphs/explicit_graph.hpp.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/model/error.hpp"

namespace mamp {

MAMP_DECL ExplicitGraph::State ExplicitGraph::add_state(std::vector<Cell> cells, bool can_wait) {
  states_.push_back({std::move(cells), can_wait});
  return states_.size() - 1;
}

MAMP_DECL ExplicitGraph::Motion ExplicitGraph::add_motion(State from, State to, Tick duration,
                                                          std::vector<Sweep> sweeps) {
  const Motion motion{from, to, timings_.size()};
  const std::string place = "motion " + std::to_string(motion.id);
  if (!contains(from) || !contains(to)) throw Error(place, "joins a state that was not added");
  detail::check_timing(place, duration, sweeps);
  timings_.push_back({duration, std::move(sweeps)});
  states_[from].motions.push_back(motion);
  return motion;
}

}  // namespace mamp
