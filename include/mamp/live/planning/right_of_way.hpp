// The holds of a timeline as one search sees them: each robot's are firm up to some time, and after
// that it can be made to give way.
#pragma once

#include <algorithm>

#include "mamp/search/hold_index.hpp"

namespace mamp::detail {

struct RightOfWay {
  const HoldIndex& index;
  const Buffer<Tick>& firm_until;  ///< by slot
  AgentId self;
  Tick grace = 0;  ///< is added to each

  /// As HoldIndex does, with `nobody` as the holder of what is firm.
  template <class Visit>
  void for_each(Cell cell, Interval during, Visit visit) const {
    index.for_each(cell, during, [&](Hold hold) {
      if (hold.agent == self) return true;
      const Tick firm = firm_until[hold.agent] + grace;
      if (hold.begin < firm && during.begin < firm) {
        const Tick end = std::min(hold.end, firm);
        if (!visit(Hold{hold.begin, end, end, nobody})) return false;
      }
      hold.begin = std::max(hold.begin, firm);
      return hold.begin >= std::min(hold.end, during.end) || visit(hold);
    });
  }

  [[nodiscard]] Tick last_change() const { return index.last_change(); }
};

}  // namespace mamp::detail
