// A fleet manager's loop: plan for new robots while the others drive their committed plans.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>
#include <numbers>

int main() try {
  using Problem = mamp::Problem<mamp::PlanarLattice>;
  constexpr double pi = std::numbers::pi;
  const mamp::PlanarLattice lattice(mamp::cell_map(mamp::Occupancy(20, 12)), mamp::pr2());

  Problem first;
  first.add_agent(lattice, lattice.snap({1, 5, 0}), lattice.snap({18, 5, 0}));
  first.add_agent(lattice, lattice.snap({18, 7, pi}), lattice.snap({1, 7, pi}));
  const auto driving = mamp::solve(first);
  if (!driving || mamp::validate(first, driving.plans)) return 1;

  // Four seconds on, two more robots get orders. Tick 0 of their problem is now.
  const mamp::Tick now = 4000;
  Problem second;
  for (const auto& plan : driving.plans) second.avoid(lattice, plan, now);
  second.add_agent(lattice, lattice.snap({9, 1, pi / 2}), lattice.snap_any_heading({9, 11}));
  second.add_agent(lattice, lattice.snap({11, 10, -pi / 2}), lattice.snap_any_heading({11, 0}));
  second.set_time_margin(300);  // for the committed plans too

  const auto result = mamp::solve(second, {.suboptimality = 1.1});
  fmt::print("{}: cost {} ms\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    fmt::print("{} arrives at {} ms\n", second.agents()[i].name, now + result.plans[i].arrival());
  }
  return result && !mamp::validate(second, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
