// The solver, compiled once and apart from the file readers.
#pragma once

#include "mamp/io/loaded_problem.hpp"
#include "mamp/model/settings.hpp"

namespace mamp::cli {

io::AnyResult search(const io::AnyProblem& problem, const Settings& settings);

}  // namespace mamp::cli
