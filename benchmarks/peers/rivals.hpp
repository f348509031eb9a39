// How to call each peer, and where it reports its cost.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "peers/convert.hpp"
#include "peers/race.hpp"

namespace mamp::bench {

struct Call {
  Command command;
  std::string marker;  ///< the text before the cost, which appears only with a plan
  fs::path log{};      ///< where the marker is, if not in the output
};

inline Lap run_peer(const Call& call, double limit) {
  if (!call.log.empty()) write_text(call.log, "");
  const Process process = run_process(call.command, {limit});
  if (process.end == Process::End::out_of_time) return {process.seconds, no_figure, "timeout"};
  if (process.end == Process::End::signalled) return {process.seconds, no_figure, "crashed"};
  if (process.code == 127) throw Error("cannot run a peer", process.output);
  const std::string text = call.log.empty() ? process.output : read_text(call.log);
  const std::size_t found = text.find(call.marker);
  double cost = 0;
  if (process.code == 0 && found != std::string::npos &&
      std::istringstream(text.substr(found + call.marker.size())) >> cost && cost > 0) {
    return {process.seconds, cost};
  }
  return {process.seconds, no_figure, "no plan"};
}

/// The variants of a peer for a job. Each has a later limit of its own than the one we enforce.
/// For cl-cbs, `job.scenario` is the instance in its own format.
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
  const std::string log = (scratch / "peer.log").string();
  if (peer == "lacam3") {
    return {{{program, "-m", job.map, "-i", job.scenario, "-N", agents, "-t", limit, "--no-all",
              "-l", "-o", log},
             "solved=1\nsoc=",
             log}};
  }
  if (peer == "cbs-mp") return {{{program, octile_task(job, scratch).string()}, ", flowtime: "}};
  return {{{program, "-i", job.scenario, "-o", log}, "Flowtime:"}};
}

}  // namespace mamp::bench
