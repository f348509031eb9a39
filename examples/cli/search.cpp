#include "search.hpp"

#include "mamp/solvers/solve.hpp"

mamp::io::AnyResult mamp::cli::search(const io::AnyProblem& problem, const Settings& settings) {
  return mamp::solve(problem, settings);
}
