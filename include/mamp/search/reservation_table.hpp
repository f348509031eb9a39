// The paper's reservation table, for those who plan with `scipp` themselves.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "mamp/model/cell.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp {
namespace detail {
class Reservations;
}  // namespace detail

/// Moving obstacles for `scipp`, and collision queries among them.
class ReservationTable {
 public:
  ReservationTable() = default;
  MAMP_DECL ReservationTable(const ReservationTable& other);
  ReservationTable(ReservationTable&&) noexcept = default;
  ReservationTable& operator=(const ReservationTable& other) {
    return *this = ReservationTable(other);
  }
  ReservationTable& operator=(ReservationTable&&) noexcept = default;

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
  friend const detail::Reservations* contents_of(const ReservationTable& any) {
    return any.contents_.get();
  }

  MAMP_DECL detail::Reservations& table();

  std::shared_ptr<detail::Reservations> contents_;  // null until it is first used, and never shared
};

}  // namespace mamp

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/search/impl/reservation_table.hpp"
#endif
