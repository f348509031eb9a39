// Questions about a whole range. Those of <algorithm> are some ten functions for each use, which
// every user's build must compile, and those of std::ranges more.
#pragma once

#include <algorithm>

namespace mamp::detail {

template <class Range, class Test>
bool any_in(const Range& range, Test test) {
  for (const auto& value : range) {  // NOLINT(readability-use-anyofallof)
    if (test(value)) return true;
  }
  return false;
}

template <class Range, class Test>
bool all_in(const Range& range, Test test) {
  for (const auto& value : range) {  // NOLINT(readability-use-anyofallof)
    if (!test(value)) return false;
  }
  return true;
}

template <class Range, class Value>
bool is_in(const Range& range, const Value& wanted) {
  return any_in(range, [&](const auto& value) { return value == wanted; });
}

template <class Range, class Value>
bool is_in_sorted(const Range& range, const Value& wanted) {
  return std::binary_search(range.data(), range.data() + range.size(), wanted);
}

}  // namespace mamp::detail
