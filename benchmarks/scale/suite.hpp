// What the sections of mamp-scale share: where the problems are, how to run them, and where
// the tables go.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/runner.hpp"
#include "scale/drawn_problems.hpp"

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
  /// The lattice instances are drawn, unless a shared folder is all that the options name.
  Suite(ScaleOptions options, const fs::path& self)
      : options_(std::move(options)),
        runner_(self),
        inputs_(options_.out.empty() ? scratch_.path() : fs::path(options_.out) / "inputs") {
    if (has_shared() && !options_.data.given()) return;
    drawn_.emplace(Data(options_.data, runner_.downloads()), inputs_, options_.seed);
  }

  /// Checks the rows that are to run, and only then writes anything.
  void begin(const std::vector<Row>& rows) {
    if (drawn_ && !rows.empty()) {
      for (const Row& row : rows) drawn_->check(row);
      drawn_->data().explain();
    }
    fs::create_directories(inputs_);
    show(fmt::format("Threads: {}. Times include reading the files and set-up.\n\n",
                     options_.threads));
  }

  /// Prints at once, and keeps all that was printed in the output folder.
  void show(const std::string& text) {
    bench::show(text);
    shown_ += text;
    if (!options_.out.empty()) write_text(fs::path(options_.out) / "tables.md", shown_);
  }

  /// Goes above each table of rows.
  [[nodiscard]] std::string caption() const { return drawn_ ? drawn_->caption() : ""; }

  [[nodiscard]] std::string name_of(const std::string& map) const {
    return drawn_ ? drawn_->data().name_of(map) : map;
  }

  [[nodiscard]] bool has_shared() const { return !options_.shared.empty(); }
  [[nodiscard]] fs::path shared(const fs::path& path) const { return options_.shared / path; }
  [[nodiscard]] const fs::path& inputs() const { return inputs_; }
  [[nodiscard]] std::size_t faults() const { return runner_.faults(); }
  [[nodiscard]] const std::vector<std::string>& parts() const { return options_.parts; }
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

  std::vector<Job> jobs(Row row) {
    row.instances = capped(row.instances);
    const fs::path problems = drawn_ ? drawn_->draw(row, runner_) : shared("problems/lattice");
    const fs::path robots = drawn_ ? problems : shared("problems/robots");
    std::vector<Job> all;
    for (std::size_t instance = 1; instance <= row.instances; ++instance) {
      Job job{.problem = (problems / instance_file(name_of(row.map), instance)).string(),
              .robot = (robots / (row.robot + ".yaml")).string(),
              .agents = row.agents,
              .w = row.w,
              .solver = row.solver,
              .time_limit = row.time_limit,
              .improve = row.improve};
      if (row.enlarged) job.problem = enlarged(job).string();
      all.push_back(job);
    }
    return all;
  }

  Sample measure(const Row& row) {
    Sample sample;
    for (const Job& job : jobs(row)) sample.runs.push_back(measure(job));
    fmt::print(stderr, "{} {}, {} agents, w {}: {} solved, median {} s\n", name_of(row.map),
               row.robot, row.agents, row.w, sample.solved(),
               rounded(median(sample.each(&Measurement::seconds))));
    return sample;
  }

 private:
  [[nodiscard]] fs::path enlarged(const Job& job) const {
    fs::path file = inputs_ / "large" / fs::path(job.problem).filename();
    fs::create_directories(file.parent_path());
    runner_.enlarge(job, file);
    return file;
  }

  ScaleOptions options_;
  Runner runner_;
  Scratch scratch_;
  fs::path inputs_;
  std::optional<DrawnProblems> drawn_;
  std::string shown_;
};

}  // namespace mamp::bench
