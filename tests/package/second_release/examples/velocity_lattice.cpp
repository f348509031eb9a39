// A lattice with speed in its state. A moving cart cannot wait: it must brake first.
#include <fmt/format.h>

#include <cstddef>
#include <mamp/mamp.hpp>
#include <vector>

struct Cart {
  int x = 0;
  int y = 0;
  int vx = 0;  // cells a second; everything but the position is the state's mode
  int vy = 0;
  bool operator==(const Cart&) const = default;
};

mamp::Lattice<Cart> cart_lattice(const mamp::Occupancy& floor) {
  std::vector<mamp::Mode<Cart>> modes{{.state = Cart{}}};
  std::vector<mamp::Primitive<Cart>> primitives;
  for (const mamp::Offset ahead : {mamp::Offset{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
    const Cart moving{0, 0, ahead.x, ahead.y};
    modes.push_back({.state = moving, .can_wait = false});
    const auto add = [&](Cart from, int speed_after, mamp::Tick ticks) {
      const Cart to{ahead.x, ahead.y, ahead.x * speed_after, ahead.y * speed_after};
      primitives.push_back({from, to, ticks, {{{0, 0}, 0, ticks}, {ahead, 0, ticks}}});
    };
    add(Cart{}, 1, 20);  // speed up; a tick is 0.1 s
    add(moving, 1, 10);  // cruise
    add(moving, 0, 20);  // brake
    add(Cart{}, 0, 30);  // creep one cell
  }
  return {floor, modes, primitives};
}

int main() try {
  // Two aisles that cross at (5, 5).
  mamp::Occupancy floor(11, 11);
  for (int y = 0; y < 11; ++y) {
    for (int x = 0; x < 11; ++x) {
      if (x != 5 && y != 5) floor.block(x, y);
    }
  }
  const mamp::Lattice<Cart> lattice = cart_lattice(floor);

  const auto report = mamp::validate_graph(lattice, {0, 5, 1, 0});
  for (const auto& fault : report.faults) fmt::print(stderr, "{}\n", fault.message);
  if (!report.faults.empty()) return 1;

  // Both are already at speed, and would reach the crossing together.
  mamp::Problem<mamp::Lattice<Cart>> problem;
  problem.add_agent(lattice, {0, 5, 1, 0}, {10, 5}, "eastbound");
  problem.add_agent(lattice, {5, 0, 0, 1}, {5, 10}, "northbound");
  problem.block(floor.cell(5, 5), {0, 90});  // and it is closed for the first 9 s

  const auto result = mamp::solve(problem, {.suboptimality = 1});
  fmt::print("{}: cost {}\n", mamp::to_string(result.status), result.cost);
  for (std::size_t i = 0; i < result.plans.size(); ++i) {
    fmt::print("{}\n", problem.agents()[i].name);
    mamp::Tick now = 0;
    for (const auto& [motion, depart, arrive] : result.plans[i].steps) {
      if (depart > now) fmt::print("  {:3} to {:3}: waits\n", now, depart);
      fmt::print("  {:3} to {:3}: ({}, {}) {}\n", depart, arrive, motion.to.x, motion.to.y,
                 lattice.can_wait(motion.to) ? "at rest" : "at speed");
      now = arrive;
    }
  }
  return result && !mamp::validate(problem, result.plans) ? 0 : 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
