// Who works when in the default solver. Work comes in slices, each shared out by this table.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace mamp::detail {

/// The searches, in the order in which they take their turns on a thread.
enum class Part : std::uint8_t { lns, meta_agents, ecbs, rule_based, polish, cbs };
inline constexpr std::array all_parts{Part::lns,        Part::meta_agents, Part::ecbs,
                                      Part::rule_based, Part::polish,      Part::cbs};

/// Where the solve stands. The first that applies counts.
enum class Stage : std::uint8_t {
  pushing,    ///< no plan, the LNS needs help, and the rule-based search promises a plan
  stuck,      ///< no plan, the LNS needs help, and the rule-based search has failed for a while
  polishing,  ///< rule-based plans have kept winning
  usual
};

struct Share {
  std::size_t thread = 0;
  /// In sixteenths of a slice, while the LNS makes progress and while it is stalled.
  std::uint64_t going = 0;
  std::uint64_t stalled = 0;
};

/// As a share: enough for a whole attempt, whatever the slice.
inline constexpr std::uint64_t one_try = ~std::uint64_t{0};

// clang-format off
inline constexpr std::array<std::array<Share, all_parts.size()>, 4> share_table{{
    // LNS        meta-agents  ECBS-CT     rule-based             polish     CBS
    {{{},          {1, 2, 16}, {},         {0, one_try, one_try}, {},        {}}},           // pushing
    {{{1, 16, 16}, {1, 2, 16}, {1, 0, 2},  {0, 16, 16},           {},        {1, 2, 2}}},    // stuck
    {{{0, 16, 16}, {0, 0, 16}, {0, 0, 2},  {1, 8, 8},             {1, 8, 8}, {1, 2, 2}}},    // polishing
    {{{0, 16, 16}, {0, 0, 16}, {0, 0, 16}, {0, 1, 1},             {0, 1, 1}, {1, 16, 16}}},  // usual
}};
// clang-format on

}  // namespace mamp::detail
