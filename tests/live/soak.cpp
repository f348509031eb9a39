// mamp-fleet-soak: a long shift on the site of a problem file, under the tests' referee.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <fstream>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "live/shift.hpp"
#include "mamp/io/problem_file.hpp"

namespace mamp::test {
namespace {

constexpr const char* usage =
    "usage: mamp-fleet-soak PROBLEM HOURS SEED\n"
    "The agents that have the first one's planar robot work at all the problem's stops.\n";

double resident_mebibytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

PlanarState anywhere(const PlanarLattice& lattice, detail::Random& random) {
  for (;;) {
    const int x = random.below(lattice.occupancy().width());
    const auto states = lattice.states_at(x, random.below(lattice.occupancy().height()));
    if (!states.empty()) return random.among(states);
  }
}

/// A job is starved if it takes longer than this.
constexpr Tick most_minutes = 15;

bool soak(const io::LoadedProblem& loaded, long hours, std::uint64_t seed) {
  const PlanarLattice& lattice =
      *std::get<Agent<PlanarLattice>>(loaded.problem.agents().front()).graph;
  std::vector<PlanarState> homes;
  std::vector<Stop<PlanarState>> stops;
  for (const auto& any : loaded.problem.agents()) {
    const auto& agent = std::get<Agent<PlanarLattice>>(any);
    if (agent.graph.get() != &lattice) continue;
    homes.push_back(agent.start);
    stops.insert(stops.end(), agent.round.stops.begin(), agent.round.stops.end());
    if (agent.round.stops.empty()) stops.emplace_back(agent.goals);
  }
  const double side = 4 * lattice.footprint().radius();
  const auto square =
      Footprint::polygon({{-side, -side}, {side, -side}, {side, side}, {-side, side}});
  Shift<PlanarLattice> shift(lattice, homes,
                             {[&](detail::Random& random) { return random.among(stops); },
                              [&](detail::Random& random) {
                                return lattice.cells_under(square,
                                                           lattice.pose(anywhere(lattice, random)));
                              }},
                             seed);
  const Tick minute = 60 * lattice.ticks_per_second();
  ShopFloor<PlanarLattice>& floor = shift.floor;
  for (long hour = 1; hour <= hours; ++hour) {
    std::vector<double> replans;
    while (floor.now < hour * 60 * minute) {
      const std::size_t before = floor.replans;
      shift.step();
      if (floor.replans > before) replans.push_back(1000 * floor.replan_seconds);
      if (shift.oldest_job() > most_minutes * minute) {
        throw std::logic_error(fmt::format("a job has starved by tick {}", floor.now));
      }
    }
    std::sort(replans.begin(), replans.end());
    fmt::print(
        "hour {}: {} stops, the longest {} s; {} breakdowns, {} closures; replans {:.1f} ms, "
        "{:.0f} ms at 99 %; {:.0f} MiB\n",
        hour, floor.served, 60 * floor.longest_job / minute, shift.breakdowns, shift.closures,
        replans[replans.size() / 2], replans[replans.size() * 99 / 100], resident_mebibytes());
    std::fflush(stdout);
  }
  shift.mend();
  const bool home = floor.settle(most_minutes * minute);
  fmt::print("{}\n", home ? "all jobs are done, and all robots home" : "some robots are stuck");
  return home;
}

}  // namespace
}  // namespace mamp::test

int main(int argc, char** argv) try {
  if (argc != 4) {
    std::fputs(mamp::test::usage, stderr);
    return 2;
  }
  return mamp::test::soak(mamp::io::load_problem(argv[1]), std::stol(argv[2]), std::stoull(argv[3]))
             ? 0
             : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "mamp-fleet-soak: {}\n", error.what());
  return 1;
}
