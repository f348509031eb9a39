// From "these two agents cost at least this much more" to a bound for all agents together.
#pragma once

#include <algorithm>
#include <cstddef>

#include "mamp/model/budget.hpp"
#include "mamp/model/time.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/support/buffer.hpp"

namespace mamp::detail {

struct Dependency {
  AgentId first = 0;
  AgentId second = 0;
  Tick extra = 0;
};

/// The weighted vertex cover of Li et al., IJCAI 2019, relaxed to real numbers: a lower bound on
/// the least sum of delays with delay[first] + delay[second] >= extra for each dependency.
///
/// Its dual packs disjoint edges and odd cycles, a cycle counting half its weight.
class CoverBound {
 public:
  /// Every delay is a multiple of `grain`.
  static Tick of(Buffer<Dependency> dependencies, Tick grain, Budget& budget) {
    dependencies.erase_if([](const Dependency& edge) { return edge.extra <= 0; });
    Tick total = 0;
    while (!dependencies.empty()) {
      budget.check();
      const Tick twice = CoverBound(take_component(dependencies)).heaviest_assignment();
      total += (twice + 2 * grain - 1) / (2 * grain) * grain;
    }
    return total;
  }

 private:
  static constexpr std::size_t most_agents = 64;  // leaving dependencies out keeps it a bound

  /// Removes a connected component, and returns it with its agents numbered from 1.
  static Buffer<Dependency> take_component(Buffer<Dependency>& rest) {
    Buffer<AgentId> agents{rest.front().first};
    Buffer<Dependency> component;
    const auto number = [&](AgentId agent) {
      AgentId place = 0;
      while (place < agents.size() && agents[place] != agent) ++place;
      if (place == agents.size()) agents.push_back(agent);
      return place + 1;
    };
    for (std::size_t i = 0; i < std::min(agents.size(), most_agents); ++i) {
      rest.erase_if([&](const Dependency& edge) {
        if (edge.first != agents[i] && edge.second != agents[i]) return false;
        const Dependency numbered{number(edge.first), number(edge.second), edge.extra};
        if (std::max(numbered.first, numbered.second) <= most_agents) component.push_back(numbered);
        return true;
      });
    }
    return component;
  }

  explicit CoverBound(const Buffer<Dependency>& component) {
    for (const Dependency& edge : component) {
      size_ = std::max<std::size_t>({size_, edge.first + 1, edge.second + 1});
    }
    weights_.resize(size_ * size_);
    for (const auto& [first, second, extra] : component) {
      weights_[first * size_ + second] = weights_[second * size_ + first] = extra;
    }
  }

  /// The Hungarian method. Row and column 0 are its scratch space.
  [[nodiscard]] Tick heaviest_assignment() const {
    Buffer<Tick> row_price(size_);
    Buffer<Tick> column_price(size_);
    Buffer<std::size_t> row_of(size_);
    Buffer<std::size_t> came_from(size_);
    for (std::size_t row = 1; row < size_; ++row) {
      Buffer<Tick> gap;
      gap.resize(size_, forever);
      Buffer<bool> reached(size_);
      std::size_t column = 0;
      for (row_of[0] = row; row_of[column] != 0;) {
        reached[column] = true;
        const std::size_t from = row_of[column];
        std::size_t nearest = 0;
        for (std::size_t to = 1; to < size_; ++to) {
          if (reached[to]) continue;
          const Tick slack = row_price[from] + column_price[to] - weights_[from * size_ + to];
          if (slack < gap[to]) came_from[to] = column;
          gap[to] = std::min(gap[to], slack);
          if (nearest == 0 || gap[to] < gap[nearest]) nearest = to;
        }
        const Tick step = gap[nearest];
        for (std::size_t to = 0; to < size_; ++to) {
          if (reached[to]) row_price[row_of[to]] -= step;
          reached[to] ? column_price[to] += step : gap[to] -= step;
        }
        column = nearest;
      }
      for (; column != 0; column = came_from[column]) row_of[column] = row_of[came_from[column]];
    }
    Tick total = 0;
    for (std::size_t column = 1; column < size_; ++column) {
      total += weights_[row_of[column] * size_ + column];
    }
    return total;
  }

  std::size_t size_ = 1;
  Buffer<Tick> weights_;
};

}  // namespace mamp::detail
