// What one simulated robot has really done, as a plan file has it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "mamp/io/stored_plan.hpp"

namespace mamp::cli {

struct Logbook {
  io::StoredAgent agent;
  std::size_t actions = 0;          ///< done
  std::optional<StepId> awaited{};  ///< by its next step
  bool has_left_stop = true;

  void add_step(io::StoredStep step, Interval during) {
    if (!std::exchange(has_left_stop, true)) agent.stops.back().end = during.begin;
    step.depart = during.begin;
    agent.arrival = step.arrive = during.end;
    if (awaited) step.waits_for.push_back(*std::exchange(awaited, std::nullopt));
    agent.steps.push_back(std::move(step));
    ++actions;
  }

  void add_stop(Tick served) {
    agent.stops.push_back({has_left_stop ? agent.arrival : agent.stops.back().end, served});
    has_left_stop = false;
    ++actions;
  }
};

}  // namespace mamp::cli
