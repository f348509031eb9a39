// The paper's reservation table, for those who plan with `scipp` themselves.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/search/collision.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {
class Reservations;
struct TableAccess;
}  // namespace detail

/// Moving obstacles for `scipp`, and collision queries among them.
class ReservationTable {
 public:
  /// Replaces what an agent holds, for instance with `holds(graph, plan)`.
  MAMP_DECL void reserve(std::size_t agent, std::vector<Sweep> held);

  void release(std::size_t agent) { reserve(agent, {}); }

  /// Closes a cell. This is no agent, so the three queries below do not count it.
  MAMP_DECL void block(Cell cell, Interval during);

  /// How many agents hold a cell during a tick.
  MAMP_DECL int count(Cell cell, Tick tick);

  /// Summed over the cells. A collision without end counts as `max_tick`.
  MAMP_DECL Tick collision_ticks();

  MAMP_DECL std::optional<Collision> earliest_collision();

 private:
  friend struct detail::TableAccess;

  /// Copied with the table, and null until it is first used.
  struct Contents {
    Contents() = default;
    MAMP_DECL Contents(const Contents& other);
    Contents(Contents&&) noexcept = default;
    Contents& operator=(Contents other) noexcept {
      table.swap(other.table);
      return *this;
    }
    MAMP_DECL detail::Reservations* operator->();

    std::shared_ptr<detail::Reservations> table;
  };

  Contents contents_;
};

struct detail::TableAccess {
  /// Null for a table that was never used.
  static const Reservations* contents(const ReservationTable& table) {
    return table.contents_.table.get();
  }
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/search/impl/reservation_table.hpp"
#endif
