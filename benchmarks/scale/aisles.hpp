// Tight places: how often and how soon there is a plan, and what improving it gains.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scale/sites/kinds.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

/// Writes every generated site into `folder`.
inline void write_sites(std::uint64_t seed, const fs::path& folder) {
  fs::create_directories(folder);
  for (const SiteKind& kind : site_kinds) {
    for (std::size_t number = 0; number < sites_of_a_kind; ++number) {
      show(write_site(kind, number, seed, folder).string() + "\n");
    }
  }
}

/// Returns the number of sites that were called infeasible, which none is.
inline std::size_t show_generated_sites(Suite& suite) {
  constexpr double limit = 2;
  Table table({"kind", "with a plan", "median s", "slowest s", "without a plan"});
  const auto add = [&](std::string_view name, const Sample& sample, const std::string& missed) {
    const std::vector<double> seconds = sample.each(&Measurement::seconds);
    table.add(name, sample.planned(), rounded(median(seconds)), rounded(largest(seconds)), missed);
  };
  Sample all;
  std::size_t wrong = 0;
  for (const SiteKind& kind : site_kinds) {
    Sample sample;
    std::vector<std::string> missed;
    for (std::size_t number = 0; number < suite.capped(sites_of_a_kind); ++number) {
      const fs::path file = write_site(kind, number, suite.seed(), suite.inputs());
      const Measurement run =
          suite.measure(Job{.problem = file.string(), .time_limit = limit, .proof_time = 0});
      sample.runs.push_back(run);
      all.runs.push_back(run);
      if (run.status == "infeasible") ++wrong;
      if (run.has_plan()) continue;
      missed.push_back(file.stem().string().substr(kind.name.size() + 1) +
                       (run.status == "timeout" ? "" : " (" + run.status + ")"));
    }
    fmt::print(stderr, "{}: {} with a plan\n", kind.name, sample.planned());
    add(kind.name, sample, fmt::format("{}", fmt::join(missed, ", ")));
  }
  add("all", all, "");
  suite.show(fmt::format("Generated sites of seed {}, to the first plan within {} s.\n\n{}",
                         suite.seed(), suite.limit(limit), table.markdown()));
  return wrong;
}

/// Likewise for the shared problems.
inline std::size_t show_shared_aisles(Suite& suite) {
  if (!suite.has_shared()) {
    suite.show("Skipped: improving the plans of problems/aisles needs --shared.\n\n");
    return 0;
  }
  constexpr double limit = 10;
  constexpr double improving = 5;
  Table table({"problem", "first plan s", "first cost", "improved cost", "gain", "cost / bound"});
  std::size_t wrong = 0;
  for (const fs::path& file : suite.problems_in("problems/aisles")) {
    Job job{.problem = file.string(), .time_limit = limit, .proof_time = 0};
    const Measurement first = suite.measure(job);
    if (!first.has_plan()) {
      if (first.status == "infeasible") ++wrong;
      table.add(file.stem().string(), first.status, "-", "-", "-", "-");
      continue;
    }
    job.improve = true;
    job.proof_time = improving;
    job.time_limit += improving;
    const Measurement later = suite.measure(job);
    const double kept = static_cast<double>(later.cost) / static_cast<double>(first.cost);
    table.add(file.stem().string(), rounded(first.seconds), first.cost,
              later.has_plan() ? std::to_string(later.cost) : later.status,
              later.has_plan() ? fixed(100 * (1 - kept), 1) + " %" : "-", fixed(later.ratio(), 3));
  }
  suite.show(
      fmt::format("The first plan within {} s, and the plan after {} s more of `--improve`.\n\n{}",
                  suite.limit(limit), improving, table.markdown()));
  return wrong;
}

}  // namespace mamp::bench
