// The planner's own code. A program that defines MAMP_SEPARATE_COMPILATION in all its sources
// includes this in one of them.
#pragma once

#include "mamp/impl/graphs.hpp"
#include "mamp/impl/io.hpp"
#include "mamp/impl/live.hpp"
#include "mamp/impl/solvers.hpp"
#include "mamp/impl/verify.hpp"
#include "mamp/impl/view.hpp"
