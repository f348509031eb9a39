// Independent jobs on several threads, the calling one among them.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <future>
#include <mutex>
#include <system_error>
#include <vector>

#include "mamp/model/budget.hpp"

namespace mamp::detail {

/// The calling thread takes job 0. The first exception ends all jobs and is thrown again here.
inline void parallel_for(std::size_t jobs, unsigned threads, Budget& budget,
                         const std::function<void(std::size_t)>& job) {
  std::atomic<std::size_t> next = 1;
  std::exception_ptr failure;
  std::mutex failing;
  const auto guarded = [&](const std::function<void()>& work) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(failing);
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
  std::vector<std::future<void>> helpers;
  helpers.reserve(std::min<std::size_t>(threads, jobs));
  while (helpers.size() + 1 < std::min<std::size_t>(threads, jobs)) {
    try {
      helpers.push_back(std::async(std::launch::async, [&] { work_from(next++); }));
    } catch (const std::system_error&) {
      break;  // the threads that did start do the work
    }
  }
  work_from(0);
  for (const std::future<void>& helper : helpers) {
    while (helper.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      guarded([&] { budget.report(); });
    }
  }
  budget.abandon(false);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace mamp::detail
