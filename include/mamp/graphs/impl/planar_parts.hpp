// The definitions of graphs/planar_parts.hpp.
#pragma once

#include <fmt/format.h>

#include "mamp/graphs/planar_parts.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

MAMP_DECL void check_options(const LatticeOptions& options) {
  if (options.ticks_per_second < 1 || options.ticks_per_second > max_ticks_per_second) {
    throw Error("ticks_per_second", fmt::format("must be from 1 to {}, not {}",
                                                max_ticks_per_second, options.ticks_per_second));
  }
  if (options.reservation_cell != 0 && !is_positive(options.reservation_cell)) {
    throw Error("reservation cell",
                fmt::format("must be a positive number, not {}", options.reservation_cell));
  }
}

}  // namespace mamp::detail
