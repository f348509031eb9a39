// Turns Ctrl-C into a stop request, and keeps the time limit while a problem loads.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

#include "mamp/model/result.hpp"
#include "mamp/model/stop.hpp"

namespace mamp::cli {

/// The solver polls its limits, but the file readers and the lattice builder cannot. Until
/// `loaded()`, a limit therefore calls `give_up` on the watchdog's thread, and ends the process
/// with the exit code that it returns.
class Watchdog {
 public:
  Watchdog(std::function<bool()> out_of_time, std::function<int(Status)> give_up)
      : out_of_time_(std::move(out_of_time)), give_up_(std::move(give_up)) {
    on_signal([](int) { signalled = true; });
    thread_ = std::thread([this] { watch(); });
  }

  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  ~Watchdog() {
    update([this] { done_ = true; });
    timer_.notify_one();
    thread_.join();
  }

  [[nodiscard]] StopSource stop_source() const { return stop_; }

  /// Runs `change` while `give_up` does not.
  template <class Change>
  void update(Change change) {
    const std::lock_guard lock(mutex_);
    change();
  }

  void loaded() {
    update([this] { give_up_ = nullptr; });
  }

 private:
  static void on_signal(void (*handler)(int)) {
    std::signal(SIGINT, handler);
    std::signal(SIGTERM, handler);
  }

  void watch() {
    // The first look comes after one period too, in which small files load whatever the limit.
    constexpr std::chrono::milliseconds period{20};
    // Signals may come in pairs. Only one that comes later ends the process as it would any other.
    int periods_of_patience = 100;
    std::unique_lock lock(mutex_);
    while (!timer_.wait_for(lock, period, [this] { return done_; })) {
      if (signalled) stop_.request_stop();
      if (signalled && --periods_of_patience == 0) on_signal(SIG_DFL);
      if (give_up_ && (stop_.stop_requested() || out_of_time_())) {
        std::_Exit(give_up_(stop_.stop_requested() ? Status::cancelled : Status::timeout));
      }
    }
  }

  static inline std::atomic<bool> signalled = false;

  std::function<bool()> out_of_time_;
  std::function<int(Status)> give_up_;
  StopSource stop_;
  std::mutex mutex_;
  std::condition_variable timer_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace mamp::cli
