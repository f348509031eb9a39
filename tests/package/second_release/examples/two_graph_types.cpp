// Two graph types in one problem: a robot on a lattice crosses the rail of a transfer car. They
// need only agree on what the cells and the ticks are.
#include <fmt/format.h>

#include <mamp/mamp.hpp>
#include <variant>
#include <vector>

// A car 3 cells wide that moves along the column x = 10, one row a second.
struct TransferCar {
  using State = int;  // its row

  struct Motion {
    State from;
    State to;
  };

  const mamp::PlanarLattice* floor;  // whose cells it shares

  [[nodiscard]] std::vector<mamp::Cell> cells(State row) const {
    return floor->cells_under(mamp::Footprint::rectangle(3, 1), {10, static_cast<double>(row)});
  }

  [[nodiscard]] std::vector<Motion> motions(State row) const {
    std::vector<Motion> found;
    if (row > 0) found.push_back({row, row - 1});
    if (row + 1 < floor->occupancy().height()) found.push_back({row, row + 1});
    return found;
  }

  [[nodiscard]] mamp::Tick duration(const Motion& /*motion*/) const {
    return floor->ticks_per_second();
  }

  [[nodiscard]] std::vector<mamp::Sweep> sweeps(const Motion& motion) const {
    std::vector<mamp::Sweep> swept;
    for (const State row : {motion.from, motion.to}) {
      for (const mamp::Cell cell : cells(row)) swept.push_back({cell, 0, duration(motion)});
    }
    return swept;
  }
};

int main() try {
  const mamp::PlanarLattice lattice(mamp::cell_map(mamp::Occupancy(21, 13)), mamp::pr2());
  const TransferCar car{&lattice};

  const auto report = mamp::validate_graph(car, 0);
  for (const auto& fault : report.faults) fmt::print(stderr, "{}\n", fault.message);
  if (!report.faults.empty()) return 1;

  mamp::Problem<mamp::PlanarLattice, TransferCar> problem;
  problem.add_agent(lattice, lattice.snap({4, 6, 0}), lattice.snap({16, 6, 0}), "robot");
  problem.add_agent(car, 0, 12, "car");

  const auto result = mamp::solve(problem, {.suboptimality = 1});
  fmt::print("{}: cost {} ms\n", mamp::to_string(result.status), result.cost);
  if (!result) return 1;

  // With several graph types, each plan is a variant.
  const auto& robot_plan = std::get<mamp::Plan<mamp::PlanarLattice>>(result.plans[0]);
  const auto& car_plan = std::get<mamp::Plan<TransferCar>>(result.plans[1]);
  fmt::print("the robot arrives at {} ms, the car at {} ms\n", robot_plan.arrival(),
             car_plan.arrival());
  return mamp::validate(problem, result.plans) ? 1 : 0;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
