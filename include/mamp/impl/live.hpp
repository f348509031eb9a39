// The definitions of `live/`, as one unit of compilation.
#pragma once

#include "mamp/live/impl/lifelong_planner.hpp"
