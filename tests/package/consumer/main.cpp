#include "report.hpp"

int main() {
  const mamp::Map map = mamp::cell_map({3, 2});
  const mamp::Grid4 grid = mamp::grid4(map.occupancy);
  mamp::Problem<mamp::Grid4> problem;
  problem.add_agent(grid, {0, 0}, {2, 0});
  problem.add_agent(grid, {2, 0}, {0, 0});
  report(mamp::make_scene(map, problem, mamp::solve(problem, {.suboptimality = 1})));
}
