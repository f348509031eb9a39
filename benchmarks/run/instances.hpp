// Seeded instances that are the same with every standard library.
//
// Starts and goals are uniform over the states that are mutually reachable for every robot. A start
// is redrawn if earlier starts overlap it or wall it in, and a goal likewise.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "mamp/graphs/planar_lattice.hpp"

namespace mamp::bench {

/// A lattice with its largest set of mutually reachable states.
class Roads {
 public:
  using Id = std::uint32_t;

  explicit Roads(PlanarLattice lattice) : lattice_(std::move(lattice)) {
    std::vector<std::pair<Id, Id>> edges;
    for (int y = 0; y < lattice_.occupancy().height(); ++y) {
      for (int x = 0; x < lattice_.occupancy().width(); ++x) {
        for (const PlanarState& state : lattice_.states_at(x, y)) {
          for (const auto& motion : lattice_.motions(state)) {
            edges.emplace_back(id(state), id(motion.to));
          }
        }
      }
    }
    find_core(edges);
  }

  [[nodiscard]] const PlanarLattice& lattice() const { return lattice_; }

  [[nodiscard]] bool in_core(const PlanarState& state) const {
    return lattice_.contains(state) && component_[id(state)] == core_;
  }

  /// Whether a robot can stand at `state`, and get more than `reach` cells away from it (or, for a
  /// goal, to it from there) without touching the cells in `taken`.
  [[nodiscard]] bool has_way(const PlanarState& state, bool is_goal,
                             const std::unordered_set<Cell>& taken) const {
    constexpr int reach = 8;  // the longest primitive of the paper's robots
    for (const Cell cell : lattice_.cells(state)) {
      if (taken.contains(cell)) return false;
    }
    const auto hits = [&](const Sweep& sweep) { return taken.contains(sweep.cell); };
    std::vector<PlanarState> open{state};
    std::unordered_set<Id> seen{id(state)};
    while (!open.empty()) {
      const PlanarState at = open.back();
      open.pop_back();
      if (std::max(std::abs(at.x - state.x), std::abs(at.y - state.y)) > reach) return true;
      for (const auto& motion : is_goal ? arrivals(at) : lattice_.motions(at)) {
        const PlanarState& next = is_goal ? motion.from : motion.to;
        const std::vector<Sweep> sweeps = lattice_.sweeps(motion);
        if (!in_core(next) || std::any_of(sweeps.begin(), sweeps.end(), hits)) continue;
        if (seen.insert(id(next)).second) open.push_back(next);
      }
    }
    return false;
  }

 private:
  [[nodiscard]] Id id(const PlanarState& state) const {
    return static_cast<Id>(lattice_.index(state));
  }

  [[nodiscard]] std::vector<PlanarLattice::Motion> arrivals(const PlanarState& to) const {
    std::vector<PlanarLattice::Motion> found;
    for (const auto& primitive : lattice_.primitives()) {
      const PlanarState from{to.x - primitive.to.x + primitive.from.x,
                             to.y - primitive.to.y + primitive.from.y, primitive.from.heading};
      if (primitive.to.heading != to.heading || !lattice_.contains(from)) continue;
      for (const auto& motion : lattice_.motions(from)) {
        if (motion.to == to) found.push_back(motion);
      }
    }
    return found;
  }

  void find_core(const std::vector<std::pair<Id, Id>>& edges) {
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                     boost::no_property, boost::no_property, Id>;
    const Graph graph(boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(),
                      static_cast<Id>(lattice_.state_count()));
    component_.resize(lattice_.state_count());
    std::vector<std::size_t> sizes(boost::strong_components(
        graph,
        boost::make_iterator_property_map(component_.begin(), get(boost::vertex_index, graph))));
    for (const Id component : component_) ++sizes[component];
    core_ = static_cast<Id>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
  }

  PlanarLattice lattice_;
  std::vector<Id> component_;
  Id core_ = 0;
};

/// The starts, or the goals, of one instance.
class Places {
 public:
  Places(const std::vector<Roads>& robots, bool goals, std::uint64_t seed, std::size_t instance)
      : robots_(robots), goals_(goals), seed_(seed), instance_(instance) {}

  /// The next agent's pose, as YAML. Each agent has its own random stream, so fewer agents are a
  /// prefix of more, and another radius moves only the agents that no longer fit.
  std::string next() {
    // The standard fixes what seed_seq and the engine yield, but not what its distributions do.
    std::seed_seq seeds{seed_ >> 32U, seed_, instance_, std::uint64_t{goals_ ? 1U : 0U}, agent_++};
    std::mt19937_64 random(seeds);
    const auto below = [&](int count) {
      return static_cast<int>(random() % static_cast<std::uint64_t>(count));
    };
    const PlanarLattice& lattice = robots_.front().lattice();
    const int headings = static_cast<int>(lattice.modes().size());
    for (int attempt = 0; attempt < 100'000; ++attempt) {
      const PlanarState state{below(lattice.occupancy().width()),
                              below(lattice.occupancy().height()), below(headings)};
      if (!take(state)) continue;
      return fmt::format("[{}, {}, {:.4f}]", state.x, state.y, lattice.pose(state).angle);
    }
    throw Error("", fmt::format("the map has no room for {} agents", agent_));
  }

 private:
  bool take(const PlanarState& state) {
    for (const Roads& robot : robots_) {
      if (!robot.in_core(state) || !robot.has_way(state, goals_, taken_)) return false;
    }
    for (const Roads& robot : robots_) {
      for (const Cell cell : robot.lattice().cells(state)) taken_.insert(cell);
    }
    return true;
  }

  const std::vector<Roads>& robots_;
  bool goals_;
  std::uint64_t seed_;
  std::uint64_t instance_;
  std::uint64_t agent_ = 0;
  std::unordered_set<Cell> taken_;
};

/// The `agents` key of a problem file. The robots must have the same headings.
inline std::string draw_agents(const std::vector<Roads>& robots, std::size_t agents,
                               std::uint64_t seed, std::size_t instance) {
  Places starts(robots, false, seed, instance);
  Places goals(robots, true, seed, instance);
  std::string text = "agents:\n";
  for (std::size_t agent = 0; agent < agents; ++agent) {
    text += fmt::format("  - {{start: {}, goal: {}}}\n", starts.next(), goals.next());
  }
  return text;
}

}  // namespace mamp::bench
