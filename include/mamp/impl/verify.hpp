// The definitions of `verify/` and of the Dispatcher, as one unit of compilation.
#pragma once

#include "mamp/live/impl/dispatcher.hpp"
#include "mamp/verify/impl/validate.hpp"
#include "mamp/verify/impl/validate_graph.hpp"
