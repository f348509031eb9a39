// Roadmaps: the GeoJSON of Nav2's route server, or lists of nodes and lanes in YAML or JSON.
#pragma once

#include <filesystem>

#include "mamp/graphs/roadmap.hpp"
#include "mamp/io/libraries/yaml_cpp.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::detail {

class Element;

MAMP_DECL Roadmap parse_roadmap(const Element& root, io::Warnings& warnings);

MAMP_DECL Roadmap read_roadmap_file(const std::filesystem::path& path, io::Warnings& warnings,
                                    YamlScanner scan);

}  // namespace mamp::detail

namespace mamp::io {

inline Roadmap read_roadmap(const std::filesystem::path& path, Warnings& warnings) {
  return detail::read_roadmap_file(path, warnings, detail::scan_yaml);
}

inline Roadmap read_roadmap(const std::filesystem::path& path) {
  Warnings ignored;
  return read_roadmap(path, ignored);
}

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/roadmap_file.hpp"
#endif
