// A queue for keys that only rise: a ring of buckets, each first in, first out.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

#include "mamp/model/time.hpp"

namespace mamp::detail {

template <class Entry>
class BucketQueue {
 public:
  /// Keys less than about `width` apart may share a bucket, and then come out in any order.
  explicit BucketQueue(Tick width)
      : shift_(std::countr_zero(
            std::bit_floor(static_cast<std::uint64_t>(std::max<Tick>(width, 1))))) {}

  /// `key` is at least that of the entry being visited.
  void push(Tick key, Entry entry) {
    const Tick bucket = key >> shift_;
    if (bucket - current_ >= ring_size) [[unlikely]] {
      beyond_.push({bucket, entry});
      return;
    }
    std::vector<Entry>& entries = slot(bucket);
    if (entries.capacity() == 0 && !spare_.empty()) [[unlikely]] {
      entries = std::move(spare_.back());
      spare_.pop_back();
    }
    entries.push_back(entry);
    last_ = std::max(last_, bucket);
  }

  /// Empties the first bucket, which `visit` may add to. False if no key below `end` is left.
  template <class Visit>
  bool drain_bucket(Tick end, Visit visit) {
    if (!advance() || current_ << shift_ >= end) return false;
    std::vector<Entry>& entries = slot(current_);
    for (std::size_t i = 0; i < entries.size(); ++i) visit(Entry{entries[i]});
    entries.clear();
    spare_.push_back(std::exchange(entries, {}));  // still in the cache when it is next needed
    return true;
  }

 private:
  static constexpr Tick ring_size = 512;

  struct Distant {
    Tick bucket;
    Entry entry;
    bool operator<(const Distant& other) const { return bucket > other.bucket; }
  };

  std::vector<Entry>& slot(Tick bucket) {
    return ring_[static_cast<std::size_t>(bucket & (ring_size - 1))];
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
  std::array<std::vector<Entry>, ring_size> ring_;
  std::vector<std::vector<Entry>> spare_;
  std::priority_queue<Distant> beyond_;  // too far ahead for the ring
};

}  // namespace mamp::detail
