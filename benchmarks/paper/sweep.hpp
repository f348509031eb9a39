// Which runs a sweep has, and doing those that its runs.csv lacks.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "paper/inputs.hpp"
#include "paper/runs_file.hpp"

namespace mamp::bench {

/// By w first: the work depends most on it, and shards that take lines in turn get some of each.
inline std::vector<Line> lines_of(const PaperOptions& options) {
  std::vector<Line> lines;
  for (const double w : options.w) {
    for (const std::string& solver : options.solvers) {
      for (const std::string& map : options.maps) {
        for (const std::string& robot : options.robots) lines.push_back({map, robot, solver, w});
      }
    }
  }
  return lines;
}

/// This shard's runs, small counts first, so that a sweep cut short has begun every line. Giving
/// up depends on all instances of a line, so with it the shards take whole lines.
inline std::vector<RunKey> runs_of(const PaperOptions& options) {
  const std::vector<Line> lines = lines_of(options);
  std::vector<RunKey> keys;
  std::size_t dealt = 0;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (const std::size_t agents : agent_counts(options, lines[line].map)) {
      for (std::size_t instance = 1; instance <= options.instances; ++instance) {
        const std::size_t turn = options.give_up_below > 0 ? line : dealt++;
        if (turn % options.shards + 1 == options.shard) {
          keys.push_back({lines[line], agents, instance});
        }
      }
    }
  }
  std::stable_sort(keys.begin(), keys.end(),
                   [](const RunKey& a, const RunKey& b) { return a.agents < b.agents; });
  return keys;
}

inline std::string clock_time(double seconds) {
  const auto whole = std::llround(seconds);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

/// Reports on standard error: each run on a terminal, else now and then.
class Progress {
 public:
  Progress(const std::vector<RunKey>& keys, std::size_t total) : total_(total), left_(keys.size()) {
    for (const RunKey& key : keys) ++paces_[key.line].left;
  }

  void note(const RunKey& key, const Measurement& measured) {
    --left_;
    Pace& pace = paces_[key.line];
    --pace.left;
    // Runs grow with the agents, so the latest ones say most about those to come.
    const double seconds = measured.process_seconds;
    pace.seconds = pace.known && !measured.skipped() ? 0.9 * pace.seconds + 0.1 * seconds : seconds;
    pace.known = true;
    if (!terminal_ && left_ > 0 && clock_.seconds() < next_report_) return;
    next_report_ = clock_.seconds() + 30;
    fmt::print(stderr, "{}{} of {} runs, about {} remaining; {} {} {}, w {}, {} agents{}",
               terminal_ ? "\r\x1b[K" : "", total_ - left_, total_, clock_time(remaining()),
               key.line.map, key.line.robot, key.line.solver, key.line.w, key.agents,
               terminal_ && left_ > 0 ? "" : "\n");
  }

 private:
  struct Pace {
    std::size_t left = 0;
    double seconds = 0;
    bool known = false;
  };

  [[nodiscard]] double remaining() const {
    std::vector<double> known;
    for (const auto& [line, pace] : paces_) {
      if (pace.known) known.push_back(pace.seconds);
    }
    double seconds = 0;
    for (const auto& [line, pace] : paces_) {
      seconds += static_cast<double>(pace.left) * (pace.known ? pace.seconds : mean(known));
    }
    return seconds;
  }

  std::size_t total_;
  std::size_t left_;
  std::map<Line, Pace> paces_;
  bool terminal_ = ::isatty(STDERR_FILENO) != 0;
  Stopwatch clock_;
  double next_report_ = 0;
};

/// Whether the line's success rate at the count before this run's is below --give-up-below.
inline bool given_up(const PaperOptions& options, const Runs& runs, const RunKey& key) {
  const std::vector<std::size_t> counts = agent_counts(options, key.line.map);
  const auto count = std::find(counts.begin(), counts.end(), key.agents);
  if (options.give_up_below == 0 || count == counts.begin()) return false;
  double solved = 0;
  for (std::size_t instance = 1; instance <= options.instances; ++instance) {
    if (runs.rows().at({key.line, *(count - 1), instance}).measured.solved()) ++solved;
  }
  return solved / static_cast<double>(options.instances) < options.give_up_below;
}

inline void sweep(const PaperOptions& options, const Inputs& inputs, Runner& runner,
                  RunsFile& file) {
  Runs& runs = file.runs();
  for (const Line& line : lines_of(options)) {
    for (std::size_t instance = 1; instance <= options.instances; ++instance) {
      runs.admit({line, 0, instance}, inputs.digest_of(line, instance), inputs.conditions(),
                 file.path().string());
    }
  }
  std::vector<RunKey> keys = runs_of(options);
  const std::size_t total = keys.size();
  std::erase_if(keys, [&](const RunKey& key) {
    return runs.rows().contains(key) && !runs.rows().at(key).measured.skipped();
  });
  if (keys.size() < total) fmt::print(stderr, "resuming after {} runs\n", total - keys.size());
  if (keys.empty()) return;
  inputs.write(runner);
  file.save();
  Progress progress(keys, total);
  for (const RunKey& key : keys) {
    Run run{{}, inputs.digest_of(key.line, key.instance)};
    if (!given_up(options, runs, key)) run.measured = runner.measure(inputs.job(key));
    file.append(key, run);
    progress.note(key, run.measured);
  }
}

}  // namespace mamp::bench
