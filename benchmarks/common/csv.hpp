// Comma-separated tables with a header, whose fields hold no commas, quotes or line ends.
#pragma once

#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "common/files.hpp"

namespace mamp::bench {

inline std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else if (letter != '\r') {
      parts.back() += letter;
    }
  }
  return parts;
}

/// One line, whose fields are found by the name of their column.
struct Record {
  std::string file;
  std::string place;
  std::map<std::string, std::string> fields{};

  [[nodiscard]] const std::string& text(const std::string& column) const {
    const auto found = fields.find(column);
    if (found == fields.end()) throw Error(file, "header", "has no column `" + column + "`");
    return found->second;
  }

  template <class Number = double>
  [[nodiscard]] Number number(const std::string& column) const {
    std::istringstream in(text(column));
    Number value{};
    if (!(in >> value) || !in.eof()) {
      throw Error(file, place, fmt::format("`{}` is no value for `{}`", text(column), column));
    }
    return value;
  }
};

inline std::vector<Record> parse_csv(const std::string& text, const std::string& file) {
  const std::string mark = "\xEF\xBB\xBF";
  const auto lines = split(text.starts_with(mark) ? text.substr(mark.size()) : text, '\n');
  const std::vector<std::string> header = split(lines[0], ',');
  std::vector<Record> records;
  for (std::size_t line = 1; line < lines.size(); ++line) {
    if (lines[line].empty()) continue;
    const std::vector<std::string> fields = split(lines[line], ',');
    Record record{file, fmt::format("line {}", line + 1)};
    if (fields.size() != header.size()) {
      throw Error(file, record.place,
                  fmt::format("has {} fields; the header has {}", fields.size(), header.size()));
    }
    for (std::size_t i = 0; i < fields.size(); ++i) record.fields[header[i]] = fields[i];
    records.push_back(std::move(record));
  }
  return records;
}

inline std::vector<Record> read_csv(const fs::path& path) {
  return parse_csv(read_text(path), path.string());
}

}  // namespace mamp::bench
