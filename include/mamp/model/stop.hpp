// Ending a solve from another thread. These are std::stop_source and std::stop_token, or where the
// standard library lacks them, as libc++ 19 does, stand-ins with the members below.
#pragma once

#include <version>

#ifdef __cpp_lib_jthread

#include <stop_token>

namespace mamp {

using StopSource = std::stop_source;
using StopToken = std::stop_token;

}  // namespace mamp

#else

#include <atomic>
#include <memory>

namespace mamp {

class StopToken {
 public:
  [[nodiscard]] bool stop_requested() const { return requested_ && *requested_; }

 private:
  friend class StopSource;

  std::shared_ptr<std::atomic<bool>> requested_;
};

class StopSource {
 public:
  StopSource() { token_.requested_ = std::make_shared<std::atomic<bool>>(false); }

  [[nodiscard]] StopToken get_token() const { return token_; }
  [[nodiscard]] bool stop_requested() const { return token_.stop_requested(); }

  /// Whether this is the first request.
  bool request_stop() { return token_.requested_ && !token_.requested_->exchange(true); }

 private:
  StopToken token_;
};

}  // namespace mamp

#endif
