// Finds the maps and primitives, and makes the robot and problem files of a sweep.
#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <string>
#include <vector>

#include "common/runner.hpp"
#include "paper/runs_file.hpp"

namespace mamp::bench {

/// The agent counts of a map: the paper's steps, up to our own ends.
inline std::vector<std::size_t> agent_counts(const PaperOptions& options, const std::string& map) {
  if (!options.agents.empty()) return options.agents;
  const std::size_t step = map == "arena" ? 2 : 5;
  const std::size_t last = map == "arena" ? 50 : 100;
  std::vector<std::size_t> counts;
  for (std::size_t count = step; count <= last; count += step) counts.push_back(count);
  return counts;
}

/// The files below a folder by their lower-case names; of namesakes, the first path in order.
inline std::map<std::string, fs::path> files_below(const fs::path& folder) {
  std::map<std::string, fs::path> files;
  if (!fs::is_directory(folder)) return files;
  const auto how = fs::directory_options::skip_permission_denied |
                   fs::directory_options::follow_directory_symlink;
  for (fs::recursive_directory_iterator at(folder, how), end; at != end; ++at) {
    if (at.depth() >= 16) at.disable_recursion_pending();  // links may form a loop
    std::string name = at->path().filename().string();
    for (char& letter : name) {
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    std::error_code unreadable;
    if (!at->is_regular_file(unreadable)) continue;
    fs::path& kept = files.try_emplace(name, at->path()).first->second;
    kept = std::min(kept, at->path());
  }
  return files;
}

class Inputs {
 public:
  /// Only looks: nothing is written before `write`.
  explicit Inputs(const PaperOptions& options)
      : options_(options), folder_(fs::path(options.out) / "inputs") {
    const std::map<std::string, fs::path> files = files_below(options.data);
    find_primitives(files);
    for (const std::string& map : options.maps) {
      const auto found = files.find(map + ".map");
      if (found != files.end()) {
        maps_[map] = found->second;
        digests_[map] = digest(read_text(found->second));
      } else {
        throw Error("", how_to_get(map));
      }
    }
  }

  [[nodiscard]] Conditions conditions() const {
    return {{"time_limit", fmt::format("{}", options_.time_limit)},
            {"threads", std::to_string(options_.threads)},
            {"memory_limit_mib", std::to_string(options_.memory_mib)},
            {"radius", fmt::format("{}", options_.radius)},
            {"cost_multipliers", options_.cost_multipliers ? "true" : "false"},
            {"primitives", primitives_.empty() ? "built-in" : "sbpl"},
            {"seed", drawn() ? std::to_string(options_.seed) : ""}};
  }

  /// A drawn instance follows from the seed and from both robots, whichever of them runs.
  [[nodiscard]] std::string digest_of(const Line& line, std::size_t instance) const {
    std::string parts = std::to_string(digests_.at(line.map));
    for (const auto& [robot, file] : primitives_) parts += fmt::format(" {}", digests_.at(robot));
    if (!drawn()) parts += read_text(problem(line.map, instance));
    return fmt::format("{:016x}", digest(parts));
  }

  void write(const Runner& runner) const {
    fs::create_directories(folder_);
    std::vector<std::string> robots;
    for (const char* name : {"unicycle", "pr2"}) {
      const std::string text = fmt::format(
          "primitives: {}\nradius: {}\nspeed: 1.0\nturn_rate: 0.7853981634\ncost_multipliers: {}\n",
          primitives_.empty() ? name : yaml_path(primitives_.at(name)), options_.radius,
          options_.cost_multipliers);
      robots.push_back(write_text(robot(name), text).string());
    }
    if (!drawn()) return;
    for (const auto& [map, file] : maps_) {
      const fs::path copy = write_text(folder_ / (map + ".map"), read_text(file));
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

  void find_primitives(const std::map<std::string, fs::path>& files) {
    const std::map<std::string, std::string> names{{"unicycle", "unicycle_noturninplace.mprim"},
                                                   {"pr2", "pr2_all_2.5cm_20turncost.mprim"}};
    for (const auto& [robot, name] : names) {
      if (!files.contains(name)) {
        fmt::print(stderr, "SBPL's {} is not under --data: using the built-in robots\n", name);
        primitives_.clear();
        return;
      }
      primitives_[robot] = files.at(name);
      digests_[robot] = digest(read_text(files.at(name)));
    }
  }

  [[nodiscard]] std::string how_to_get(const std::string& map) const {
    return fmt::format(
        "{}.map is {}.\nDownload the maps with `cmake --build BUILD --target mamp-maps` and pass "
        "`--data BUILD/data`,\nor unpack https://movingai.com/benchmarks/dao/dao-map.zip yourself",
        map,
        options_.data.empty() ? "needed, and no --data is given" : "not under " + options_.data);
  }

  const PaperOptions& options_;
  fs::path folder_;
  std::map<std::string, fs::path> maps_;
  std::map<std::string, fs::path> primitives_;  // empty for the built-in robots
  std::map<std::string, std::uint64_t> digests_;
};

}  // namespace mamp::bench
