// Planar lattices as the solver uses them, and against values from other planners.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/geometry/path.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"
#include "support/shared.hpp"

namespace {
namespace planning {

using namespace mamp;
constexpr double pi = std::numbers::pi;

Result<PlanarLattice> solved(const Problem<PlanarLattice>& problem, double suboptimality = 1) {
  auto result = solve(problem, {.suboptimality = suboptimality});
  REQUIRE(result.status == Status::solved);
  REQUIRE_FALSE(validate(problem, result.plans));
  return result;
}

/// Of two centres, with the second robot `delay` seconds behind its plan.
double least_distance(const Trajectory& a, const Trajectory& b, double delay = 0) {
  double least = 1e9;
  for (int i = 0; i * 0.01 <= std::max(a.duration(), b.duration()) + std::abs(delay); ++i) {
    const Pose p = a.pose_at(i * 0.01);
    const Pose q = b.pose_at(i * 0.01 - delay);
    least = std::min(least, std::hypot(p.x - q.x, p.y - q.y));
  }
  return least;
}

std::vector<Offset> swept_cells(const Primitive<PlanarState>& primitive) {
  std::vector<Offset> cells;
  for (const OffsetSweep& sweep : primitive.sweeps) cells.push_back(sweep.offset);
  return cells;
}

TEST_CASE("a goal in the start's cell with another heading costs the turn") {
  const Map map = cell_map(Occupancy(60, 60));
  const PlanarLattice spinner(map, pr2());
  const PlanarLattice car(map, unicycle());
  const auto cost = [](const PlanarLattice& lattice, const auto& goal) {
    Problem<PlanarLattice> problem;
    problem.add_agent(lattice, lattice.snap({30, 30, 0}), goal);
    return solved(problem).cost;
  };
  CHECK(cost(spinner, spinner.snap({30, 30, pi / 2})) == 2000);
  CHECK(cost(spinner, spinner.snap_any_heading({30, 30})) == 0);
  CHECK(cost(car, car.snap({30, 30, pi / 2})) > 4 * 6000);
}

TEST_CASE("robots of different resolutions keep apart, also when one runs late") {
  const Map map{Occupancy(61, 61), 0.05, {3, -2, 0}};
  const Robot fine{generate_primitives({Drive::diff, 0.1, 0.3, 8}), Footprint::disc(0.2)};
  const Robot coarse{generate_primitives({Drive::omni, 0.15, 0.3, 8}), Footprint::disc(0.3)};
  const LatticeOptions options{.reservation_cell = reservation_cell_for(map, {fine, coarse})};
  const PlanarLattice a(map, fine, options);
  const PlanarLattice b(map, coarse, options);
  const double margin = GENERATE(0.0, 0.8);
  Problem<PlanarLattice> problem;
  problem.set_time_margin(std::lround(margin * 1000));
  problem.add_agent(a, a.snap({3.4, -0.5, 0}), a.snap({5.6, -0.5, 0}));
  problem.add_agent(b, b.snap({4.5, -1.6, pi / 2}), b.snap({4.5, 0.6, pi / 2}));
  const auto result = solved(problem, 1.5);
  for (const double delay : {-margin, -margin / 2, 0.0, margin / 2, margin}) {
    CHECK(least_distance(trajectory(a, result.plans[0]), trajectory(b, result.plans[1]), delay) >=
          0.5);
  }
  const PlanarLattice alone(map, coarse);
  CHECK_THROWS_AS(problem.add_agent(alone, {3, 3}, {4, 4}), Error);
}

TEST_CASE("a robot waits at a door until it opens") {
  const PlanarLattice lattice(cell_map(Occupancy(9, 1)), pr2());
  Problem<PlanarLattice> problem;
  problem.add_agent(lattice, {0, 0, 0}, {8, 0, 0});
  for (const Cell cell : lattice.cells_under(Footprint::rectangle(1, 5), {4, 0})) {
    problem.block(cell, {0, 10'000});
  }
  CHECK(solved(problem).cost == 10'000 + 4900);
}

TEST_CASE("with cost multipliers, costs are SBPL's") {
  const auto shared = test::shared_dir();
  if (!shared) return;
  std::ifstream rows(*shared / "expected/sbpl_costs.csv");
  std::string file;
  std::getline(rows, file);
  int count = 0;
  for (; std::getline(rows >> std::ws, file, ','); ++count) {
    PlanarState start;
    PlanarState goal;
    double cost = 0;
    char comma = 0;
    for (PlanarState* state : {&start, &goal}) {
      rows >> state->x >> comma >> state->y >> comma >> state->heading >> comma;
    }
    rows >> cost;
    Robot robot = pr2();
    robot.primitives = io::read_mprim(*shared / "data/sbpl" / file);
    robot.cost_multipliers = true;
    Problem<PlanarLattice> problem;
    problem.add_agent(PlanarLattice(cell_map(Occupancy(160, 160)), robot), start, goal);
    CHECK(static_cast<double>(solved(problem).cost) == Approx(cost).epsilon(0.001));
  }
  CHECK(count > 0);
}

TEST_CASE("the built-in robots have SBPL's end poses and multipliers, and sweep the same cells") {
  const auto shared = test::shared_dir();
  if (!shared) return;
  const auto [own, file] = GENERATE(std::pair{unicycle(), "unicycle_noturninplace.mprim"},
                                    std::pair{pr2(), "pr2_all_2.5cm_20turncost.mprim"});
  Robot theirs = own;
  theirs.primitives = io::read_mprim(*shared / "data/sbpl" / file);
  const PlanarLattice a(cell_map(Occupancy(1, 1)), own);
  const PlanarLattice b(cell_map(Occupancy(1, 1)), theirs);
  REQUIRE(a.primitives().size() == b.primitives().size());
  for (std::size_t i = 0; i < a.primitives().size(); ++i) {
    CAPTURE(file, i);
    CHECK(a.primitives()[i].from == b.primitives()[i].from);
    CHECK(a.primitives()[i].to == b.primitives()[i].to);
    CHECK(own.primitives.curves[i].cost_multiplier == theirs.primitives.curves[i].cost_multiplier);
    CHECK(swept_cells(a.primitives()[i]) == swept_cells(b.primitives()[i]));
  }
}

TEST_CASE("no primitive of the sample files turns further than its end headings are apart") {
  const auto shared = test::shared_dir();
  if (!shared) return;
  std::size_t curves = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*shared / "data")) {
    const std::filesystem::path& file = entry.path();
    if (file.extension() != ".mprim" && file.extension() != ".json") continue;
    CAPTURE(file);
    const PrimitiveSet set =
        file.extension() == ".json" ? io::read_nav2_lattice(file) : io::read_mprim(file);
    double most = 0;
    for (const Curve& curve : set.curves) {
      const detail::CurvePath path = detail::path_of(set, curve);
      const double turned = path.back().pose.angle - path.front().pose.angle;
      most = std::max(most, std::abs(turned - detail::wrapped(turned)));
    }
    CHECK(most == 0);
    curves += set.curves.size();
  }
  CHECK(curves > 500);
}

}  // namespace planning
}  // namespace
