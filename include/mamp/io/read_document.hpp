// For files that may be either YAML or JSON.
#pragma once

#include <filesystem>

#include "mamp/io/document.hpp"
#include "mamp/io/file.hpp"
#include "mamp/io/json.hpp"
#include "mamp/io/yaml.hpp"

namespace mamp::detail {

/// JSON if the name ends in .json, otherwise YAML.
inline Document read_document(const std::filesystem::path& path) {
  return has_extension(path, ".json") ? read_json(path) : read_yaml(path);
}

}  // namespace mamp::detail
