// The limits of one solve, which every long loop polls.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <thread>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "mamp/model/result.hpp"
#include "mamp/model/settings.hpp"

namespace mamp::detail {

/// Unwinds a search that has met a limit. It never leaves the library.
struct Interrupted {
  Status status;
};

/// Runs `work`, and returns its status or that of the limit which ended it.
template <class Work>
Status until_limit(Work work) {
  try {
    return work();
  } catch (const Interrupted& interrupted) {
    return interrupted.status;
  } catch (const std::bad_alloc&) {
    return Status::memory_limit;
  }
}

inline const char* explain(Status limit) {
  if (limit == Status::timeout) return "the time limit was reached";
  if (limit == Status::cancelled) return "a stop was requested";
  return limit == Status::memory_limit ? "the memory limit was reached" : "";
}

inline std::size_t default_memory_limit() {
#ifdef _SC_PHYS_PAGES
  const long pages = sysconf(_SC_PHYS_PAGES);
  const long page_size = sysconf(_SC_PAGESIZE);
  if (pages > 0 && page_size > 0) {
    return static_cast<std::size_t>(pages) / 4 * 3 * static_cast<std::size_t>(page_size);
  }
#endif
  return std::numeric_limits<std::size_t>::max();
}

inline unsigned allowed_threads(const Settings& settings) {
  return settings.threads > 0 ? settings.threads
                              : std::max(std::thread::hardware_concurrency(), 1U);
}

/// Shared by all threads of a solve.
class Budget {
 public:
  explicit Budget(const Settings& settings)
      : settings_(settings),
        memory_limit_(settings.memory_limit > 0 ? settings.memory_limit : default_memory_limit()),
        spare_threads_(std::int64_t{allowed_threads(settings)} - 1) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  /// Throws Interrupted at a limit.
  [[gnu::noinline]] void check() {
    if (abandoned_ || settings_.stop.stop_requested()) throw Interrupted{Status::cancelled};
    if (seconds() >= deadline_) throw Interrupted{Status::timeout};
    report();
  }

  /// A plan exists, so the proof time runs from now, unless it does already.
  void start_proof_time() {
    deadline_ = std::min(deadline_.load(), seconds() + settings_.proof_time.count());
  }

  /// Why the solve ended with this status.
  [[nodiscard]] const char* reason(Status limit) const {
    const bool early = limit == Status::timeout && deadline_ < settings_.time_limit.count();
    return early ? "the proof time ran out" : explain(limit);
  }

  /// Reports progress, if this is the solving thread and a report is due.
  void report() {
    if (!settings_.on_progress || std::this_thread::get_id() != owner_) return;
    progress_.seconds = seconds();
    if (progress_.seconds < next_report_) return;
    next_report_ = std::numeric_limits<double>::infinity();  // stays so if the callback throws
    settings_.on_progress(progress_);
    next_report_ = progress_.seconds + report_period;
  }

  /// Whether one more thread may work. If so, it must `release_thread` when it is done.
  bool claim_thread() {
    std::int64_t spare = spare_threads_;
    while (spare > 0 && !spare_threads_.compare_exchange_weak(spare, spare - 1)) {
    }
    return spare > 0;
  }

  void release_thread() { ++spare_threads_; }

  /// Makes `check` throw on all threads, or no longer: for work whose result is not needed.
  void abandon(bool abandoned) { abandoned_ = abandoned; }

  /// What the next report says. For the solving thread only.
  Progress& progress() { return progress_; }

  /// Counts memory that is about to be allocated, or throws Interrupted.
  [[gnu::noinline]] void charge(std::size_t bytes) {
    const std::size_t total = memory_.fetch_add(bytes) + bytes;
    if (total > memory_limit_) {
      memory_ -= bytes;
      throw Interrupted{Status::memory_limit};
    }
    std::size_t peak = peak_;
    while (total > peak && !peak_.compare_exchange_weak(peak, total)) {
    }
  }

  void refund(std::size_t bytes) { memory_ -= bytes; }

  [[nodiscard]] std::size_t memory_limit() const { return memory_limit_; }
  [[nodiscard]] std::size_t peak_memory() const { return peak_; }

 private:
  static constexpr double report_period = 0.1;

  const Settings& settings_;
  std::size_t memory_limit_;
  std::atomic<std::int64_t> spare_threads_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<double> deadline_ = settings_.time_limit.count();  // seconds
  std::thread::id owner_ = std::this_thread::get_id();
  double next_report_ = 0;
  Progress progress_;
  std::atomic<bool> abandoned_ = false;
  std::atomic<std::size_t> memory_ = 0;
  std::atomic<std::size_t> peak_ = 0;
};

/// Checks the limits now and then, for loops whose turns are too quick to read the clock in each.
class Poll {
 public:
  explicit Poll(Budget& budget) : budget_(budget) {}

  void operator()(std::size_t turns = 1) {
    turns_ += turns;
    if (turns_ < period) return;
    turns_ = 0;
    budget_.check();
  }

 private:
  static constexpr std::size_t period = 4096;

  Budget& budget_;
  std::size_t turns_ = 0;
};

/// One object's share of the memory, given back when it dies. Any thread may `add` to it.
class Charge {
 public:
  explicit Charge(Budget& budget) : budget_(budget) {}
  Charge(const Charge&) = delete;
  Charge& operator=(const Charge&) = delete;
  ~Charge() { budget_.refund(bytes_); }

  void add(std::size_t bytes) {
    budget_.charge(bytes);
    bytes_ += bytes;
  }

  /// For storage that is reused, and so never shrinks.
  void raise_to(std::size_t bytes) {
    if (bytes > bytes_) add(bytes - bytes_);
  }

 private:
  Budget& budget_;
  std::atomic<std::size_t> bytes_ = 0;
};

}  // namespace mamp::detail
