// Independent jobs on several threads, the calling one among them.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>

#include "mamp/model/budget.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

inline constexpr std::size_t most_threads = 1024;

/// Calls `job(number, thread)`, which must not throw. The calling thread is 0, and takes job 0.
/// Jobs may share out jobs of their own: all together keep to the threads that the budget allows.
inline void share_out(std::size_t jobs, unsigned threads, Budget& budget,
                      FunctionRef<void(std::size_t, std::size_t)> job) {
  std::atomic<std::size_t> next = 1;
  std::size_t working = 1;  // the last to finish hands its claim on a thread back to the caller
  std::mutex mutex;
  std::condition_variable one_finished;
  const auto finish = [&] {
    const std::scoped_lock lock(mutex);
    if (--working > 0) budget.release_thread();
    one_finished.notify_one();
  };
  const auto help = [&](std::size_t thread) {
    for (std::size_t number = next++; number < jobs; number = next++) job(number, thread);
    finish();
  };
  Buffer<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>({threads, jobs, most_threads}) &&
           next < jobs && budget.claim_thread()) {
      const std::scoped_lock lock(mutex);
      ++working;
      helpers.reserve(helpers.size() + 1);
      helpers.push_back(std::thread([&help, thread = helpers.size() + 1] { help(thread); }));
    }
  } catch (const std::exception&) {  // the threads that did start do the work
    finish();
  }
  for (std::size_t number = 0; number < jobs; number = next++) job(number, 0);
  finish();
  const auto all_finished = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, std::chrono::milliseconds(50), [&] { return working == 0; });
  };
  std::exception_ptr failure;
  while (!failure && !all_finished()) {
    try {
      budget.report();
    } catch (...) {
      failure = std::current_exception();
      budget.abandon(true);
    }
  }
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

/// The same for jobs that may throw: the first exception ends all jobs and is thrown again here.
inline void parallel_for(std::size_t jobs, unsigned threads, Budget& budget,
                         FunctionRef<void(std::size_t)> job) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  share_out(jobs, threads, budget, [&](std::size_t number, std::size_t /*thread*/) {
    try {
      if (!failed) job(number);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
      budget.abandon(true);
    }
  });
  budget.abandon(false);
  if (failure) std::rethrow_exception(failure);
}

/// Does `work` on this thread and, as `parallel_for` does, the jobs on the others meanwhile.
inline void with_side_jobs(FunctionRef<void()> work, std::size_t jobs, unsigned threads,
                           Budget& budget, FunctionRef<void(std::size_t)> job) {
  parallel_for(1 + jobs, threads, budget,
               [&](std::size_t number) { number == 0 ? work() : job(number - 1); });
}

}  // namespace mamp::detail
