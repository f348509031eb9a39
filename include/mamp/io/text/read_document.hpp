// For files that may be either YAML or JSON.
#pragma once

#include <filesystem>

#include "mamp/io/text/document.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/json.hpp"
#include "mamp/io/text/yaml.hpp"

namespace mamp::detail {

/// JSON if the name ends in .json or .geojson, otherwise YAML.
inline Document read_document(const std::filesystem::path& path) {
  return has_extension(path, ".json") || has_extension(path, ".geojson") ? read_json(path)
                                                                         : read_yaml(path);
}

}  // namespace mamp::detail
