// Builds a Document from a parser's events, and holds it to the limits as it grows.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/io/limits.hpp"
#include "mamp/io/text/document.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline constexpr std::string_view code_fence_fault =
    "this line is a Markdown code fence; keep only what is between the fences";

inline std::string nesting_fault() {
  return fmt::format("nested deeper than the limit of {} levels", io::max_nesting);
}

class DocumentBuilder {
 public:
  using Id = Document::Id;
  using Kind = Document::Kind;

  /// A finished value, with the measures that it would have if its aliases were written out.
  struct Subtree {
    Id id = 0;
    std::size_t weight = 1;  ///< Values and characters.
    std::size_t height = 0;
  };

  explicit DocumentBuilder(std::string file, std::string root_path = {}) {
    document_.file = std::move(file);
    document_.root_path = std::move(root_path);
  }

  /// The line of the events that follow.
  void set_line(std::size_t line) { line_ = static_cast<std::uint32_t>(line); }

  Subtree add_null() {
    // A parser notices that a value is missing only at the next token, which may be lines later.
    if (expects_value()) line_ = document_.nodes[pending_.back()].line;
    return attach({new_node(Kind::null)});
  }

  Subtree add_scalar(std::string_view text) {
    const Id id = new_node(Kind::scalar);
    document_.nodes[id].begin = static_cast<std::uint32_t>(document_.characters.size());
    document_.nodes[id].size = static_cast<std::uint32_t>(text.size());
    document_.characters += text;
    return attach({id, 1 + text.size()});
  }

  void add_alias(const Subtree& target) {
    alias_weight_ += target.weight;
    if (alias_weight_ > io::max_alias_expansion) {
      fail(fmt::format("the aliases expand past the limit of {} values and characters",
                       io::max_alias_expansion));
    }
    check_nesting(target.height);
    attach(target);
  }

  void open(Kind kind) {
    check_nesting(1);
    const Id id = new_node(kind);
    open_.push_back({{id, 1, 1}, pending_.size()});
  }

  Subtree close() {
    const Open done = open_.back();
    open_.pop_back();
    Document::Node& node = document_.nodes[done.subtree.id];
    if (node.kind == Kind::mapping) {
      refuse_repeated_keys(done.first);
      merge_keys(done.first);
    }
    node.begin = static_cast<std::uint32_t>(document_.links.size());
    node.size = static_cast<std::uint32_t>(pending_.size() - done.first);
    document_.links.insert(document_.links.end(), pending_.end() - node.size, pending_.end());
    pending_.resize(done.first);
    rank_children(done.subtree.id);
    return attach(done.subtree);
  }

  /// Whether the root value is finished.
  [[nodiscard]] bool complete() const { return !document_.nodes.empty() && open_.empty(); }

  Document take() {
    if (!complete() || document_.nodes[0].kind == Kind::null) {
      throw Error(document_.file, "", "the file holds no data");
    }
    return std::move(document_);
  }

  [[noreturn]] void fail(std::string cause) const {
    throw Error(document_.file, line_place(line_), std::move(cause));
  }

 private:
  struct Open {
    Subtree subtree;
    std::size_t first = 0;  ///< Where its children start in `pending_`.
  };

  [[nodiscard]] bool in_mapping() const {
    return !open_.empty() && document_.nodes[open_.back().subtree.id].kind == Kind::mapping;
  }

  [[nodiscard]] bool expects_value() const {
    return in_mapping() && (pending_.size() - open_.back().first) % 2 == 1;
  }

  void check_nesting(std::size_t height) const {
    if (open_.size() + height > io::max_nesting) fail(nesting_fault());
  }

  Id new_node(Kind kind) {
    if (document_.nodes.size() == io::max_document_values) {
      fail(fmt::format("more values than the limit of {}", io::max_document_values));
    }
    document_.nodes.push_back({kind, line_, open_.empty() ? 0 : open_.back().subtree.id});
    return static_cast<Id>(document_.nodes.size() - 1);
  }

  Subtree attach(const Subtree& child) {
    if (open_.empty()) return child;
    if (in_mapping() && !expects_value() && document_.nodes[child.id].kind != Kind::scalar) {
      fail("a key must be a word or a number");
    }
    Subtree& parent = open_.back().subtree;
    parent.weight += child.weight;
    parent.height = std::max(parent.height, child.height + 1);
    pending_.push_back(child.id);
    return child;
  }

  /// Backwards, so that a value's rank is where it is written and not where an alias repeats it.
  void rank_children(Id parent) {
    const std::span<const Id> ids = document_.children(parent);
    for (auto rank = static_cast<std::uint32_t>(ids.size()); rank-- > 0;) {
      Document::Node& child = document_.nodes[ids[rank]];
      if (child.parent == parent) child.rank = rank;
    }
  }

  void refuse_repeated_keys(std::size_t first) {
    keys_.clear();
    for (std::size_t i = first; i < pending_.size(); i += 2) {
      keys_.emplace_back(document_.text(pending_[i]), document_.nodes[pending_[i]].line);
    }
    std::sort(keys_.begin(), keys_.end());
    for (std::size_t i = 1; i < keys_.size(); ++i) {
      if (keys_[i].first != keys_[i - 1].first) continue;
      line_ = keys_[i].second;
      fail(fmt::format("the key {} appears twice, first on line {}{}", in_quotes(keys_[i].first),
                       keys_[i - 1].second,
                       to_number(keys_[i].first) ? "; is there a decimal comma?" : ""));
    }
  }

  /// YAML's `<<: *base` gives a mapping those keys of others that it does not have itself.
  void merge_keys(std::size_t first) {
    std::size_t at = first;
    while (at < pending_.size() && document_.text(pending_[at]) != "<<") at += 2;
    if (at == pending_.size()) return;
    const Id value = pending_[at + 1];
    line_ = document_.nodes[pending_[at]].line;
    const auto entry = pending_.begin() + static_cast<std::ptrdiff_t>(at);
    pending_.erase(entry, entry + 2);

    std::set<std::string_view> present;
    for (std::size_t i = first; i < pending_.size(); i += 2) {
      present.insert(document_.text(pending_[i]));
    }
    const bool several = document_.nodes[value].kind == Kind::list;
    for (const Id base : several ? document_.children(value) : std::span(&value, 1)) {
      if (document_.nodes[base].kind != Kind::mapping) fail("'<<' merges only mappings");
      const auto ids = document_.children(base);
      for (std::size_t i = 0; i < ids.size(); i += 2) {
        if (!present.insert(document_.text(ids[i])).second) continue;
        pending_.insert(pending_.end(), {ids[i], ids[i + 1]});
      }
    }
  }

  Document document_;
  std::vector<Open> open_;
  std::vector<Id> pending_;  ///< The children so far of all open lists and mappings.
  std::vector<std::pair<std::string_view, std::uint32_t>> keys_;  ///< Scratch: key and line.
  std::size_t alias_weight_ = 0;
  std::uint32_t line_ = 1;
};

}  // namespace mamp::detail
