// A fleet manager's loop: jobs keep coming, robots run late, and an aisle closes for a while.
#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <deque>
#include <mamp/mamp.hpp>
#include <random>
#include <vector>

using Lattice = mamp::PlanarLattice;

// Stands in for the link to a real robot, which drives what it is sent and says how far it is.
struct Vehicle {
  mamp::RobotId<Lattice> id;
  std::deque<mamp::Action<Lattice>> to_do{};
  mamp::Tick along = 0;  // the first of them
  std::size_t done = 0;

  void drive(mamp::Tick ticks) {
    along = to_do.empty() ? 0 : along + ticks;
    for (; !to_do.empty() && along >= to_do[0].end - to_do[0].begin; ++done) {
      along -= to_do[0].end - to_do[0].begin;
      to_do.pop_front();
    }
  }
};

// 10 m by 6 m, with a rack in the middle.
mamp::Map warehouse() {
  mamp::Map map{.occupancy = mamp::Occupancy(100, 60), .resolution = 0.1};
  for (int y = 12; y < 48; ++y) {
    for (int x = 40; x < 60; ++x) map.occupancy.block(x, y);
  }
  return map;
}

int main() try {
  using namespace std::chrono_literals;
  const Lattice lattice(
      warehouse(),
      {.primitives = mamp::generate_primitives({.model = mamp::Drive::diff, .resolution = 0.1}),
       .footprint = mamp::Footprint::disc(0.3),
       .speed = 1.0});
  const mamp::Stop pick(lattice.snap({9, 3, 0}), 3000);  // a tick is a millisecond
  const mamp::Stop drop(lattice.snap_any_heading({3, 3}), 2000);
  const auto aisle = mamp::Footprint::polygon({{4, 0}, {6, 0}, {6, 1.2}, {4, 1.2}});

  mamp::FleetPlanner<Lattice> fleet;
  std::vector<Vehicle> vehicles;
  for (const double y : {1, 2, 4, 5}) {
    vehicles.push_back({fleet.add_robot(lattice, lattice.snap({0.6, y, 0}))});  // its home
  }

  std::mt19937 random(1);
  int orders = 8;
  constexpr mamp::Tick period = 250;
  for (mamp::Tick now = 0; now < 3'600'000; now += period) {
    // 1. Tell the planner what has happened.
    std::size_t at_home = 0;
    for (const Vehicle& vehicle : vehicles) {
      fleet.report(vehicle.id, vehicle.done, now);
      if (fleet.status(vehicle.id).stops == 0 && orders > 0) {
        fleet.add_stop(vehicle.id, pick);
        fleet.add_stop(vehicle.id, drop);
        fmt::print("{:3} s: robot {} takes order {}\n", now / 1000, vehicle.id.number, orders--);
      }
      if (fleet.status(vehicle.id).at_home) ++at_home;
    }
    if (now == 20'000) fleet.close(lattice.cells_under(aisle), {now, now + 40'000});
    if (at_home == vehicles.size()) {
      fmt::print("{:3} s: all orders are done, and all robots home\n", now / 1000);
      return 0;
    }

    // 2. Let it think. If that takes too long, the last plan stays in force.
    for (const mamp::Holdup& holdup : fleet.replan(now, 200ms).holdups) {
      fmt::print("{:3} s: {}\n", now / 1000, holdup.reason);
    }

    // 3. Send each robot what it may do now. That is safe however late any of them runs.
    for (Vehicle& vehicle : vehicles) {
      for (const auto& action : fleet.release(vehicle.id, now)) vehicle.to_do.push_back(action);
      if (random() % 5 > 0) vehicle.drive(period);
    }
  }
  return 1;
} catch (const mamp::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
