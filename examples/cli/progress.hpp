// What the tool says about a search that is not finished: as it runs, and if a limit ends it.
#pragma once

#include <fmt/format.h>

#include <string>

#include "mamp/model/result.hpp"
#include "mamp/model/settings.hpp"

namespace mamp::cli {

inline std::string progress_text(const Progress& progress, const Settings& settings) {
  if (!progress.cost) return fmt::format("no plan yet  lower bound {}", progress.lower_bound);
  const Outcome so_far{.cost = *progress.cost, .lower_bound = progress.lower_bound};
  std::string text = fmt::format("cost {}  lower bound {}", so_far.cost, so_far.lower_bound);
  if (so_far.ratio() > settings.suboptimality) {
    return text + fmt::format("  plan found, proving w = {}", settings.suboptimality);
  }
  return settings.improve ? text + "  improving" : text;
}

/// For a `feasible` outcome.
inline std::string unproven_warning(const Outcome& outcome, const Settings& settings) {
  std::string text = fmt::format("{}; the cost is proven within {:.4f} times the optimum, not {}",
                                 outcome.reason, outcome.ratio(), settings.suboptimality);
  if (outcome.reason.find("proof time") != std::string::npos) {
    return text + "; a longer --proof-time may prove it";
  }
  if (outcome.reason.find("time limit") != std::string::npos) {
    return text + "; --proof-time shortens the proof, to get the plan sooner";
  }
  return text;
}

}  // namespace mamp::cli
