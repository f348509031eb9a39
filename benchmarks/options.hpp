// The command lines of the benchmark programs. Each parser exits after --help or bad usage.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace mamp::bench {

/// One solve: a problem file, or a map with a scenario.
struct Job {
  std::string problem{};
  std::string map{};
  std::string scenario{};
  std::string robot{};
  std::size_t agents = 0;  ///< 0 is all
  double w = 1.5;
  std::string solver = "auto";
  double time_limit = 60;
  bool improve = false;
  unsigned threads = 1;
  std::size_t memory_mib = 0;  ///< 0 is the library's default
  std::optional<double> proof_time{};
  std::vector<std::string> without{};  ///< parts of the default solver; see run/techniques.hpp
};

/// Seeded problem files `out/NAME-01.yaml` and on, valid for all of `robots`.
struct Draw {
  std::string map{};
  std::vector<std::string> robots{};
  std::string out{};
  std::size_t agents = 0;
  std::size_t instances = 0;
  std::uint64_t seed = 0;
};

/// For mamp-run, which does the job unless `draw.out` or `enlarged` is set.
struct RunOptions {
  Job job;
  Draw draw;
  std::string enlarged{};  ///< the file for the job's problem on a larger map
};

/// Of the paper's robots, in cells.
inline constexpr double default_radius = 0.4;

struct DataOptions {
  std::string folder{};  ///< empty: that of the downloaded maps
  bool stand_ins = false;

  [[nodiscard]] bool given() const { return !folder.empty() || stand_ins; }
};

struct PaperOptions {
  DataOptions data{};
  std::string out{};
  std::string problems{};
  std::vector<std::string> merge{};
  std::vector<std::string> maps{"arena", "den520d"};
  std::vector<std::string> robots{"unicycle", "pr2"};
  std::vector<std::string> solvers{"ecbs-ct", "auto"};
  std::vector<double> w{1, 1.2, 1.5, 2};
  std::vector<std::size_t> agents{};  ///< empty: each map's own range
  std::size_t instances = 25;
  double time_limit = 100;
  unsigned threads = 1;
  std::size_t memory_mib = 8192;
  std::uint64_t seed = 0;
  double radius = default_radius;
  bool cost_multipliers = false;
  double give_up_below = 0;
  std::size_t shard = 1;
  std::size_t shards = 1;
};

/// A row of mamp-scale: instances of one map, robot, number of agents and w.
struct Row {
  std::string map;
  std::string robot;
  std::size_t agents = 0;
  double w = 1.5;
  double time_limit = 60;
  std::size_t instances = 25;
  std::string solver = "auto";
  bool improve = false;
  bool enlarged = false;  ///< to ten times the map's area
};

struct ScaleOptions {
  std::string shared{};
  DataOptions data{};
  std::string out{};
  std::vector<std::string> sections{};
  bool sections_named = true;  ///< else they are all, and those that lack their files are skipped
  std::vector<Row> rows{};
  std::vector<std::string> parts{};  ///< for the ablation; none is all
  std::size_t instances = 0;         ///< at most this many a row; 0 is no cap
  double time_limit = 0;             ///< 0 is each row's own
  unsigned threads = 2;
  std::uint64_t seed = 0;  ///< of the drawn instances and the generated sites
  std::string sites{};     ///< if set, the sites are written here and nothing is run
};

struct PeersOptions {
  std::string shared{};
  std::map<std::string, std::string> programs{};  ///< by the name of the option; empty if not given
  std::string only{};
  std::size_t repeats = 5;
  double time_limit = 0;        ///< 0 is each suite's own
  std::string roadmaps{};       ///< the folder of Continuous-CBS's instances
  std::size_t tasks = 5;        ///< the first so many of each of those roadmaps
  double reservation_cell = 0;  ///< on those roadmaps; 0 is the library's default
};

struct ErrandsOptions {
  std::string instance{};
  std::string out{};
  std::size_t steps = 0;
  double step_time = 1;
  std::size_t horizon = 0;  ///< steps; 0 is by how crowded the map is
  std::uint64_t seed = 0;
};

ErrandsOptions parse_errands_options(int argc, char** argv);
RunOptions parse_run_options(int argc, char** argv);
PaperOptions parse_paper_options(int argc, char** argv);
ScaleOptions parse_scale_options(int argc, char** argv);
PeersOptions parse_peers_options(int argc, char** argv);

}  // namespace mamp::bench
