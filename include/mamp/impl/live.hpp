// The definitions of `live/`, as one unit of compilation.
#pragma once

#include "mamp/live/impl/lifelong_planner.hpp"

namespace mamp::detail {

template Owned<AnyFleet> make_fleet(const FleetSettings&);

}  // namespace mamp::detail
