// The solver, compiled once and apart from the file readers.
#pragma once

#include "any_graph.hpp"
#include "mamp/model/settings.hpp"

namespace mamp::cli {

OnAnyGraph<Result> search(const OnAnyGraph<Problem>& problem, const Settings& settings);

}  // namespace mamp::cli
