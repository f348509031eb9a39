// What the readers accept. Input past a limit is refused before memory is set aside for it.
// The readers also hold input to the limits of what they build: max_map_cells in occupancy.hpp,
// max_agents in problem.hpp, and those on primitives in primitive_set.hpp.
#pragma once

#include <cstddef>

namespace mamp::io {

/// A plan file that mamp wrote has no such limit.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30;

/// Lower than max_file_bytes, because yaml-cpp may need over a hundred times a file's size to scan
/// it.
inline constexpr std::size_t max_yaml_bytes = std::size_t{1} << 24;

/// Lists and mappings inside one another, in YAML or JSON.
inline constexpr std::size_t max_nesting = 64;

/// Keys, values, lists and mappings in one YAML or JSON file, or in one agent of a plan.
inline constexpr std::size_t max_document_values = std::size_t{1} << 26;

/// Values and characters that all the aliases of a YAML file stand for, together.
inline constexpr std::size_t max_alias_expansion = std::size_t{1} << 24;

}  // namespace mamp::io
