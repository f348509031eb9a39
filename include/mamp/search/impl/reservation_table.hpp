#pragma once

#include <algorithm>
#include <string>

#include "mamp/search/reservation_table.hpp"
#include "mamp/search/reservations.hpp"

namespace mamp {

MAMP_DECL ReservationTable::Contents::Contents(const Contents& other)
    : table(other.table ? std::make_shared<detail::Reservations>(*other.table) : nullptr) {}

MAMP_DECL detail::Reservations* ReservationTable::Contents::operator->() {
  if (!table) table = std::make_shared<detail::Reservations>();
  return table.get();
}

MAMP_DECL void ReservationTable::reserve(std::size_t agent, std::vector<Sweep> held) {
  if (agent >= max_agents) {
    throw Error("agent " + std::to_string(agent), "must be below " + std::to_string(max_agents));
  }
  for (Sweep& sweep : held) {
    detail::check_window({sweep.begin, sweep.end});
    sweep.end = std::min(sweep.end, forever);
  }
  std::erase_if(held, [](const Sweep& sweep) { return sweep.begin == sweep.end; });
  detail::coalesce(held);
  contents_->assign(static_cast<detail::AgentId>(agent), held);
}

MAMP_DECL void ReservationTable::block(Cell cell, Interval during) {
  detail::check_window(during);
  if (!during.empty()) contents_->block({cell, during.begin, std::min(during.end, forever)});
}

MAMP_DECL int ReservationTable::count(Cell cell, Tick tick) { return contents_->count(cell, tick); }

MAMP_DECL Tick ReservationTable::collision_ticks() { return contents_->collision_ticks(); }

MAMP_DECL std::optional<Collision> ReservationTable::earliest_collision() {
  return contents_->earliest_collision();
}

}  // namespace mamp
