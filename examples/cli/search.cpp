#include "search.hpp"

#include "mamp/solvers/solve.hpp"

mamp::cli::OnAnyGraph<mamp::Result> mamp::cli::search(const OnAnyGraph<Problem>& problem,
                                                      const Settings& settings) {
  return mamp::solve(problem, settings);
}
