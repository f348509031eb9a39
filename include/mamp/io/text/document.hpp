// A YAML or JSON file as a tree whose values know their file, line and path.
//
// Keys match in any letter case. Every getter throws an Error that names the place if the value
// is not of the kind asked for.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

class Element;

/// Flat storage for the tree. An alias is one more link to the same node.
struct Document {
  using Id = std::uint32_t;
  enum class Kind : std::uint8_t { null, scalar, list, mapping };

  struct Node {
    Kind kind = Kind::null;
    std::uint32_t line = 0;
    Id parent = 0;
    std::uint32_t rank = 0;   ///< Among the parent's children.
    std::uint32_t begin = 0;  ///< In `characters` for a scalar, otherwise in `links`.
    std::uint32_t size = 0;
    bool operator==(const Node&) const = default;
  };

  std::string file;
  std::string root_path;    ///< For a piece of a file: "agents[2]".
  std::vector<Node> nodes;  ///< The root is first.
  std::vector<Id> links;    ///< A list's items, or a mapping's keys and values by turns.
  std::string characters;

  [[nodiscard]] std::string_view text(Id id) const {
    return std::string_view(characters).substr(nodes[id].begin, nodes[id].size);
  }
  [[nodiscard]] std::span<const Id> children(Id id) const {
    return std::span(links).subspan(nodes[id].begin, nodes[id].size);
  }

  /// The document must stay where it is for as long as its elements are in use.
  [[nodiscard]] Element root() const&;
  [[nodiscard]] Element root() const&& = delete;

  bool operator==(const Document&) const = default;
};

/// A cheap handle on one value of a Document.
class Element {
 public:
  Element(const Document& document, Document::Id id) : document_(&document), id_(id) {}

  [[nodiscard]] bool is_null() const { return node().kind == Kind::null; }
  [[nodiscard]] bool is_scalar() const { return node().kind == Kind::scalar; }
  [[nodiscard]] bool is_list() const { return node().kind == Kind::list; }
  [[nodiscard]] bool is_mapping() const { return node().kind == Kind::mapping; }

  [[nodiscard]] std::string_view text() const { return scalar("text"); }

  /// Always finite.
  [[nodiscard]] double number() const {
    if (const auto value = to_number(trimmed(scalar("a number")))) return *value;
    fail(why_not_number(text(), "a number"));
  }

  [[nodiscard]] double positive() const {
    const auto value = to_number(trimmed(scalar("a positive number")));
    if (value && *value > 0) return *value;
    fail(why_not_number(text(), "a positive number"));
  }

  template <class Integer = int>
  [[nodiscard]] Integer integer(Integer least = std::numeric_limits<Integer>::min(),
                                Integer most = std::numeric_limits<Integer>::max()) const {
    constexpr std::int64_t widest = std::numeric_limits<std::int64_t>::max();
    const auto low = static_cast<std::int64_t>(least);
    const auto high = std::cmp_less(most, widest) ? static_cast<std::int64_t>(most) : widest;
    const auto value = to_integer(trimmed(scalar("a whole number")), low, high);
    if (!value) fail(why_not_integer(text(), low, high));
    return static_cast<Integer>(*value);
  }

  [[nodiscard]] bool boolean() const {
    const auto matches = [word = scalar("true or false")](auto w) { return same_word(word, w); };
    const auto any = [&](std::initializer_list<std::string_view> words) {
      return std::any_of(words.begin(), words.end(), matches);
    };
    if (any({"true", "yes", "on", "1"})) return true;
    if (any({"false", "no", "off", "0"})) return false;
    fail_expecting("true or false");
  }

  /// Which of `words` this is, in any letter case.
  [[nodiscard]] std::size_t choice(std::initializer_list<std::string_view> words) const {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (same_word(text(), words.begin()[i])) return i;
    }
    fail("unknown value " + in_quotes(text()) + suggestion(text(), words));
  }

  /// A key with nothing after it counts as an empty list.
  [[nodiscard]] std::vector<Element> items() const {
    const auto ids = children(Kind::list, "a list");
    std::vector<Element> items;
    items.reserve(ids.size());
    for (const Document::Id id : ids) items.emplace_back(*document_, id);
    return items;
  }

  /// A list of `least` to `most` numbers. `shape` describes it in messages: "[x, y]".
  [[nodiscard]] std::vector<double> numbers(std::size_t least, std::size_t most,
                                            std::string_view shape) const {
    const auto ids = children(Kind::list, shape);
    if (ids.size() < least || ids.size() > most) {
      fail(fmt::format("expected {}, found {} value{}{}", shape, ids.size(),
                       ids.size() == 1 ? "" : "s", ids.size() > most ? comma_hint : ""));
    }
    std::vector<double> values;
    values.reserve(ids.size());
    for (const Document::Id id : ids) values.push_back(Element(*document_, id).number());
    return values;
  }

  /// A mapping's keys and values in the file's order, for keys that are the user's own names.
  [[nodiscard]] std::vector<std::pair<std::string_view, Element>> entries() const {
    const auto ids = pairs();
    std::vector<std::pair<std::string_view, Element>> entries;
    for (std::size_t i = 0; i < ids.size(); i += 2) {
      entries.emplace_back(document_->text(ids[i]), Element(*document_, ids[i + 1]));
    }
    return entries;
  }

  [[nodiscard]] std::optional<Element> find(std::string_view key) const {
    const auto ids = pairs();
    std::optional<Element> found;
    for (std::size_t i = 0; i < ids.size(); i += 2) {
      if (!same_word(document_->text(ids[i]), key)) continue;
      if (found) fail_at_key(ids[i], "the key " + in_quotes(key) + " appears twice");
      found.emplace(*document_, ids[i + 1]);
    }
    return found;
  }

  [[nodiscard]] Element at(std::string_view key) const {
    if (const std::optional<Element> found = find(key)) return *found;
    fail("the key " + in_quotes(key) + " is missing");
  }

  /// Refuses any other key, suggesting the nearest of these.
  void allow_keys(std::span<const std::string_view> known) const {
    const auto ids = pairs();
    for (std::size_t i = 0; i < ids.size(); i += 2) {
      const std::string_view key = document_->text(ids[i]);
      if (is_among(key, known)) continue;
      const std::string_view slip = Element(*document_, ids[i + 1]).slip_in_key(key);
      fail_at_key(ids[i], "unknown key " + in_quotes(key) +
                              (slip.empty() ? suggestion(key, known) : std::string(slip)));
    }
  }

  void allow_keys(std::initializer_list<std::string_view> known) const {
    allow_keys(std::span(known.begin(), known.size()));
  }

  /// If this value's key looks like a slip in punctuation, the end of a message that says so.
  /// {radius: 0,22} has a key 22 without a value, and {radius:0.22} a key radius:0.22.
  [[nodiscard]] std::string_view slip_in_key(std::string_view key) const {
    if (!is_null()) return {};
    if (key.find(':') != std::string_view::npos) return "; a ':' needs a space after it";
    return to_number(key) ? comma_hint : std::string_view();
  }

  [[nodiscard]] const std::string& file() const { return document_->file; }
  [[nodiscard]] std::size_t line() const { return node().line; }

  /// "line 7, agents[2].start".
  [[nodiscard]] std::string place() const { return place_on(line()); }

  [[noreturn]] void fail(std::string cause) const {
    throw Error(file(), place(), std::move(cause));
  }

  /// An entry for a list of warnings.
  [[nodiscard]] std::string warning(std::string cause) const {
    return Error(file(), place(), std::move(cause)).what();
  }

 private:
  using Kind = Document::Kind;
  static constexpr std::string_view comma_hint =
      "; if a number has a decimal comma, write a decimal point";

  [[nodiscard]] const Document::Node& node() const { return document_->nodes[id_]; }

  [[nodiscard]] std::string_view scalar(std::string_view wanted) const {
    if (!is_scalar()) fail_expecting(wanted);
    return document_->text(id_);
  }

  [[nodiscard]] std::span<const Document::Id> children(Kind kind, std::string_view wanted) const {
    if (node().kind != kind && !is_null()) fail_expecting(wanted);
    return document_->children(id_);
  }

  [[nodiscard]] std::span<const Document::Id> pairs() const {
    return children(Kind::mapping, "keys with values, as in 'key: value'");
  }

  [[nodiscard]] std::string place_on(std::size_t number) const {
    std::string path;
    for (Document::Id id = id_; id != 0; id = document_->nodes[id].parent) {
      const Document::Id parent = document_->nodes[id].parent;
      const std::size_t i = document_->nodes[id].rank;
      if (document_->nodes[parent].kind == Kind::list) {
        path.insert(0, fmt::format("[{}]", i));
      } else if (i % 2 == 1) {
        path.insert(0, fmt::format(".{}", document_->text(document_->children(parent)[i - 1])));
      }
    }
    path.insert(0, document_->root_path);
    if (path.starts_with('.')) path.erase(0, 1);
    return line_place(number) + (path.empty() ? "" : ", " + path);
  }

  [[noreturn]] void fail_at_key(Document::Id key, std::string cause) const {
    throw Error(file(), place_on(document_->nodes[key].line), std::move(cause));
  }

  [[noreturn]] void fail_expecting(std::string_view wanted) const {
    std::string found = is_list() ? "a list" : "keys with values";
    if (is_null()) found = "nothing";
    if (is_scalar()) found = in_quotes(document_->text(id_));
    fail(fmt::format("expected {}, found {}", wanted, found));
  }

  const Document* document_;
  Document::Id id_;
};

inline Element Document::root() const& { return {*this, 0}; }

}  // namespace mamp::detail
