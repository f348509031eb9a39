// The calls into libraries that must be linked: yaml-cpp, libpng and libjpeg.
//
// They are compiled in the source that reads a file, and handed to the readers. So a program that
// reads none can link <mamp/implementation.hpp> without those libraries.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace YAML {  // NOLINT(readability-identifier-naming)
class EventHandler;
}

namespace mamp::detail {

class GreyImage;

/// Where yaml-cpp stopped, counting from 0, and its message.
struct YamlFault {
  int line = 0;
  int position = 0;
  std::string message{};
};

using YamlScanner = std::optional<YamlFault> (*)(std::istream& in, YAML::EventHandler& events);
using ImageDecoder = GreyImage (*)(std::string_view bytes, const std::string& file);

/// A reader of files that name no image needs only the first.
struct Decoders {
  YamlScanner yaml = nullptr;
  ImageDecoder png = nullptr;
  ImageDecoder jpeg = nullptr;
};

/// For a reader whose file may name others: how to read those, and which it has read.
struct Files {
  Decoders decoders;
  std::vector<std::filesystem::path> paths{};
};

}  // namespace mamp::detail
