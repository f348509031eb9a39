#include "mamp/search/reservation_table.hpp"

#include <cstddef>
#include <optional>
#include <vector>

#include "mamp/search/reservations.hpp"
#include "mamp/support/random.hpp"
#include "support/catch.hpp"

TEST_CASE("the table aggregates on overlap, as in the paper's Figure 1") {
  mamp::ReservationTable table;
  table.reserve(0, {{7, 0, 10}});
  table.reserve(1, {{7, 4, 12}, {7, 6, 8}});
  table.reserve(2, {{7, 12, mamp::forever}});
  CHECK(table.count(7, 3) == 1);
  CHECK(table.count(7, 7) == 2);
  CHECK(table.count(7, 12) == 1);
  CHECK(table.count(8, 7) == 0);
  CHECK(table.collision_ticks() == 6);
  CHECK(table.earliest_collision() == mamp::Collision{7, {4, 10}, 0, 1});
  table.release(0);
  CHECK(!table.earliest_collision());
  CHECK_THROWS_AS(table.reserve(0, {{7, -1, 3}}), mamp::Error);
}

TEST_CASE("the interval maps and the flat index agree with a plain count after any changes") {
  using mamp::Tick;
  const std::vector<mamp::Cell> cells{0, 3, -5, mamp::Cell{1} << 40};
  constexpr Tick horizon = 40;
  mamp::detail::Random random(7);
  mamp::ReservationTable table;
  std::vector<std::vector<mamp::Sweep>> held(12);
  for (int round = 0; round < 300; ++round) {
    for (int changes = 1 + random.below(4); changes > 0; --changes) {
      const std::size_t agent = random.below(held.size());
      held[agent].resize(random.below(held[agent].size() + 1));  // the rest is unchanged
      for (int more = random.below(6); more > 0; --more) {
        const Tick begin = random.below(horizon - 8);
        held[agent].push_back({random.among(cells), begin, begin + 1 + random.below<Tick>(8)});
      }
      table.reserve(agent, held[agent]);
    }
    Tick crowded = 0;
    std::optional<Tick> earliest;
    for (Tick tick = 0; tick < horizon; ++tick) {
      for (const mamp::Cell cell : cells) {
        const auto holds_it = [&](const std::vector<mamp::Sweep>& sweeps) {
          return std::any_of(sweeps.begin(), sweeps.end(), [&](const mamp::Sweep& sweep) {
            return sweep.cell == cell && sweep.begin <= tick && tick < sweep.end;
          });
        };
        const auto expected = std::count_if(held.begin(), held.end(), holds_it);
        int indexed = 0;
        contents_of(table)->index().for_each(cell, {tick, tick + 1},
                                             [&](const auto&) { return ++indexed > 0; });
        REQUIRE(indexed == expected);
        REQUIRE(table.count(cell, tick) == expected);
        crowded += expected > 1 ? 1 : 0;
        if (expected > 1 && !earliest) earliest = tick;
      }
    }
    REQUIRE(table.collision_ticks() == crowded);
    REQUIRE(table.earliest_collision().has_value() == earliest.has_value());
    REQUIRE(table.earliest_collision().value_or(mamp::Collision{}).during.begin ==
            earliest.value_or(0));
  }
}
