// A roadmap of stations and single-file lanes. Each station and each lane is one cell.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>
#include <string>
#include <vector>

int main() try {
  using Station = mamp::ExplicitGraph::State;
  mamp::ExplicitGraph roads;
  std::vector<std::string> names;
  mamp::Cell next_cell = 0;

  const auto add_station = [&](const std::string& name, bool can_wait = true) {
    names.push_back(name);
    return roads.add_state({next_cell++}, can_wait);
  };
  // A vehicle takes 2 ticks to clear a station, and claims the next one 2 ticks before it arrives.
  const auto add_lane = [&](Station a, Station b, mamp::Tick ticks) {
    const mamp::Cell lane = next_cell++;
    const auto add_way = [&](Station from, Station to) {
      roads.add_motion(from, to, ticks,
                       {{roads.cells(from).front(), 0, 2},
                        {lane, 0, ticks},
                        {roads.cells(to).front(), ticks - 2, ticks}});
    };
    add_way(a, b);
    add_way(b, a);
  };

  const Station dock = add_station("dock");
  const Station store = add_station("store");
  const Station press = add_station("press");
  const Station lay_by = add_station("lay-by");
  const Station junction = add_station("junction", false);  // no stopping here
  add_lane(dock, junction, 10);
  add_lane(store, junction, 12);
  add_lane(press, junction, 8);
  add_lane(lay_by, junction, 5);
  add_lane(dock, store, 40);

  const auto report = mamp::validate_graph(roads, dock);
  for (const auto& fault : report.faults) fmt::print(stderr, "{}\n", fault.message);
  if (!report.faults.empty()) return 1;

  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.add_agent(roads, dock, store, "inbound");
  problem.add_agent(roads, store, press, "supply");
  problem.add_agent(roads, press, dock, "outbound");

  const auto result = mamp::solve(problem, {.suboptimality = 1});
  fmt::print("{}: cost {}\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    fmt::print("{}\n", problem.agents()[i].name);
    for (const auto& [motion, depart, arrive] : result.plans[i].steps) {
      fmt::print("  {:2} to {:2}: {}\n", depart, arrive, names[motion.to]);
    }
  }
  return result && !mamp::validate(problem, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
