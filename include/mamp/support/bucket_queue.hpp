// A queue for keys that only rise: a ring of buckets.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "mamp/model/time.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/min_heap.hpp"

namespace mamp::detail {

template <class Entry>
class BucketQueue {
 public:
  /// Keys less than about `width` apart may share a bucket, and then come out in any order.
  explicit BucketQueue(Tick width)
      : shift_(std::countr_zero(
            std::bit_floor(static_cast<std::uint64_t>(std::max<Tick>(width, 1))))) {}

  /// `key` is not below the last bucket popped.
  void push(Tick key, Entry entry) {
    const Tick bucket = key >> shift_;
    Buffer<Entry>& entries = slot(bucket);
    if (bucket - current_ < ring_size && !entries.empty()) [[likely]] {
      entries.push_back(entry);
    } else {
      open_bucket(bucket, entry);
    }
  }

  /// Replaces `entries` with the first bucket. False if no key below `end` is left.
  bool pop_bucket(Tick end, Buffer<Entry>& entries) {
    if (!advance() || current_ << shift_ >= end) return false;
    entries.clear();
    if (entries.bytes() > 0) spare_.push_back(std::move(entries));
    entries = std::exchange(slot(current_), {});
    return true;
  }

  /// The keys of the last bucket popped begin and end here.
  [[nodiscard]] Tick first_key() const { return current_ << shift_; }
  [[nodiscard]] Tick end_key() const { return (current_ + 1) << shift_; }

 private:
  static constexpr Tick ring_size = 512;

  struct Distant {
    Tick bucket;
    Entry entry;
    bool operator<(const Distant& other) const { return bucket < other.bucket; }
  };

  Buffer<Entry>& slot(Tick bucket) {
    return ring_[static_cast<std::size_t>(bucket & (ring_size - 1))];
  }

  void open_bucket(Tick bucket, Entry entry) {
    if (bucket - current_ >= ring_size) return beyond_.push({bucket, entry});
    if (!spare_.empty()) {  // reused while it is still in the cache
      slot(bucket) = std::move(spare_.back());
      spare_.pop_back();
    }
    slot(bucket).push_back(entry);
    last_ = std::max(last_, bucket);
  }

  bool advance() {
    while (current_ <= last_ && slot(current_).empty()) ++current_;
    if (current_ > last_) {
      if (beyond_.empty()) return false;
      current_ = beyond_.top().bucket;
    }
    for (; !beyond_.empty() && beyond_.top().bucket - current_ < ring_size; beyond_.pop()) {
      push(beyond_.top().bucket << shift_, beyond_.top().entry);
    }
    return true;
  }

  int shift_;
  Tick current_ = 0;
  Tick last_ = -1;  // no bucket after it holds anything
  std::array<Buffer<Entry>, ring_size> ring_;
  Buffer<Buffer<Entry>> spare_;
  MinHeap<Distant> beyond_;  // too far ahead for the ring
};

}  // namespace mamp::detail
