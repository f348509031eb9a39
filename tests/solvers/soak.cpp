// mamp-soak: the property tests for any number of solves. docs/testing.md describes it.
#include <fmt/format.h>

#include <charconv>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "solvers/judge.hpp"
#include "solvers/problem_text.hpp"

namespace mamp::test {
namespace {

constexpr const char* usage =
    "usage: mamp-soak FIRST-SEED SOLVES [KIB]   KIB is the default solver's memory limit\n"
    "       mamp-soak --print SEED [FACTOR]     a seed's problem, with its times x FACTOR\n";

std::uint64_t number(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw std::invalid_argument(fmt::format("'{}' is no whole number from 0 up", text));
  }
  return value;
}

/// The default solver at every w, on fine and on coarse times, and a few of the other methods. They
/// depend on the seed alone, so a run that starts at a seed repeats its faults.
std::vector<Trial> trials_for(std::uint64_t seed, const Method& whole) {
  static const std::vector<Method> parts = partial_methods();
  Random random(~seed);
  std::vector<Trial> trials;
  for (const double w : suboptimalities) {
    trials.push_back({whole, w});
    trials.push_back({whole, w, random.among(coarse_scales)});
  }
  const auto any_scale = [&] { return one_in(4, random) ? Scale{} : random.among(coarse_scales); };
  trials.push_back({published(), random.among(suboptimalities), any_scale()});
  trials.push_back({random.among(parts), random.among(suboptimalities), any_scale()});
  trials.push_back({random.among(parts), 1, any_scale()});
  trials.push_back({parts.back(), 1, any_scale()});
  return trials;
}

/// What is being solved, for when one of the library's assertions fails.
std::string running;

void report_abort(int /*signal*/) { std::fputs(running.c_str(), stderr); }

/// Ends with the seed in which the number of solves is reached. True if all was well.
bool soak(std::uint64_t first_seed, std::uint64_t wanted, const Method& whole) {
  std::signal(SIGABRT, report_abort);
  std::uint64_t seed = first_seed;
  std::uint64_t solves = 0;
  std::uint64_t unsolvable = 0;
  std::uint64_t wrong = 0;
  std::uint64_t undecided = 0;
  std::uint64_t stopped = 0;
  for (; solves < wanted; ++seed) {
    running = fmt::format("seed {}, the exhaustive search: aborted\n", seed);
    const Known known(seed);
    if (!known.optimum) ++unsolvable;
    for (const Trial& trial : trials_for(seed, whole)) {
      running = fmt::format("seed {}, {}: aborted\n", seed, describe(trial));
      const Verdict verdict = judge(known, trial);
      ++solves;
      if (verdict.fault.empty()) {
        if (!verdict.decided) ++stopped;
        continue;
      }
      ++(verdict.wrong ? wrong : undecided);
      fmt::print("{}\n", verdict.fault);
      std::fflush(stdout);
    }
  }
  fmt::print(
      "{} solves of {} problems from seed {} ({} without a solution): {} wrong, {} undecided by "
      "the default solver, {} of the other methods' stopped at their limit\n",
      solves, seed - first_seed, first_seed, unsolvable, wrong, undecided, stopped);
  return wrong + undecided == 0;
}

void print_problem(std::uint64_t seed, std::uint64_t factor) {
  constexpr std::uint64_t largest_factor = 1'000'000'000;
  if (factor < 1 || factor > largest_factor) {
    throw std::invalid_argument(fmt::format("FACTOR must be from 1 to {}", largest_factor));
  }
  const Scale scale{static_cast<Tick>(factor)};
  const Known known(seed);
  fmt::print("# Seed {}, times x {}. The optimum is {}.\n{}", seed, factor,
             known.optimum ? std::to_string(*known.optimum * scale.factor) : "none",
             problem_text(unfold(random_problem(seed, scale))));
}

int run(const std::vector<std::string_view>& arguments) {
  if (arguments.size() < 2 || arguments.size() > 3) {
    throw std::invalid_argument("it takes two or three arguments");
  }
  if (arguments[0] == "--print") {
    print_problem(number(arguments[1]), arguments.size() == 3 ? number(arguments[2]) : 1);
    return 0;
  }
  Method whole;
  if (arguments.size() == 3) whole.memory_limit = number(arguments[2]) * 1024;
  return soak(number(arguments[0]), number(arguments[1]), whole) ? 0 : 1;
}

}  // namespace
}  // namespace mamp::test

int main(int argc, char** argv) try {
  return mamp::test::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "mamp-soak: {}\n{}", error.what(), mamp::test::usage);
  return 2;
}
