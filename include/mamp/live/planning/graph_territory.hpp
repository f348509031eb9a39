// The border between the user's types and the lasting planner.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/live/fleet_settings.hpp"
#include "mamp/live/planning/fields.hpp"
#include "mamp/live/planning/territory.hpp"
#include "mamp/search/binding.hpp"
#include "mamp/search/rounds/run_graph.hpp"

namespace mamp::detail {

template <class Graph>
class GraphTerritory final : public Territory {
 public:
  using State = StateOf<Graph>;

  GraphTerritory(std::shared_ptr<const Graph> graph, const FleetSettings& settings, Budget& lasting)
      : Territory(settings.delay_safe && HasHalted<Graph>),
        own_(std::move(graph)),
        lasting_(lasting),
        no_closures_(lasting),
        indexed_(*own_, no_closures_, lasting) {
    if (settings.delay_safe) indexed_.hold_whole_motions();
    const bool in_runs = settings.delay_safe && !halts() && !indexed_.waits_anywhere();
    if (in_runs) runs_.emplace(indexed_, lasting);
    set_graph(runs_ ? static_cast<IndexedGraph&>(*runs_) : indexed_);
  }

  ~GraphTerritory() override { forget_fields(); }  // which refer to the members

  [[nodiscard]] const Graph& own() const { return *own_; }

  /// Sorted.
  Buffer<StateId> ids(const std::vector<State>& states) {
    Buffer<StateId> found = ids_of(indexed_, states, lasting_);
    if constexpr (!HasIndexedForm<Graph> && !ExploredOnDemand<Graph>) {
      if (indexed_.explore()) forget_fields();
    }
    return found;
  }

  StateId halted(StateId state) override {
    if constexpr (HasHalted<Graph>) {
      if (halts() && !indexed_.place(state).can_wait) {
        return ids({own_->halted(indexed_.state(state))}).front();
      }
    }
    return state;
  }

  /// The user's motions that a motion of `graph()` is made of.
  std::vector<Step<Graph>> steps(StateId from, const TimedMotion& motion) {
    std::vector<Step<Graph>> found;
    for (const TimedMotion& part :
         runs_ ? runs_->unfold(from, {&motion, 1}) : Buffer<TimedMotion>{motion}) {
      found.push_back({indexed_.motion(indexed_.state(std::exchange(from, part.to)), part.motion),
                       part.depart, part.arrive});
    }
    return found;
  }

 private:
  using Indexed = IndexedOf<Graph>;
  using Ways = typename Indexed::Ways;

  /// Of one field, on a graph that may have no end: about four million states.
  static constexpr std::size_t endless_graph_bytes = std::size_t{1} << 25;

  struct Walled {
    Walled(Indexed& indexed, std::vector<Cell> cells, Budget& budget)
        : walls(std::move(cells)), ways(indexed, walls, budget) {}

    std::vector<Cell> walls;
    Ways ways;
  };

  std::shared_ptr<void> make_ways(const std::vector<Cell>& walls) override {
    return std::make_shared<Walled>(indexed_, walls, lasting_);
  }

  std::shared_ptr<Field> make_field(const Buffer<StateId>& goals,
                                    const std::shared_ptr<void>& walled) override {
    std::unique_ptr<Field> field;
    if constexpr (ExploredOnDemand<Graph> && HasHeuristic<Graph>) {
      field = std::make_unique<GuessedField<Indexed>>(indexed_, goals, lasting_);
    } else {
      Ways& ways = walled ? static_cast<Walled*>(walled.get())->ways : indexed_.ways();
      if constexpr (requires { ways.field(goals); }) field = ways.field(goals);
      const std::size_t most_bytes =
          ExploredOnDemand<Graph> ? endless_graph_bytes : ~std::size_t{0};
      if (!field) field = std::make_unique<SearchedField<Ways>>(ways, goals, most_bytes, lasting_);
    }
    return {field.release(),
            [walled](Field* done) { std::default_delete<Field>()(done); }};  // keeps its ways
  }

  std::shared_ptr<const Graph> own_;
  Budget& lasting_;
  Closures no_closures_;
  Indexed indexed_;
  std::optional<RunGraph> runs_;
};

}  // namespace mamp::detail
