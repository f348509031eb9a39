#pragma once

#include <cstddef>

#include "mamp/model/precedence.hpp"

namespace mamp::detail {

MAMP_DECL Buffer<Wait> find_waits(Buffer<CellVisit>& visits) {
  large_sort(visits.begin(), visits.end(), [](const CellVisit& a, const CellVisit& b) {
    if (a.held.cell != b.held.cell || a.held.begin != b.held.begin) return precedes(a.held, b.held);
    return a.held.end != b.held.end ? a.held.end < b.held.end : a.agent < b.agent;
  });
  Buffer<Wait> waits;
  for (std::size_t i = 1; i < visits.size(); ++i) {
    const CellVisit& earlier = visits[i - 1];
    const CellVisit& later = visits[i];
    if (earlier.held.cell == later.held.cell && earlier.agent != later.agent &&
        earlier.freed_by != CellVisit::no_step) {
      waits.push_back({{later.agent, later.taken_by}, {earlier.agent, earlier.freed_by}});
    }
  }
  large_sort(waits.begin(), waits.end(), [](const Wait& a, const Wait& b) {
    if (a.waiter.agent != b.waiter.agent) return a.waiter.agent < b.waiter.agent;
    if (a.awaited.agent != b.awaited.agent) return a.awaited.agent < b.awaited.agent;
    return a.waiter.step != b.waiter.step ? a.waiter.step < b.waiter.step
                                          : a.awaited.step > b.awaited.step;
  });
  Buffer<Wait> needed;
  for (const Wait& wait : waits) {
    const bool implied = !needed.empty() && needed.back().waiter.agent == wait.waiter.agent &&
                         needed.back().awaited.agent == wait.awaited.agent &&
                         needed.back().awaited.step >= wait.awaited.step;
    if (!implied) needed.push_back(wait);
  }
  return needed;
}

}  // namespace mamp::detail
