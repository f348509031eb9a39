// One graph as the lasting planner keeps it: indexed once, with the fields of its destinations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "mamp/model/field.hpp"
#include "mamp/model/indexed_graph.hpp"

namespace mamp::detail {

struct Target {
  Buffer<StateId> states;  ///< sorted
  Tick dwell = 0;
  std::shared_ptr<Field> field{};
  std::uint64_t version = 0;  ///< of the territory, when the field was got

  [[nodiscard]] bool has(StateId state) const {
    return std::binary_search(states.begin(), states.end(), state);
  }
};

class Territory {
 public:
  Territory(const Territory&) = delete;
  Territory& operator=(const Territory&) = delete;
  virtual ~Territory() = default;

  /// Its motions are runs if the robot could otherwise be kept waiting where it cannot.
  [[nodiscard]] IndexedGraph& graph() const { return *graph_; }

  /// Whether a release may end in any state.
  [[nodiscard]] bool halts() const { return halts_; }

  /// The state of a robot that has had to halt in this one.
  virtual StateId halted(StateId state) = 0;

  /// Changes when fields made earlier may be wrong.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  /// `walls` are sorted. Only the fields without any outlast a change.
  void set_walls(std::span<const Cell> walls) {
    if (std::equal(walls.begin(), walls.end(), walls_.begin(), walls_.end())) return;
    walls_.assign(walls.begin(), walls.end());
    std::erase_if(fields_, [](const auto& entry) { return entry.first.first; });
    walled_.reset();
    ++version_;
  }

  std::shared_ptr<Field> field(const Buffer<StateId>& goals) {
    const bool walled = !walls_.empty();
    Kept& kept = fields_[{walled, {goals.begin(), goals.end()}}];
    if (walled && !walled_) walled_ = make_ways(walls_);
    if (!kept.field) kept.field = make_field(goals, walled_);
    kept.last_use = ++uses_;
    return kept.field;
  }

  /// With other walls, which are sorted. It is not kept.
  std::shared_ptr<Field> field_round(const std::vector<Cell>& walls, const Buffer<StateId>& goals) {
    return make_field(goals, walls.empty() ? nullptr : make_ways(walls));
  }

  /// Drops the fields that have been out of use the longest, until the others fit.
  void trim(std::size_t most_bytes) {
    if (std::exchange(trimmed_, uses_) == uses_) return;
    std::size_t bytes = 0;
    std::vector<std::pair<std::uint64_t, std::size_t>> unused;
    for (const auto& [key, kept] : fields_) {
      const std::size_t size = kept.field ? kept.field->bytes() : 0;
      bytes += size;
      if (kept.field.use_count() <= 1) unused.emplace_back(kept.last_use, size);
    }
    if (bytes <= most_bytes) return;
    std::sort(unused.begin(), unused.end());
    std::uint64_t last = 0;
    for (auto old = unused.begin(); old != unused.end() && bytes > most_bytes; ++old) {
      last = old->first;
      bytes -= old->second;
    }
    std::erase_if(fields_, [&](const auto& entry) {
      return entry.second.field.use_count() <= 1 && entry.second.last_use <= last;
    });
  }

 protected:
  explicit Territory(bool halts) : halts_(halts) {}

  void set_graph(IndexedGraph& graph) { graph_ = &graph; }

  void forget_fields() {
    fields_.clear();
    walled_.reset();
    ++version_;
  }

  /// The way back round some walls, in the form that `make_field` takes.
  virtual std::shared_ptr<void> make_ways(const std::vector<Cell>& walls) = 0;

  /// `ways` is null for no walls.
  virtual std::shared_ptr<Field> make_field(const Buffer<StateId>& goals,
                                            const std::shared_ptr<void>& ways) = 0;

 private:
  struct Kept {
    std::shared_ptr<Field> field;
    std::uint64_t last_use = 0;
  };

  IndexedGraph* graph_ = nullptr;
  bool halts_;
  std::vector<Cell> walls_;
  std::shared_ptr<void> walled_;
  std::map<std::pair<bool, std::vector<StateId>>, Kept> fields_;
  std::uint64_t version_ = 1;
  std::uint64_t uses_ = 0;
  std::uint64_t trimmed_ = 0;  // the uses by then
};

}  // namespace mamp::detail
