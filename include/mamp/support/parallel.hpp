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
#include <vector>

#include "mamp/model/budget.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

inline constexpr std::size_t most_threads = 1024;

/// Calls `job(number, thread)`, which must not throw. The calling thread is 0, and takes job 0.
inline void share_out(std::size_t jobs, unsigned threads, Budget& budget,
                      FunctionRef<void(std::size_t, std::size_t)> job) {
  std::atomic<std::size_t> next = 1;
  std::size_t finished = 0;
  std::mutex mutex;
  std::condition_variable one_finished;
  const auto help = [&](std::size_t thread) {
    for (std::size_t number = next++; number < jobs; number = next++) job(number, thread);
    const std::scoped_lock lock(mutex);
    ++finished;
    one_finished.notify_one();
  };
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>({threads, jobs, most_threads}) &&
           next < jobs) {
      helpers.emplace_back(help, helpers.size() + 1);
    }
  } catch (const std::exception&) {  // the threads that did start do the work
  }
  for (std::size_t number = 0; number < jobs; number = next++) job(number, 0);
  const auto all_finished = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, std::chrono::milliseconds(50),
                                 [&] { return finished == helpers.size(); });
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

}  // namespace mamp::detail
