#include "mamp/graphs/geometry/vicinity.hpp"

#include <algorithm>

#include "mamp/support/random.hpp"
#include "support/catch.hpp"

TEST_CASE("a vicinity covers all within reach of a closed cell, and not the whole grid") {
  const mamp::Settings settings;
  mamp::detail::Budget budget(settings);
  mamp::detail::Poll poll(budget);
  mamp::detail::Random random(1);
  for (const int size : {1000, 1 << 28}) {
    for (int trial = 0; trial < 20; ++trial) {
      const int reach = random.below(60);
      mamp::detail::Vicinity vicinity(size, size - 1, reach, 1 + random.below(30));
      const int x = trial == 0 ? 0 : random.below(size);
      const int y = trial == 0 ? size - 2 : random.below(size - 1);
      CHECK_FALSE(vicinity.covers(x, y));
      vicinity.add(x, y, poll);
      for (const int dx : {-reach, 0, reach}) {
        for (const int dy : {-reach, 0, reach}) {
          CHECK(vicinity.covers(std::clamp(x + dx, 0, size - 1), std::clamp(y + dy, 0, size - 2)));
        }
      }
      CHECK_FALSE(vicinity.covers((x + size / 2) % size, y));
    }
  }
}
