// What the sections of mamp-scale share: where the problems are, and how to run them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "common/runner.hpp"

namespace mamp::bench {

/// The measurements of one row.
struct Sample {
  std::vector<Measurement> runs{};

  /// A member of each run, where it is a number.
  template <class Member>
  [[nodiscard]] std::vector<double> each(Member member) const {
    std::vector<double> values;
    for (const Measurement& run : runs) {
      const auto value = static_cast<double>(std::invoke(member, run));
      if (!std::isnan(value)) values.push_back(value);
    }
    return values;
  }

  [[nodiscard]] std::string solved() const {
    const auto count = std::count_if(runs.begin(), runs.end(), std::mem_fn(&Measurement::solved));
    return share_of(static_cast<std::size_t>(count), runs.size());
  }

  [[nodiscard]] std::string planned() const {
    const auto count = std::count_if(runs.begin(), runs.end(), std::mem_fn(&Measurement::has_plan));
    return share_of(static_cast<std::size_t>(count), runs.size());
  }

  /// "timeout: 3, 17", by instance.
  [[nodiscard]] std::string unsolved() const {
    std::map<std::string, std::vector<std::size_t>> instances;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      if (!runs[i].solved()) instances[runs[i].status].push_back(i + 1);
    }
    std::vector<std::string> parts;
    parts.reserve(instances.size());
    for (const auto& [status, numbers] : instances) {
      parts.push_back(fmt::format("{}: {}", status, fmt::join(numbers, ", ")));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
  }
};

class Suite {
 public:
  Suite(ScaleOptions options, const fs::path& self) : options_(std::move(options)), runner_(self) {}

  [[nodiscard]] fs::path shared(const fs::path& path) const { return options_.shared / path; }
  [[nodiscard]] fs::path scratch() const { return scratch_.path(); }
  [[nodiscard]] std::size_t faults() const { return runner_.faults(); }
  [[nodiscard]] std::uint64_t seed() const { return options_.seed; }

  [[nodiscard]] std::size_t capped(std::size_t count) const {
    return options_.instances > 0 ? std::min(count, options_.instances) : count;
  }

  /// The problem files in a shared folder, by name. NAME.map.yaml is a map.
  [[nodiscard]] std::vector<fs::path> problems_in(const fs::path& folder) const {
    std::vector<fs::path> files;
    for (const auto& entry : fs::directory_iterator(shared(folder))) {
      const fs::path& file = entry.path();
      if (file.extension() == ".yaml" && file.stem().extension() != ".map") files.push_back(file);
    }
    std::sort(files.begin(), files.end());
    files.resize(capped(files.size()));
    return files;
  }

  [[nodiscard]] double limit(double own) const {
    return options_.time_limit > 0 ? options_.time_limit : own;
  }

  Measurement measure(Job job) {
    job.threads = options_.threads;
    job.time_limit = limit(job.time_limit);
    return runner_.measure(job);
  }

  /// `prepare` may swap each problem file for another.
  Sample measure(const Row& row, const std::function<fs::path(const fs::path&)>& prepare = {}) {
    Sample sample;
    for (std::size_t instance = 1; instance <= capped(row.instances); ++instance) {
      const fs::path problem = shared("problems/lattice") / instance_file(row.map, instance);
      sample.runs.push_back(
          measure(Job{.problem = (prepare ? prepare(problem) : problem).string(),
                      .robot = (shared("problems/robots") / (row.robot + ".yaml")).string(),
                      .agents = row.agents,
                      .w = row.w,
                      .solver = row.solver,
                      .time_limit = row.time_limit,
                      .improve = row.improve}));
    }
    fmt::print(stderr, "{} {}, {} agents, w {}: {} solved, median {} s\n", row.map, row.robot,
               row.agents, row.w, sample.solved(),
               rounded(median(sample.each(&Measurement::seconds))));
    return sample;
  }

 private:
  ScaleOptions options_;
  Runner runner_;
  Scratch scratch_;
};

}  // namespace mamp::bench
