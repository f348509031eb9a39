// Plans for a state type of our own: shuttles on a single track with one siding.
#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <mamp/mamp.hpp>
#include <vector>

struct Railway {
  struct State {
    int stop = 0;  // 0 to 6 along the track
    bool in_siding = false;
    bool operator==(const State&) const = default;
  };

  struct Motion {
    State from;
    State to;
  };

  static mamp::Cell cell(State state) { return state.in_siding ? 100 : state.stop; }
  static std::size_t hash(State state) { return static_cast<std::size_t>(cell(state)); }

  // The four things to say: a state's cells, its motions, a motion's duration, and its sweeps.
  static std::vector<mamp::Cell> cells(State state) { return {cell(state)}; }

  static std::vector<Motion> motions(State from) {
    std::vector<Motion> found;
    if (from.stop == 4) found.push_back({from, {from.stop, !from.in_siding}});
    if (from.in_siding) return found;
    if (from.stop > 0) found.push_back({from, {from.stop - 1}});
    if (from.stop < 6) found.push_back({from, {from.stop + 1}});
    return found;
  }

  static mamp::Tick duration(const Motion& motion) {
    return motion.from.stop == motion.to.stop ? 25 : 10;  // the points are slow
  }

  // The nose enters the next cell after 2 ticks; the tail clears the last with 2 to go.
  static std::vector<mamp::Sweep> sweeps(const Motion& motion) {
    const mamp::Tick end = duration(motion);
    return {{cell(motion.from), 0, end - 2}, {cell(motion.to), 2, end}};
  }
};

int main() try {
  using namespace std::chrono_literals;
  const Railway railway;

  // The solver believes what the graph says, so have it checked from one state on.
  const auto report = mamp::validate_graph(railway, {0});
  for (const auto& fault : report.faults) fmt::print(stderr, "{}\n", fault.message);
  if (!report.faults.empty()) return 1;

  mamp::Problem<Railway> problem;
  problem.add_agent(railway, {0}, {6}, "eastbound");
  problem.add_agent(railway, {6}, {0}, "westbound");

  const auto result = mamp::solve(problem, {.suboptimality = 1, .time_limit = 5s});
  fmt::print("{}: cost {}\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    fmt::print("{}\n", problem.agents()[i].name);
    for (const auto& [motion, depart, arrive] : result.plans[i].steps) {
      fmt::print("  {:3} to {:3}: {} {}\n", depart, arrive,
                 motion.to.in_siding ? "siding at" : "stop", motion.to.stop);
    }
  }
  return result ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
