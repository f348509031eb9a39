// From "these two agents cost at least this much more" to a bound for all agents together.
#pragma once

#include "mamp/search/hold_index.hpp"
#include "mamp/support/sort.hpp"

namespace mamp::detail {

struct Dependency {
  AgentId first = 0;
  AgentId second = 0;
  Tick extra = 0;
};

/// A lower bound on the weighted vertex cover of Li et al., IJCAI 2019: the least sum of delays
/// with delay[first] + delay[second] >= extra for each dependency. It is a greedy matching, and
/// sound as the extra costs of pairs that share no agent add up.
inline Tick cover_bound(const Buffer<Dependency>& all) {
  Tick total = 0;
  NumberMap matched;
  for (const auto i : order_by(all.size(), [&](auto any) { return -all[any].extra; })) {
    if (matched.get(all[i].first) + matched.get(all[i].second) > 0) continue;
    matched[all[i].first] = 1;
    matched[all[i].second] = 1;
    total += all[i].extra;
  }
  return total;
}

}  // namespace mamp::detail
