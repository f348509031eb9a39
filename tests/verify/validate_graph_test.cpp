#include "mamp/verify/validate_graph.hpp"

#include <cstddef>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/search/single_agent.hpp"
#include "support/catch.hpp"

namespace {

using Messages = std::vector<std::string>;

template <class Graph>
Messages messages(const mamp::GraphReport<Graph>& report) {
  Messages all;
  for (const auto& fault : report.faults) all.push_back(fault.message);
  return all;
}

/// One motion, from cell 10 to cell 11.
struct Hop {
  using State = int;
  struct Motion {
    State to;
  };

  mamp::Tick ticks = 0;
  std::vector<mamp::Sweep> swept{};

  static std::vector<mamp::Cell> cells(State state) { return {10 + state}; }
  static std::vector<Motion> motions(State state) {
    if (state == 0) return {{1}};
    return {};
  }
  [[nodiscard]] mamp::Tick duration(const Motion& /*motion*/) const { return ticks; }
  [[nodiscard]] std::vector<mamp::Sweep> sweeps(const Motion& /*motion*/) const { return swept; }
};

/// Places from 0 to `last`, 4 ticks apart. A state's `note` does not count.
struct Track {
  struct State {
    int place = 0;
    int note = 0;
    bool operator==(const State& other) const { return place == other.place; }
  };
  struct Motion {
    State from;
    State to;
  };

  int last = 2;

  static std::size_t hash(State state) { return static_cast<std::size_t>(state.place); }
  static std::vector<mamp::Cell> cells(State state) { return {state.place}; }
  static mamp::Tick duration(const Motion& /*motion*/) { return 4; }

  [[nodiscard]] std::vector<Motion> motions(State from) const {
    std::vector<Motion> found;
    if (from.place < last) found.push_back({from, {from.place + 1, 0}});
    if (from.place > 0) found.push_back({from, {from.place - 1, from.place == 1 ? 1 : 0}});
    return found;
  }

  static std::vector<mamp::Sweep> sweeps(const Motion& motion) {
    return {{motion.from.place, 0, 4}, {motion.to.place, 0, 4}};
  }
};

struct GuidedTrack : Track {
  mamp::Tick far_estimate = 8;
  int forgotten = -1;

  [[nodiscard]] mamp::Tick heuristic(State from, State to) const {
    return from.place == 2 && to.place == 0 ? far_estimate : 4 * std::abs(from.place - to.place);
  }

  [[nodiscard]] std::vector<State> predecessors(State state) const {
    if (state.place == forgotten) return {{state.place + 1}};
    return {{state.place - 1}, {state.place + 1}};
  }
};

}  // namespace

TEST_CASE("a motion must hold the robot's cells all the way") {
  const auto [hop, cause] = GENERATE(table<Hop, std::string>({
      {{8, {{11, 0, 8}}}, "does not hold cell 10, which it leaves, from tick 0"},
      {{1, {{11, 0, 1}}}, "does not hold cell 10, which it leaves, from tick 0"},
      {{8, {{11, 0, 8}, {50, 0, 8}}}, "does not hold cell 10, which it leaves, from tick 0"},
      {{8, {{10, 1, 8}, {11, 0, 8}}}, "does not hold cell 10, which it leaves, from tick 0"},
      {{8, {}}, "does not hold cell 10, which it leaves, from tick 0"},
      {{8, {{10, 0, 8}}}, "does not hold cell 11, which it enters, up to its end"},
      {{8, {{10, 0, 8}, {11, 0, 7}}}, "does not hold cell 11, which it enters, up to its end"},
      {{8, {{10, 0, 3}, {11, 5, 8}}}, "holds no cell at tick 3"},
      {{8, {{10, 0, 4}, {11, 4, 8}}}, "lets go of all its cells as it takes the next, at tick 4"},
      {{8, {{10, 0, 9}}}, "has a sweep over [0, 9); it needs 0 <= begin < end <= 8, the duration"},
      {{8, {{10, 3, 3}}}, "has a sweep over [3, 3); it needs 0 <= begin < end <= 8, the duration"},
      {{0, {}}, "lasts 0 ticks; a motion lasts from 1 to 17592186044416"},
  }));
  const auto report = mamp::validate_graph(hop, 0);
  REQUIRE(messages(report) == Messages{"motions()[0] from state 0 to state 1: " + cause});
  CHECK(report.faults[0].state == 0);
  CHECK(report.faults[0].motion.value().to == 1);
  CHECK_FALSE(report.cut_short);
}

TEST_CASE("sweeps may come in pieces and in any order") {
  const Hop hop{8, {{11, 6, 8}, {50, 4, 7}, {50, 1, 4}, {10, 0, 2}}};
  CHECK(messages(mamp::validate_graph(hop, 0)).empty());
}

TEST_CASE("a step of one tick may let go of its start if both ways hold one edge") {
  const mamp::Cell edge_back = GENERATE(50, 51);
  mamp::ExplicitGraph graph;
  graph.add_state({0});
  graph.add_state({1});
  graph.add_motion(0, 1, 1, {{1, 0, 1}, {50, 0, 1}});
  graph.add_motion(1, 0, 1, {{0, 0, 1}, {edge_back, 0, 1}});
  CHECK(mamp::validate_graph(graph, 0).faults.size() == (edge_back == 50 ? 0 : 2));
}

TEST_CASE("a motion may trade its start for its end only if both ways hold one edge") {
  const mamp::Cell edge_back = GENERATE(50, 51);
  const mamp::Tick enters = GENERATE(4, 5);  // with time between them, the edges are two lanes
  mamp::ExplicitGraph graph;
  graph.add_state({0});
  graph.add_state({1});
  graph.add_motion(0, 1, 8, {{0, 0, 4}, {1, enters, 8}, {50, 0, 8}});
  graph.add_motion(1, 0, 8, {{1, 0, 4}, {0, enters, 8}, {edge_back, 0, 8}});
  CHECK(mamp::validate_graph(graph, 0).faults.size() == (edge_back == 51 && enters == 4 ? 2 : 0));
}

TEST_CASE("each start is walked, and each state must hold a cell") {
  mamp::ExplicitGraph graph;
  graph.add_state({0});
  graph.add_state({});
  graph.add_state({});
  graph.add_motion(0, 1, 2, {{0, 0, 2}});
  CHECK(messages(mamp::validate_graph(graph, std::vector<std::size_t>{0, 2})) ==
        Messages{"state 2: a start holds no cell",
                 "motions()[0] from state 0 to state 1: ends in a state that holds no cell"});
  CHECK_THROWS_WITH(mamp::validate_graph(graph, 3), ContainsSubstring("no state of the graph"));
  CHECK_THROWS_WITH(mamp::validate_graph(graph, std::vector<std::size_t>{}),
                    ContainsSubstring("empty"));
}

TEST_CASE("a walk says when a limit cut it short") {
  const auto report = [](int last) { return mamp::validate_graph(Track{last}, {0}, 50); };
  CHECK_FALSE(report(49).cut_short);
  CHECK(report(50).cut_short);
  CHECK(report(1 << 30).states == 50);

  struct Careless : Track {
    static std::vector<mamp::Sweep> sweeps(const Motion& m) { return {{m.to.place, 0, 4}}; }
  };
  const auto faulty = mamp::validate_graph(Careless{{1 << 30}}, {0});
  CHECK(faulty.faults.size() == 100);
  CHECK(faulty.cut_short);
}

TEST_CASE("predecessors and a heuristic must agree with the motions") {
  GuidedTrack track;
  Messages expected;
  SECTION("they do, though predecessors lists states that have no motion there") {}
  SECTION("they do, as far as an endless graph is walked") { track.last = 1 << 30; }
  SECTION("an estimate that is too high over two motions") {
    track.far_estimate = 9;
    expected = {
        "the state in cell 2: heuristic() to the state in cell 0 is 9, but there is a way of 8 "
        "ticks"};
  }
  SECTION("a predecessor that is left out") {
    track.forgotten = 1;
    expected = {
        "motions()[0] from the state in cell 0 to the state in cell 1: predecessors() of its end "
        "leaves out its start"};
  }
  CHECK(messages(mamp::validate_graph(track, {0}, 50)) == expected);
}

TEST_CASE("equality must agree with the hash, the index and the cells") {
  struct NotedHash : Track {
    static std::size_t hash(State s) { return Track::hash({s.place + 7 * s.note}); }
  };
  CHECK(messages(mamp::validate_graph(NotedHash{}, {0})) ==
        Messages{"the state in cell 0: equals a state that has another hash"});

  struct Indexed : Track {
    std::vector<std::size_t> indices;
    static std::size_t state_count() { return 3; }
    [[nodiscard]] std::size_t index(State s) const { return indices.at(hash(s)); }
  };
  CHECK(messages(mamp::validate_graph(Indexed{{}, {2, 0, 1}}, {0})).empty());
  CHECK(messages(mamp::validate_graph(Indexed{{}, {0, 1, 1}}, {0})) ==
        Messages{"the state in cell 2: has the index() of another state"});
  CHECK(messages(mamp::validate_graph(Indexed{{}, {0, 1, 3}}, {0})) ==
        Messages{"the state in cell 2: has an index() that is not below state_count()"});

  struct NotedCells : Track {
    static std::vector<mamp::Cell> cells(State s) { return {s.place + s.note}; }
  };
  CHECK(messages(mamp::validate_graph(NotedCells{}, {0})) ==
        Messages{"the state in cell 1: equals a state that has other cells"});
}

TEST_CASE("a motion must begin where it is offered, and end in a state that exists") {
  struct Stray : Track {
    static bool contains(State state) { return state.place < 2; }
    static std::vector<Motion> motions(State from) {
      if (from.place == 0) return {{{1}, {0}}, {from, {2}}};
      return {};
    }
  };
  CHECK(messages(mamp::validate_graph(Stray{}, {0})) ==
        Messages{"motions()[0] from the state in cell 0 to the state in cell 0: its member `from` "
                 "is another state",
                 "motions()[1] from the state in cell 0 to no state of the graph: contains() is "
                 "false at its end"});
}

TEST_CASE("a graph must give the same answers on every call") {
  struct Fickle : Track {
    mutable mamp::Tick calls = 0;
    [[nodiscard]] std::vector<mamp::Sweep> sweeps(const Motion& m) const {
      return {{m.from.place, 0, 4}, {m.to.place, 0, 4}, {100 + ++calls, 0, 4}};
    }
  };
  CHECK(messages(mamp::validate_graph(Fickle{{1}}, {0})).at(0) ==
        "the state in cell 0: its motions differ from one call to the next");
}

TEST_CASE("grid4 has no fault") {
  mamp::Occupancy floor(5, 4);
  floor.block(2, 2);
  const auto report = mamp::validate_graph(mamp::grid4(floor), {0, 0});
  CHECK(messages(report).empty());
  CHECK(report.states == 19);
}

TEST_CASE("planar lattices have no fault, whatever the robot, the tick and the reservation cell") {
  using mamp::Drive;
  using mamp::Footprint;
  const auto generated = [](Drive model, Footprint footprint) {
    return mamp::Robot{.primitives = mamp::generate_primitives(
                           {.model = model, .resolution = 1, .turning_radius = 2, .headings = 8}),
                       .footprint = std::move(footprint),
                       .reverse = true};
  };
  const mamp::Map map = mamp::cell_map(mamp::Occupancy(40, 40));
  for (const mamp::Robot& robot :
       {mamp::unicycle(), mamp::pr2(), generated(Drive::diff, Footprint::disc(0.5)),
        generated(Drive::omni, Footprint::rectangle(1, 1)),
        generated(Drive::ackermann, Footprint::polygon({{2, 0.3}, {1, 0.3}, {1.5, -0.6}}))}) {
    for (const mamp::LatticeOptions& options :
         {mamp::LatticeOptions{}, {.ticks_per_second = 1, .reservation_cell = 1.5}}) {
      const mamp::PlanarLattice lattice(map, robot, options);
      const auto report = mamp::validate_graph(lattice, lattice.states_at(20, 20), 100);
      CHECK(messages(report).empty());
      CHECK(report.states == 100);
    }
  }
}

TEST_CASE("a search's error about a bad sweep names the motion") {
  const Hop hop{8, {{10, 0, 9}}};
  CHECK_THROWS_WITH(mamp::scipp(hop, 0, 1, {}),
                    ContainsSubstring("motions()[0] from state 0 to state 1: has a sweep over"));
}
