// Makes several tries at once, each on an overlay of the same fleet. How many, and what each finds,
// does not depend on the threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>

#include "mamp/solvers/lns/path_table.hpp"
#include "mamp/solvers/lns/replanner.hpp"
#include "mamp/support/function_ref.hpp"
#include "mamp/support/parallel.hpp"
#include "mamp/support/random.hpp"

namespace mamp::detail {

struct Try {
  Buffer<NewPath> changes{};  ///< none if it failed
  Effort effort{};
  bool out_of_work = false;
  std::optional<Interrupted> limit{};
  std::exception_ptr failure{};  ///< any other exception, which a limit must not hide
};

/// How many tries to make at once. More keep more threads busy, and more often spoil each other.
class BatchSize {
 public:
  [[nodiscard]] std::size_t get() const {
    return mean_work_ < least_work ? 1 : static_cast<std::size_t>(size_);
  }

  void record(const Try& tried, bool spoilt) {
    if (get() > 1) {
      size_ = std::clamp(size_ + (spoilt_share - (spoilt ? 1 : 0)) * pliancy, least, most);
    }
    mean_work_ += (static_cast<double>(tried.effort.work) - mean_work_) / memory;
  }

 private:
  static constexpr double least_work = 400;  // quicker tries do not pay for starting a thread
  static constexpr double least = 4;
  static constexpr double most = 64;
  static constexpr double spoilt_share = 0.125;  // the aim
  static constexpr double pliancy = 0.5;
  static constexpr double memory = 8;  // in tries

  double size_ = least;
  double mean_work_ = 0;
};

class WorkerPool {
 public:
  /// Leaves the changes that it proposes on a Replanner's overlay.
  using Job = FunctionRef<void(std::size_t number, Replanner&)>;

  WorkerPool(Instance& instance, const PathTable& table, Budget& budget)
      : instance_(instance), table_(table), budget_(budget) {}

  /// Each job gets a seed from `random`, and is given up after `most_work`.
  Buffer<Try> run(std::size_t jobs, Random& random, std::uint64_t most_work, Job job) {
    Buffer<Try> tries(jobs);
    const std::uint64_t seed = random.below(~std::uint64_t{0});
    workers_.resize(std::max(workers_.size(), std::min<std::size_t>(jobs, instance_.threads)));
    // The earliest failure counts, so later jobs need not run.
    std::atomic<std::size_t> failed = jobs;
    share_out(jobs, instance_.threads, budget_, [&](std::size_t number, std::size_t thread) {
      if (number > failed) return;
      Try& tried = tries[number];
      try {
        Owned<Replanner>& worker = workers_[thread];
        if (!worker) worker = make_owned<Replanner>(instance_, table_, budget_);
        worker->begin(seed + number, most_work);
        try {
          job(number, *worker);
          tried.changes = worker->overlay().take();
        } catch (const OutOfWork&) {
          tried.out_of_work = true;
        }
        tried.effort = worker->end();
        return;
      } catch (const Interrupted& limit) {
        tried.limit = limit;
      } catch (...) {
        tried.failure = std::current_exception();
      }
      failed = number;
      workers_[thread].reset();
    });
    for (const Try& tried : tries) {
      if (tried.failure) std::rethrow_exception(tried.failure);
    }
    if (const auto limit = failed < jobs ? tries[failed].limit : std::nullopt) {
      throw Interrupted(*limit);
    }
    return tries;
  }

 private:
  Instance& instance_;
  const PathTable& table_;
  Budget& budget_;
  Buffer<Owned<Replanner>> workers_;  // by thread
};

}  // namespace mamp::detail
