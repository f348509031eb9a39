// Random shifts under the referee: no collision at any pace, no deadlock, and no job starves.
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "live/floors.hpp"
#include "live/shift.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "solvers/hooked_graphs.hpp"
#include "support/catch.hpp"
#include "support/quick_build.hpp"

namespace {

using mamp::Tick;
using mamp::detail::Random;

constexpr std::uint64_t shifts = mamp::test::is_quick_build ? 3 : 1;
constexpr Tick shortening = mamp::test::is_quick_build ? 1 : 3;

/// A hall, a dead end and a single lane.
const std::vector<std::string> store{".....#...", ".....#...", ".........", ".....####",
                                     "........."};

/// The first `robots` of `places` are homes, and all are stops.
template <class Graph>
void work_shifts(const Graph& graph, const std::vector<typename Graph::State>& places,
                 std::size_t robots, Tick leads, const mamp::FleetSettings& settings = {}) {
  leads /= shortening;
  const auto any_stop = [&](Random& random) {
    return mamp::Stop(random.among(places),
                      random.below<Tick>(3) * graph.duration(graph.motions(places[0])[0]));
  };
  const auto any_region = [&](Random& random) {
    const auto& cells = graph.cells(random.among(places));
    return std::vector<mamp::Cell>(cells.begin(), cells.end());
  };
  for (std::uint64_t seed = 0; seed < shifts; ++seed) {
    CAPTURE(seed);
    mamp::test::Shift<Graph> shift(
        graph, {places.begin(), places.begin() + static_cast<std::ptrdiff_t>(robots)},
        {any_stop, any_region, 40, 20}, seed, settings);
    const Tick lead = shift.floor.fleet.settings().lead;
    while (shift.floor.now < leads * lead && shift.oldest_job() < 250 * lead) shift.step();
    CHECK(shift.oldest_job() < 250 * lead);
    shift.mend();
    CHECK(shift.floor.settle(250 * lead));
    CHECK(shift.floor.served >= static_cast<std::size_t>(leads / 25));
    CHECK(shift.breakdowns + shift.closures >= 3 / shortening);
  }
}

/// Places on a ring with two sidings. Between each two lies a junction in which waiting is
/// forbidden.
mamp::ExplicitGraph ring_with_junctions(std::size_t places) {
  mamp::ExplicitGraph graph;
  for (std::size_t place = 0; place < places; ++place) {
    graph.add_state({static_cast<mamp::Cell>(place)});
  }
  const auto join = [&](std::size_t a, std::size_t b) {
    const auto junction = static_cast<mamp::Cell>(graph.state_count());
    for (const auto& [from, to] : {std::pair{a, b}, std::pair{b, a}}) {
      const std::size_t middle = graph.add_state({junction}, false);
      graph.add_motion(from, middle, 3, {{static_cast<mamp::Cell>(from), 0, 2}, {junction, 1, 3}});
      graph.add_motion(middle, to, 2, {{junction, 0, 2}, {static_cast<mamp::Cell>(to), 0, 2}});
    }
  };
  for (std::size_t place = 2; place < places; ++place) {
    join(place, place + 1 < places ? place + 1 : 2);
  }
  join(0, 2);
  join(1, places / 2);
  return graph;
}

}  // namespace

TEST_CASE("a shift on a crowded grid") {
  const mamp::Grid4 grid = mamp::grid4(mamp::test::floor_of(store));
  const std::vector<mamp::GridState> places{{8, 4}, {7, 4}, {6, 4}, {8, 0}, {6, 1}, {0, 0},
                                            {0, 4}, {2, 2}, {4, 0}, {5, 2}, {5, 4}, {7, 1}};
  work_shifts(grid, places, 9, 600);
}

TEST_CASE("a shift of planar robots, with and without a bound on their acceleration") {
  const auto acceleration = GENERATE(std::optional<double>{}, std::optional(1.0));
  const mamp::PlanarLattice lattice = mamp::test::rover_on(store, acceleration);
  std::vector<mamp::PlanarState> places;
  for (const auto [x, y] :
       std::vector<mamp::Point>{{8, 4}, {6, 4}, {8, 0}, {0, 0}, {0, 4}, {2, 2}, {5, 2}}) {
    places.push_back(lattice.snap({x + 0.5, y + 0.5, 0}));
  }
  work_shifts(lattice, places, 4, 150);
}

TEST_CASE("a shift on lanes: a one-way loop with four spurs") {
  mamp::Roadmap site{.lanes = {{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
  for (const mamp::Point at :
       std::vector<mamp::Point>{{0, 0}, {5, 0}, {5, 3}, {0, 3}, {-2, 0}, {7, 0}, {7, 3}, {-2, 3}}) {
    site.nodes.push_back({.at = at});
  }
  for (std::size_t corner = 0; corner < 4; ++corner) {
    site.lanes.insert(site.lanes.end(), {{corner, corner + 4}, {corner + 4, corner}});
  }
  const mamp::Robot robot{
      .footprint = mamp::Footprint::disc(0.4), .speed = 1, .turn_rate = 3, .acceleration = 1};
  const mamp::RoadmapGraph lanes(mamp::blank_map(site, 1), site, robot, {.reservation_cell = 0.4});
  std::vector<mamp::RoadmapState> places;
  for (std::size_t node = 8; node-- > 0;) places.push_back(lanes.state_at(node, 0));
  work_shifts(lanes, places, 3, 150);
}

TEST_CASE("a shift on a graph with states that forbid waiting, with and without hooks") {
  const mamp::ExplicitGraph graph = ring_with_junctions(10);
  std::vector<std::size_t> places(10);
  std::iota(places.begin(), places.end(), 0);
  work_shifts(graph, places, 4, 400);
  work_shifts(mamp::test::WithPredecessors(graph), places, 4, 400);
}

TEST_CASE("a shift goes on when the planner may keep no way that is out of use") {
  const mamp::Grid4 grid = mamp::grid4(mamp::test::floor_of(store));
  work_shifts(grid, {{8, 4}, {0, 0}, {8, 0}, {2, 2}, {6, 4}}, 3, 200, {.cache_limit = 0});
}
