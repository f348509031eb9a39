// Runs a program as a child process, and measures its time and peak memory.
#pragma once

#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

#include "common/files.hpp"

namespace mamp::bench {

using Command = std::vector<std::string>;

inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr double bytes_per_mib = 1024 * 1024;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A child that passes either is killed.
struct Limits {
  double seconds = unlimited;
  double mib = unlimited;
};

struct Process {
  enum class End { exited, signalled, out_of_time, out_of_memory };

  End end = End::exited;
  int code = 0;          ///< the exit code, or the signal
  std::string output{};  ///< standard output and error
  double seconds = 0;
  double peak_mib = 0;  ///< resident
};

[[noreturn]] inline void become(Command command, int output) {
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);  // a killed benchmark leaves no run behind
#endif
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  ::dup2(output, STDOUT_FILENO);
  ::dup2(output, STDERR_FILENO);
  ::execv(arguments[0], arguments.data());
  std::perror(arguments[0]);
  ::_exit(127);
}

/// 0 where the system has no /proc.
inline double resident_mib(pid_t child) {
  double pages = 0;
  double resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", child)) >> pages >> resident;
  return resident * static_cast<double>(::sysconf(_SC_PAGESIZE)) / bytes_per_mib;
}

/// Collects the child's output until it ends or passes a limit.
inline Process::End watch(pid_t child, int pipe, Limits limits, std::string& output) {
  const Stopwatch clock;
  std::array<char, 1 << 14> buffer{};
  while (clock.seconds() < limits.seconds) {
    pollfd readable{pipe, POLLIN, 0};
    const double wait = std::clamp(limits.seconds - clock.seconds(), 0.001, 0.1);
    if (::poll(&readable, 1, static_cast<int>(wait * 1000)) > 0) {
      const ssize_t count = ::read(pipe, buffer.data(), buffer.size());
      if (count <= 0) return Process::End::exited;
      output.append(buffer.data(), static_cast<std::size_t>(count));
    } else if (resident_mib(child) > limits.mib) {
      return Process::End::out_of_memory;
    }
  }
  return Process::End::out_of_time;
}

inline Process run_process(const Command& command, Limits limits = {}) {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) throw system_failure(command[0], "cannot start");
  const Descriptor from_child(ends[0]);
  Descriptor to_parent(ends[1]);
  const Stopwatch clock;
  const pid_t child = ::fork();
  if (child < 0) throw system_failure(command[0], "cannot start");
  if (child == 0) become(command, to_parent.number());
  to_parent.close();

  Process process;
  process.end = watch(child, from_child.number(), limits, process.output);
  if (process.end != Process::End::exited) ::kill(child, SIGKILL);
  int status = 0;
  rusage usage{};
  if (::wait4(child, &status, 0, &usage) < 0) throw system_failure(command[0], "cannot wait");
  process.seconds = clock.seconds();
  process.peak_mib = static_cast<double>(usage.ru_maxrss) / 1024;
#ifdef __APPLE__
  process.peak_mib /= 1024;  // bytes there, KiB elsewhere
#endif
  process.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  if (WIFSIGNALED(status) && process.end == Process::End::exited) {
    // A user or a scheduler asked for the end, which says nothing about the run.
    if (process.code == SIGINT || process.code == SIGTERM || process.code == SIGHUP) {
      throw Error(command[0], "interrupted");
    }
    process.end = Process::End::signalled;
  }
  return process;
}

/// Keeps this process and its children on one core. False where the system cannot.
inline bool keep_to_one_core() {
#ifdef __linux__
  const int core = ::sched_getcpu();
  if (core < 0) return false;
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(static_cast<std::size_t>(core), &cores);
  return ::sched_setaffinity(0, sizeof cores, &cores) == 0;
#else
  return false;
#endif
}

}  // namespace mamp::bench
