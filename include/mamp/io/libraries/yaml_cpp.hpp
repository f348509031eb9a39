// YAML text as events, through yaml-cpp's parser.
#pragma once

#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <istream>
#include <optional>

#include "mamp/io/libraries/decoders.hpp"

namespace mamp::detail {

inline std::optional<YamlFault> scan_yaml(std::istream& in, YAML::EventHandler& events) {
  try {
    YAML::Parser parser(in);
    while (parser.HandleNextDocument(events)) {
    }
  } catch (const YAML::Exception& fault) {
    return YamlFault{fault.mark.line, fault.mark.pos, fault.msg};
  }
  return std::nullopt;
}

}  // namespace mamp::detail
