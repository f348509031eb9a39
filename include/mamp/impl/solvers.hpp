// The definitions of `model/`, `search/` and `solvers/`, as one unit of compilation.
#pragma once

#include "mamp/model/impl/precedence.hpp"
#include "mamp/search/impl/interned_graph.hpp"
#include "mamp/search/impl/reservation_table.hpp"
#include "mamp/search/impl/single_agent.hpp"
#include "mamp/solvers/impl/solve.hpp"
