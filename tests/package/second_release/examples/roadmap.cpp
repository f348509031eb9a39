// Three vehicles on drawn lanes: a one-way loop, and a spur that only one can use at a time.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>

int main() try {
  enum Node : std::size_t { dock, press, junction, store, charger };
  const mamp::Roadmap site{.nodes = {{"dock", {0, 0}},
                                     {"press", {8, 0}},
                                     {"junction", {8, 5}},
                                     {"store", {0, 5}},
                                     {"charger", {12, 5}}},
                           .lanes = {{dock, press},
                                     {press, junction},
                                     {junction, store},
                                     {store, dock},
                                     {junction, charger, 0.4},
                                     {charger, junction, 0.4}}};  // the spur is slow

  const mamp::Robot tug{.footprint = mamp::Footprint::rectangle(1.0, 0.6),
                        .speed = 1.0,
                        .turn_rate = 0.8,
                        .reverse = true,
                        .acceleration = 0.5};
  const mamp::RoadmapGraph lanes(mamp::blank_map(site, 2), site, tug);

  mamp::Problem<mamp::RoadmapGraph> problem;
  problem.add_agent(lanes, lanes.state_at(dock, 0), lanes.states_at(charger), "empty");
  problem.add_agent(lanes, lanes.state_at(charger, 0), lanes.states_at(dock), "charged");
  problem.add_agent(lanes, lanes.state_at(store, 0), lanes.states_at(store), "supply",
                    {.stops = {{lanes.states_at(press), 4000}}});

  const auto result = mamp::solve(problem);
  fmt::print("{}: cost {} ms\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    fmt::print("{}\n", problem.agents()[i].name);
    for (const auto& [motion, depart, arrive] : result.plans[i].steps) {
      const auto node = lanes.node(motion.to);
      if (node && lanes.lane(motion)) fmt::print("  {:5} ms: {}\n", arrive, site.nodes[*node].name);
    }
  }
  return result && !mamp::validate(problem, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
