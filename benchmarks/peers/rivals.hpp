// How to call each peer, and where it reports its cost.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "peers/ccbs_instance.hpp"
#include "peers/convert.hpp"
#include "peers/race.hpp"

namespace mamp::bench {

struct Call {
  Command command;
  std::string marker;  ///< the text before the cost, which appears only with a plan
  fs::path log{};      ///< where the marker is, if not in the output
  /// The text before the peer's own milliseconds. If set, those are what the limit applies to.
  std::string clock{};
};

inline double figure_after(const std::string& marker, const std::string& text) {
  const std::size_t found = marker.empty() ? std::string::npos : text.find(marker);
  double figure = 0;
  const bool read = found != std::string::npos &&
                    std::istringstream(text.substr(found + marker.size())) >> figure;
  return read ? figure : no_figure;
}

inline Lap run_peer(const Call& call, double limit) {
  if (!call.log.empty()) write_text(call.log, "");
  const Process process =
      run_process(call.command, {call.clock.empty() ? limit : with_grace(limit)});
  if (process.end == Process::End::out_of_time) return {process.seconds, no_figure, "timeout"};
  if (process.end == Process::End::signalled) return {process.seconds, no_figure, "crashed"};
  if (process.code == 127) throw Error("cannot run a peer", process.output);
  const std::string text = call.log.empty() ? process.output : read_text(call.log);
  const double own_seconds = figure_after(call.clock, text) / 1000;
  if (own_seconds > limit) return {process.seconds, no_figure, "timeout"};
  const double cost = figure_after(call.marker, text);
  if (process.code == 0 && cost > 0) return {process.seconds, cost, "", own_seconds};
  return {process.seconds, no_figure, "no plan"};
}

/// The variants of a peer for a job. Each has a later limit of its own than the one we enforce.
/// For cl-cbs, `job.scenario` is the instance in its own format; for ccbs, `job.map` is too.
inline std::vector<Call> calls_for(const std::string& peer, const std::string& program,
                                   const Job& job, const fs::path& scratch) {
  const std::string agents = std::to_string(job.agents);
  const std::string limit = fixed(std::ceil(job.time_limit) + 1, 0);
  const Command usual{program, "-m", job.map, "-a", job.scenario, "-k", agents, "-t", limit};
  if (peer == "cbsh2") return {{usual, "Optimal,"}};
  if (peer == "lns2") return {{usual, "initial solution cost = "}};
  if (peer == "eecbs") {
    std::vector<Call> variants;
    for (const char* low_level : {"--sipp=1", "--sipp=0"}) {
      Command command = usual;
      command.insert(command.end(), {fmt::format("--suboptimality={}", job.w), low_level});
      variants.push_back({command, "Succeed,"});
    }
    return variants;
  }
  if (peer == "ccbs") {
    const std::string task = ccbs_task(job, scratch).string();
    const auto variant = [&](bool cardinal) {
      return Call{{program, job.map, task, ccbs_config(job, cardinal, scratch).string()},
                  "Flowtime: "};
    };
    return {variant(true), variant(false)};
  }
  const std::string log = (scratch / "peer.log").string();
  if (peer == "lacam3") {
    // Its quickest way to a first plan. --no-all would turn off the swap rule too.
    Command command{program, "-m", job.map, "-i", job.scenario, "-N", agents, "-t", limit};
    command.insert(command.end(), {"--no-star", "--no-refiner", "--no-scatter", "--no-multi-thread",
                                   "--pibt-num", "1", "-l", "-o", log});
    return {{command, "solved=1\nsoc=", log, "\ncomp_time="}};
  }
  if (peer == "cbs-mp") return {{{program, octile_task(job, scratch).string()}, ", flowtime: "}};
  return {{{program, "-i", job.scenario, "-o", log}, "Flowtime:"}};
}

}  // namespace mamp::bench
