// For files that may be either YAML or JSON, and may name others.
#pragma once

#include <filesystem>
#include <system_error>

#include "mamp/io/text/document.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/json.hpp"
#include "mamp/io/text/yaml.hpp"

namespace mamp::detail {

/// JSON if the name ends in .json or .geojson, otherwise YAML.
inline Document read_document(const std::filesystem::path& path, YamlScanner scan) {
  return has_extension(path, ".json") || has_extension(path, ".geojson") ? read_json(path)
                                                                         : read_yaml(path, scan);
}

/// The file that a value of `file` names. A missing one is reported where it was named.
inline std::filesystem::path named_file(const Element& name, const std::filesystem::path& file) {
  if (name.text().empty()) name.fail("expected a file name, found nothing");
  std::filesystem::path path = path_beside(file, name.text());
  std::error_code failure;
  if (!std::filesystem::exists(path, failure) && !failure) {
    name.fail("no such file: " + file_name(path));
  }
  return path;
}

}  // namespace mamp::detail
