#pragma once

#include <algorithm>

#include "mamp/search/reservation_table.hpp"
#include "mamp/search/reservations.hpp"

namespace mamp {

MAMP_DECL ReservationTable::ReservationTable(const ReservationTable& other) {
  if (other.contents_) table() = *other.contents_;
}

MAMP_DECL detail::Reservations& ReservationTable::table() {
  if (!contents_) contents_ = std::make_shared<detail::Reservations>();
  return *contents_;
}

MAMP_DECL void ReservationTable::reserve(std::size_t agent, std::vector<Sweep> held) {
  if (agent >= max_agents) {
    throw Error(detail::phrase({"agent ", agent}), detail::phrase({"must be below ", max_agents}));
  }
  for (Sweep& sweep : held) {
    detail::check_window({sweep.begin, sweep.end});
    sweep.end = std::min(sweep.end, forever);
  }
  std::erase_if(held, [](const Sweep& sweep) { return sweep.begin == sweep.end; });
  detail::coalesce(held);
  table().assign(static_cast<detail::AgentId>(agent), held);
}

MAMP_DECL void ReservationTable::block(Cell cell, Interval during) {
  detail::check_window(during);
  if (!during.empty()) table().block({cell, during.begin, std::min(during.end, forever)});
}

MAMP_DECL int ReservationTable::count(Cell cell, Tick tick) { return table().count(cell, tick); }

MAMP_DECL Tick ReservationTable::collision_ticks() { return table().collision_ticks(); }

MAMP_DECL std::optional<Collision> ReservationTable::earliest_collision() {
  return table().earliest_collision();
}

}  // namespace mamp
