// Makes the map, robot and problem files of a sweep.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/data.hpp"
#include "common/runner.hpp"
#include "paper/runs_file.hpp"

namespace mamp::bench {

/// The agent counts of a map: the paper's steps, up to our own ends.
inline std::vector<std::size_t> agent_counts(const PaperOptions& options, const std::string& map) {
  if (!options.agents.empty()) return options.agents;
  const bool arena = original_of(map) == "arena";
  const std::size_t step = arena ? 2 : 5;
  const std::size_t last = arena ? 50 : 100;
  std::vector<std::size_t> counts;
  for (std::size_t count = step; count <= last; count += step) counts.push_back(count);
  return counts;
}

class Inputs {
 public:
  /// Only looks: nothing is written before `write`. The maps have the names that `data` gives them.
  Inputs(const PaperOptions& options, const Data& data)
      : options_(options),
        data_(data),
        folder_(fs::path(options.out) / "inputs"),
        primitive_digests_(data.primitive_digests()) {
    for (const std::string& map : options.maps) {
      // Given problems name their own map, so no stand-in can take its place unasked.
      if (!drawn() && data.stand_ins() && !options.data.stand_ins) {
        throw data.missing(original_of(map));
      }
      map_digests_[map] = digest(data.map(map));
    }
  }

  [[nodiscard]] Conditions conditions() const {
    return {{"time_limit", fmt::format("{}", options_.time_limit)},
            {"threads", std::to_string(options_.threads)},
            {"memory_limit_mib", std::to_string(options_.memory_mib)},
            {"radius", fmt::format("{}", options_.radius)},
            {"cost_multipliers", options_.cost_multipliers ? "true" : "false"},
            {"primitives", data_.built_in_robots() ? "built-in" : "sbpl"},
            {"seed", drawn() ? std::to_string(options_.seed) : ""}};
  }

  /// A drawn instance follows from the seed and from both robots, whichever of them runs.
  [[nodiscard]] std::string digest_of(const Line& line, std::size_t instance) const {
    std::string parts = std::to_string(map_digests_.at(line.map));
    for (const std::uint64_t file : primitive_digests_) parts += fmt::format(" {}", file);
    if (!drawn()) parts += read_text(problem(line.map, instance));
    return fmt::format("{:016x}", digest(parts));
  }

  void write(const Runner& runner) const {
    fs::create_directories(folder_);
    const std::vector<std::string> robots =
        data_.write_robots(folder_, options_.radius, options_.cost_multipliers);
    if (!drawn()) return;
    for (const std::string& map : options_.maps) {
      const fs::path copy = write_text(folder_ / (map + ".map"), data_.map(map));
      runner.draw({copy.string(), robots, folder_.string(), agent_counts(options_, map).back(),
                   options_.instances, options_.seed});
    }
  }

  [[nodiscard]] Job job(const RunKey& key) const {
    return {.problem = problem(key.line.map, key.instance).string(),
            .robot = robot(key.line.robot).string(),
            .agents = key.agents,
            .w = key.line.w,
            .solver = key.line.solver,
            .time_limit = options_.time_limit,
            .threads = options_.threads,
            .memory_mib = options_.memory_mib};
  }

 private:
  [[nodiscard]] bool drawn() const { return options_.problems.empty(); }

  [[nodiscard]] fs::path robot(const std::string& name) const { return folder_ / (name + ".yaml"); }

  [[nodiscard]] fs::path problem(const std::string& map, std::size_t instance) const {
    return (drawn() ? folder_ : fs::path(options_.problems)) / instance_file(map, instance);
  }

  const PaperOptions& options_;
  const Data& data_;
  fs::path folder_;
  std::vector<std::uint64_t> primitive_digests_;
  std::map<std::string, std::uint64_t> map_digests_;
};

}  // namespace mamp::bench
