// YAML text to a Document, from the events of yaml-cpp's parser. This needs only that library's
// headers.
#pragma once

#include <yaml-cpp/anchor.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/mark.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/text/document.hpp"
#include "mamp/io/text/document_builder.hpp"
#include "mamp/io/text/encoding.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/io/text/yaml_fault.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// Tags, such as `!!python/tuple`, are ignored.
class YamlEvents final : public YAML::EventHandler {
 public:
  explicit YamlEvents(DocumentBuilder& builder) : builder_(&builder) {}

  // A closing `---` makes an empty second document, which is harmless. At a stray comma yaml-cpp
  // reports empty documents for ever.
  void OnDocumentStart(const YAML::Mark& mark) override {
    if (++documents_ > 2) begin_value(mark);
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (documents_ > 1) return;
    begin_value(mark);
    remember(anchor, builder_->add_null());
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    begin_value(mark);
    if (text.find(replacement_character) != std::string::npos) {
      builder_->fail(std::string(not_unicode));
    }
    // yaml-cpp turns the escapes \_ and \N into bytes that are not UTF-8.
    if (text.find('\0') != std::string::npos || !is_utf8(text)) {
      builder_->fail("a backslash escape gives an unusable character; use single quotes");
    }
    remember(anchor, builder_->add_scalar(text));
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    begin_value(mark);
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) builder_->fail("an alias refers to a value that contains it");
    builder_->add_alias(found->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, Document::Kind::list);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, Document::Kind::mapping);
  }
  void OnMapEnd() override { close(); }

 private:
  void begin_value(const YAML::Mark& mark) {
    if (!mark.is_null()) builder_->set_line(static_cast<std::size_t>(mark.line) + 1);
    if (documents_ > 1) {
      builder_->fail("a second YAML document, or stray text, follows the first; a file holds one");
    }
  }

  void open(const YAML::Mark& mark, YAML::anchor_t anchor, Document::Kind kind) {
    begin_value(mark);
    builder_->open(kind);
    open_anchors_.push_back(anchor);
  }

  void close() {
    remember(open_anchors_.back(), builder_->close());
    open_anchors_.pop_back();
  }

  void remember(YAML::anchor_t anchor, const DocumentBuilder::Subtree& value) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = value;
  }

  DocumentBuilder* builder_;
  std::map<YAML::anchor_t, DocumentBuilder::Subtree> anchors_;  ///< Finished values only.
  std::vector<YAML::anchor_t> open_anchors_;
  int documents_ = 0;
};

inline Document parse_spaced_yaml(std::string_view text, const std::string& file,
                                  YamlScanner scan) {
  // Without the end marker, yaml-cpp lets an unclosed quote swallow the rest of the file.
  std::istringstream in(std::string(text) + "\n...\n");
  DocumentBuilder builder(file);
  YamlEvents events(builder);
  if (const std::optional<YamlFault> fault = scan(in, events)) {
    const auto last_line = std::count(text.begin(), text.end() - (text.empty() ? 0 : 1), '\n');
    const auto line = std::clamp<std::ptrdiff_t>(fault->line, 0, last_line);
    builder.set_line(static_cast<std::size_t>(line) + 1);
    builder.fail("not valid YAML: " + yaml_fault(*fault, text));
  }
  return builder.take();
}

/// yaml-cpp queues all of a bracketed value before its first event, at some 200 bytes a bracket.
/// This count does not know quotes or comments, so it leaves the exact limit to the builder.
inline void refuse_runaway_brackets(std::string_view text, const std::string& file) {
  std::size_t depth = 0;
  std::size_t line = 1;
  for (const char c : text) {
    if (c == '\n') ++line;
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if ((c == '[' || c == '{') && ++depth > 100 * io::max_nesting) {
      throw Error(file, line_place(line), nesting_fault());
    }
  }
}

/// The blanks and list dashes that place a line in the tree.
inline std::string_view indentation(std::string_view line) {
  return line.substr(0, line.find_first_not_of(" \t-"));
}

inline std::optional<std::size_t> first_line_indented_by_tab(std::string_view text) {
  for (std::size_t line = 1; !text.empty(); ++line) {
    if (indentation(take_line(text)).find('\t') != std::string_view::npos) return line;
  }
  return std::nullopt;
}

inline std::string expand_indentation(std::string_view text, std::size_t tab_width) {
  std::string spaced;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::string_view indent = indentation(line);
    const std::size_t start = spaced.size();
    for (const char c : indent) {
      if (c == '\t') {
        spaced.append(tab_width - (spaced.size() - start) % tab_width, ' ');
      } else {
        spaced += c;
      }
    }
    spaced.append(line.substr(indent.size())).push_back('\n');
  }
  return spaced;
}

/// YAML forbids tabs as indentation. They are taken here if all the usual tab widths that give
/// valid YAML give the same tree.
inline Document parse_yaml(std::string_view text, const std::string& file, YamlScanner scan) {
  refuse_foreign_lines(text, file);
  refuse_runaway_brackets(text, file);
  const std::optional<std::size_t> tab_line = first_line_indented_by_tab(text);
  if (!tab_line) return parse_spaced_yaml(text, file, scan);

  std::vector<Document> readings;
  std::vector<Error> faults;
  for (const std::size_t tab_width : {2U, 4U, 8U}) {
    try {
      readings.push_back(parse_spaced_yaml(expand_indentation(text, tab_width), file, scan));
    } catch (const Error& fault) {
      faults.push_back(fault);
    }
  }
  if (readings.empty()) {
    throw Error(file, faults[0].place(),
                faults[0].cause() + " (" + line_place(*tab_line) + " is indented with a tab)");
  }
  if (!std::equal(readings.begin() + 1, readings.end(), readings.begin())) {
    throw Error(file, line_place(*tab_line),
                "the file's meaning depends on the width of a tab; indent with spaces");
  }
  return std::move(readings[0]);
}

inline Document read_yaml(const std::filesystem::path& path, YamlScanner scan) {
  return parse_yaml(read_text(path, Comments::hash, io::max_yaml_bytes), file_name(path), scan);
}

}  // namespace mamp::detail
