// Independent jobs on several threads, the calling one among them.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "mamp/model/budget.hpp"

namespace mamp::detail {

inline constexpr std::size_t most_threads = 1024;

/// The calling thread takes job 0. The first exception ends all jobs and is thrown again here.
inline void parallel_for(std::size_t jobs, unsigned threads, Budget& budget,
                         const std::function<void(std::size_t)>& job) {
  std::atomic<std::size_t> next = 1;
  std::exception_ptr failure;
  std::mutex mutex;
  const auto guarded = [&](const std::function<void()>& work) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
      next = jobs;
      budget.abandon(true);
    }
  };
  const auto work_from = [&](std::size_t first) {
    guarded([&] {
      for (std::size_t number = first; number < jobs; number = next++) job(number);
    });
  };
  std::size_t finished = 0;
  std::condition_variable one_finished;
  const auto help = [&] {
    work_from(next++);
    const std::scoped_lock lock(mutex);
    ++finished;
    one_finished.notify_one();
  };
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>({threads, jobs, most_threads}) &&
           next < jobs) {
      helpers.emplace_back(help);
    }
  } catch (const std::exception&) {  // the threads that did start do the work
  }
  work_from(0);
  const auto all_finished = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, std::chrono::milliseconds(50),
                                 [&] { return finished == helpers.size(); });
  };
  while (!all_finished()) guarded([&] { budget.report(); });
  for (std::thread& helper : helpers) helper.join();
  budget.abandon(false);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace mamp::detail
