// A plan's poses at a fixed period, as CSV (RFC 4180).
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "mamp/io/limits.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

inline constexpr std::string_view csv_header = "agent,seconds,x,y,angle";

/// A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes
/// first. Some also split at semicolons and tabs.
MAMP_DECL std::string csv_field(std::string text);

}  // namespace mamp::detail

namespace mamp::io {

/// Writes `agent,seconds,x,y,angle` rows: each agent in turn, every `period` seconds from 0 to the
/// first such time at or after its arrival.
MAMP_DECL void write_csv(const std::filesystem::path& path, const StoredPlan& plan, double period);

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/plan_csv.hpp"
#endif
