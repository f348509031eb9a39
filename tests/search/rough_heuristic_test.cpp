// A lattice's masks and rough heuristic, against its plain functions and the exact heuristic.
#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/lattice/lattice_index.hpp"
#include "mamp/support/random.hpp"
#include "support/catch.hpp"

namespace {

using mamp::detail::Aim;
using mamp::detail::StateId;

struct Geared {
  int x = 0;
  int y = 0;
  int gear = 0;
  bool operator==(const Geared&) const = default;
};

using Flat = mamp::Lattice<Geared>;

/// Some primitives go further than a tile, or than a word of the map, and some are wide.
Flat random_flat(mamp::detail::Random& random, mamp::Tick pace) {
  mamp::Occupancy map(20 + random.below(130), 5 + random.below(45));
  for (int walls = random.below(12); walls > 0; --walls) {
    const int x = random.below(map.width());
    const int y = random.below(map.height());
    const int across = random.below(2);
    for (int i = random.below(30); i >= 0; --i) {
      const mamp::Offset at{x + i * across, y + i * (1 - across)};
      if (map.contains(at.x, at.y)) map.block(at.x, at.y);
    }
  }
  std::vector<mamp::Primitive<Geared>> primitives;
  std::vector<mamp::PrimitiveTraits> traits;
  for (int i = 0; i < 18; ++i) {
    const int reach = i == 0 ? 90 : i < 4 ? 20 : 1 + random.below(3);
    const mamp::Offset step{random.below(2 * reach + 1) - reach,
                            (random.below(2 * reach + 1) - reach) / (i == 0 ? 4 : 1)};
    const mamp::Tick duration = pace * reach + random.below(2 * pace);
    primitives.push_back({{.gear = i % 3}, {step.x, step.y, (i + random.below(2)) % 3}, duration});
    traits.push_back({i % 4 == 0 ? pace : 0});
    for (int x = random.below(i == 1 ? 70 : 3); x >= 0; --x) {
      primitives.back().sweeps.push_back({{step.x / 2 - x, step.y / 2}, 0, duration});
    }
  }
  return {
      map, {{{.gear = 0}}, {{.gear = 1}, {{0, 0}, {0, 1}}}, {{.gear = 2}}}, primitives, {}, traits};
}

struct FlatTrial {
  explicit FlatTrial(Flat flat) : lattice(std::move(flat)) {}

  Flat lattice;
  mamp::Settings settings;
  mamp::detail::Budget budget{settings};
  mamp::detail::Closures none{budget};
  mamp::detail::IndexedLattice<Flat> numbering{lattice, budget};
  mamp::detail::Owned<mamp::detail::BaseGraph> base = numbering.index(none, budget);
  mamp::detail::LatticeIndex<>& index = dynamic_cast<mamp::detail::LatticeIndex<>&>(*base);

  Geared any_state(mamp::detail::Random& random) const {
    return {random.below(lattice.occupancy().width()), random.below(lattice.occupancy().height()),
            random.below(3)};
  }
};

}  // namespace

TEST_CASE("a lattice's masks hold the motions that its functions give, at both of their ends") {
  mamp::detail::Random random(3);
  std::size_t motions = 0;
  for (int round = 0; round < 30; ++round) {
    FlatTrial trial(random_flat(random, 1));
    for (int i = 0; i < 200; ++i) {
      const Geared state = trial.any_state(random);
      std::vector<StateId> plain;
      for (const auto& motion : trial.lattice.motions(state)) {
        plain.push_back(trial.numbering.id(motion.to));
      }
      mamp::detail::Buffer<mamp::detail::Arc> arcs;
      trial.index.arcs(trial.numbering.id(state), arcs);
      REQUIRE(std::equal(plain.begin(), plain.end(), arcs.begin(), arcs.end(),
                         [](StateId to, const auto& arc) { return to == arc.to; }));
      std::size_t entering = 0;
      for (const auto& primitive : trial.lattice.primitives()) {
        const Geared from{state.x - primitive.to.x, state.y - primitive.to.y, primitive.from.gear};
        const auto number =
            static_cast<std::size_t>(&primitive - trial.lattice.primitives().data());
        for (const auto& motion : trial.lattice.motions(from)) {
          entering += motion.primitive == number && motion.to == state ? 1U : 0U;
        }
      }
      trial.index.for_each_predecessor(trial.numbering.id(state), Aim::quick,
                                       [&](StateId, mamp::Tick) { --entering; });
      REQUIRE(entering == 0);
      motions += plain.size();
    }
  }
  CHECK(motions > 10'000);
}

TEST_CASE("a rough heuristic is never too high at its start, and in the end knows every state") {
  mamp::detail::Random random(8);
  const mamp::Tick pace = GENERATE(1, 900, 1'000'000);
  int trips = 0;
  for (int round = 0; round < 25; ++round) {
    CAPTURE(pace, round);
    FlatTrial trial(random_flat(random, pace));
    mamp::detail::Buffer<StateId> starts;
    mamp::detail::Buffer<StateId> goals;
    for (int i = random.below(3); i >= 0; --i) {
      starts.push_back(trial.numbering.id(trial.any_state(random)));
    }
    for (int i = random.below(3); i >= 0; --i) {
      goals.push_back(trial.numbering.id(trial.any_state(random)));
    }
    const auto roughs =
        trial.index.rough_heuristics(starts, goals, 1, round % 2 == 0 ? Aim::quick : Aim::calm);
    const auto exact = trial.index.heuristic({starts[0], goals});
    const auto check = [&](StateId state, mamp::Tick estimate) {
      const mamp::Tick ticks = mamp::detail::Gauge(*exact).sharpened(state, mamp::forever).ticks;
      CHECK(estimate <= ticks);
      CHECK(estimate >= ticks - (pace == 1 ? 0 : ticks / 16));
    };
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const bool has_way =
          mamp::detail::Gauge(*exact).sharpened(starts[i], mamp::forever).ticks < mamp::forever;
      REQUIRE(static_cast<bool>(roughs[i].quick) == has_way);
      if (!has_way) continue;
      ++trips;
      check(starts[i], roughs[i].trip);
      CHECK(mamp::detail::Gauge(*roughs[i].quick).estimate(starts[i]).final);
      CHECK(static_cast<bool>(roughs[i].calm) == (round % 2 == 1));
      for (int j = 0; j < 20 && pace == 1; ++j) {
        const StateId state = trial.numbering.id(trial.any_state(random));
        const mamp::Tick ticks = mamp::detail::Gauge(*exact).sharpened(state, mamp::forever).ticks;
        const mamp::Tick rough =
            mamp::detail::Gauge(*roughs[i].quick).sharpened(state, mamp::forever).ticks;
        CHECK(rough >= ticks);
        CHECK((rough == mamp::forever) == (ticks == mamp::forever));
      }
    }
  }
  CHECK(trips > 15);
}

TEST_CASE("a winding way gets a larger unit") {
  mamp::Occupancy map(40, 41);
  for (int y = 1; y < 41; y += 2) {
    for (int x = 0; x < 39; ++x) map.block(y % 4 == 1 ? x : x + 1, y);
  }
  std::vector<mamp::Primitive<Geared>> primitives;
  for (const Geared to : {Geared{1, 0}, Geared{-1, 0}, Geared{0, 1}}) {
    primitives.push_back({{}, to, 1000 + to.y});
  }
  FlatTrial trial(Flat(map, {{}}, primitives));
  const StateId start = trial.numbering.id({0, 0});
  const StateId goal = trial.numbering.id({0, 40});
  const auto rough = trial.index.rough_heuristics({&start, 1}, {&goal, 1}, 1, Aim::quick);
  REQUIRE(rough[0].quick.get() != nullptr);
  const mamp::Tick trip = 20 * 39 * 1000 + 40 * 1001;
  CHECK(rough[0].trip <= trip);
  CHECK(rough[0].trip > trip * 97 / 100);
}

TEST_CASE("a tile is settled alike with and without vector instructions") {
  using namespace mamp::detail;
  Random random(21);
  std::vector<LatticeLayout::Move> moves;
  for (std::size_t i = 0; i < 14; ++i) {
    moves.push_back(
        {i % 2, i / 2 % 2, {random.below(7) - 3, random.below(7) - 3}, 1 + random.below(4000), {}});
  }
  const LatticeLayout layout({16, 16}, 1, {{{{}}}, {{{}}}}, moves, {});
  const MotionMasks leaving(layout, MotionMasks::End::leaving);
  TileRelaxer<> relaxer(layout);
  relaxer.set_costs(1, Aim::quick);
  std::vector<MaskRow> masks(leaving.tile_size());
  for (MaskRow& row : masks) {
    row = static_cast<MaskRow>(random.below(1 << 16) | random.below(1 << 16));
  }
  const auto settled = [&](auto settle) {
    constexpr std::size_t each = 3 * std::size_t{plane_size};
    std::vector<Nearness> planes(each * relaxer.around().size());
    Buffer<bool> raised(2 * relaxer.around().size());
    std::vector<TilePlanes> tiles(relaxer.around().size());
    for (std::size_t i = 0; i < tiles.size(); ++i) {
      tiles[i] = {&planes[i * each + tile_side], masks.data(), &raised[2 * i]};
    }
    tiles[0].planes[8 * tile_side + 8] = at_goal;
    raised[0] = true;
    settle(tiles);
    return planes;
  };
  const auto scalar = settled([&](auto& tiles) { relaxer.settle_in<Nearness>(tiles); });
  CHECK(std::count(scalar.begin(), scalar.end(), 0) + 500 < std::ssize(scalar));
  CHECK(scalar == settled([&](auto& tiles) { relaxer.settle_in<PortableLanes>(tiles); }));
  CHECK(scalar == settled([&](auto& tiles) { relaxer.settle(tiles); }));
}
