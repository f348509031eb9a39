// How often a search has had to deal with each pair of agents. High counts show where the
// meta-agents are.
#pragma once

#include <algorithm>
#include <cstdint>

#include "mamp/search/hold_index.hpp"
#include "mamp/support/id_map.hpp"

namespace mamp::detail {

struct ConflictEdge {
  AgentId first = 0;
  AgentId second = 0;
  std::uint64_t count = 0;
};

class ConflictGraph {
 public:
  void count(AgentId one, AgentId other) {
    const auto [first, second] = std::minmax(one, other);
    const std::uint32_t id = ids_.add(std::uint64_t{first} << 32U | second);
    if (id > pairs_.size()) pairs_.push_back({first, second});
    ++pairs_[id - 1].count;
  }

  [[nodiscard]] const Buffer<ConflictEdge>& all() const { return pairs_; }

 private:
  IdMap ids_;
  Buffer<ConflictEdge> pairs_;
};

}  // namespace mamp::detail
