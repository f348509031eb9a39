// One robot among moving obstacles, with SCIPP and a reservation table on their own.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>
#include <vector>

// The cells of a person who is predicted to walk along a column at one cell a second.
std::vector<mamp::Sweep> walker(const mamp::PlanarLattice& lattice, double x, double y,
                                double pace) {
  std::vector<mamp::Sweep> held;
  for (int second = 0; second < 12; ++second) {
    const mamp::Pose halfway{x, y + pace * (second + 0.5)};
    for (const mamp::Cell cell : lattice.cells_under(mamp::Footprint::disc(0.9), halfway)) {
      held.push_back({cell, second * 1000, (second + 1) * 1000});
    }
  }
  return held;
}

int main() try {
  const mamp::PlanarLattice lattice(mamp::cell_map(mamp::Occupancy(16, 11)), mamp::pr2());
  const std::vector<std::vector<mamp::Sweep>> people{walker(lattice, 5, 0, 1),
                                                     walker(lattice, 10, 14, -1)};
  mamp::ReservationTable table;
  for (std::size_t i = 0; i < people.size(); ++i) table.reserve(i, people[i]);

  const auto result =
      mamp::scipp(lattice, lattice.snap({0, 5, 0}), lattice.snap({15, 5, 0}), table);
  fmt::print("{}: cost {} ms\n", mamp::to_string(result.status), result.cost);
  if (!result.plan) return 1;
  for (const auto& [seconds, pose] : mamp::trajectory(lattice, *result.plan).sample(2)) {
    fmt::print("  {:2} s: {:5.2f} {:5.2f}\n", seconds, pose.x, pose.y);
  }

  // The validator takes the same question as a problem with blocked windows.
  mamp::Problem<mamp::PlanarLattice> problem;
  problem.add_agent(lattice, lattice.snap({0, 5, 0}), lattice.snap({15, 5, 0}));
  for (const auto& person : people) {
    for (const auto& [cell, begin, end] : person) problem.block(cell, {begin, end});
  }
  return mamp::validate(problem, {*result.plan}) ? 1 : 0;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
