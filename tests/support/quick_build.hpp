// Debug and sanitizer builds are tens of times slower, so property tests try fewer seeds in them.
#pragma once

#ifdef __has_feature
#if __has_feature(thread_sanitizer)
#define MAMP_THREAD_SANITIZER
#endif
#endif

namespace mamp::test {

#if defined(__OPTIMIZE__) && !defined(__SANITIZE_THREAD__) && !defined(MAMP_THREAD_SANITIZER)
inline constexpr bool is_quick_build = true;
#else
inline constexpr bool is_quick_build = false;
#endif

}  // namespace mamp::test
