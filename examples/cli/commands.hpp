// The commands of the tool, and what the command line tells them.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/model/settings.hpp"

namespace mamp::cli {

using Clock = std::chrono::steady_clock;

inline constexpr int exit_ok = 0;
inline constexpr int exit_no = 1;  ///< no plan, or an invalid one
inline constexpr int exit_bad_input = 2;

/// Either `file`, or `map` and `scenario`.
struct ProblemArguments {
  std::string file;
  std::string map;
  std::string scenario;
  std::optional<std::size_t> agents;
  std::string robot;
  std::optional<double> time_margin;
  bool delay_safe = false;
};

struct SolveArguments {
  Settings settings;
  Clock::time_point start;  ///< the time limit counts from here
  std::string output;       ///< empty for none
  std::string csv;
  double csv_period = 0.1;
};

struct SimulateArguments {
  double stall = 0;  ///< the share of each robot's time
  std::uint64_t seed = 0;
  double replan_time = 1;  ///< seconds
  std::string output;      ///< empty for none
};

// Each returns the exit code, and throws mamp::Error for bad input.
int solve(const ProblemArguments& problem, const SolveArguments& arguments);
int simulate(const ProblemArguments& problem, const SimulateArguments& arguments);
int check(const ProblemArguments& problem, const std::string& plan);
int view(const ProblemArguments& problem, const std::string& plan, const std::string& output,
         std::optional<double> animation_speed);
int primitives(const GeneratorOptions& options, const std::string& output);

}  // namespace mamp::cli
