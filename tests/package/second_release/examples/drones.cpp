// Drones in voxels: four swap sides through one window in a wall.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>

struct Drone {
  int x = 0;
  int y = 0;
  int z = 0;  // a member `z` makes a lattice three-dimensional
  bool operator==(const Drone&) const = default;
};

// A drone holds its own voxel, and the one below for its downwash.
mamp::Primitive<Drone> hop(int x, int y, int z, mamp::Tick ticks) {
  mamp::Primitive<Drone> primitive{.to = {x, y, z}, .duration = ticks};
  for (const int below : {0, -1}) {
    primitive.sweeps.push_back({{0, 0, below}, 0, ticks});
    primitive.sweeps.push_back({{x, y, z + below}, 0, ticks});
  }
  return primitive;
}

int main() try {
  mamp::Occupancy air(9, 5, 6);
  for (int z = 0; z < air.depth(); ++z) {
    for (int y = 0; y < air.height(); ++y) {
      const bool window = y == 2 && z >= 2;
      if (!window) air.block(4, y, z);
    }
  }
  const mamp::Mode<Drone> hovering{.cells = {{0, 0, 0}, {0, 0, -1}}};
  const mamp::Lattice<Drone> lattice(air, {hovering},
                                     {hop(1, 0, 0, 10), hop(-1, 0, 0, 10), hop(0, 1, 0, 10),
                                      hop(0, -1, 0, 10), hop(0, 0, 1, 20), hop(0, 0, -1, 15)});

  const auto report = mamp::validate_graph(lattice, {0, 1, 1});
  for (const auto& fault : report.faults) fmt::print(stderr, "{}\n", fault.message);
  if (!report.faults.empty()) return 1;

  mamp::Problem<mamp::Lattice<Drone>> problem;
  for (const int y : {1, 3}) {
    problem.add_agent(lattice, {0, y, 1}, {8, y, 1});
    problem.add_agent(lattice, {8, y, 1}, {0, y, 1});
  }

  const auto result = mamp::solve(problem, {.suboptimality = 1.5});
  fmt::print("{}: cost {}\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    for (const auto& [motion, depart, arrive] : result.plans[i].steps) {
      if (motion.to.x != 4) continue;
      fmt::print("{} is in the window at height {}, at tick {}\n", problem.agents()[i].name,
                 motion.to.z, arrive);
    }
  }
  return result && !mamp::validate(problem, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
