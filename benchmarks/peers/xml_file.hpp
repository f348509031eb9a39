// An XML file, whose missing elements and attributes are errors that name it.
#pragma once

#include <boost/property_tree/detail/rapidxml.hpp>
#include <string>
#include <vector>

#include "common/files.hpp"

namespace mamp::bench {

/// Uses PropertyTree's parser without its tree, which is heavy for half a million edges.
class XmlFile {
 public:
  using Element = boost::property_tree::detail::rapidxml::xml_node<>;

  explicit XmlFile(const fs::path& file) : file_(file.string()), text_(read_text(file)) {
    namespace xml = boost::property_tree::detail::rapidxml;
    try {
      document_.parse<xml::parse_no_data_nodes | xml::parse_validate_closing_tags>(text_.data());
    } catch (const xml::parse_error& error) {
      throw Error(file_, "", error.what());
    }
  }

  [[nodiscard]] const Element& top(const char* name) const { return child(document_, name); }

  [[nodiscard]] const Element& child(const Element& parent, const char* name) const {
    const Element* const found = parent.first_node(name);
    if (found == nullptr) throw Error(file_, parent.name(), fmt::format("has no <{}>", name));
    return *found;
  }

  [[nodiscard]] static std::vector<const Element*> children(const Element& parent,
                                                            const char* name) {
    std::vector<const Element*> all;
    for (const Element* next = parent.first_node(name); next != nullptr;
         next = next->next_sibling(name)) {
      all.push_back(next);
    }
    return all;
  }

  [[nodiscard]] std::string attribute(const Element& element, const char* name) const {
    const auto* const found = element.first_attribute(name);
    if (found == nullptr) throw Error(file_, element.name(), fmt::format("has no `{}`", name));
    return found->value();
  }

 private:
  std::string file_;
  std::string text_;  // the document points into it
  boost::property_tree::detail::rapidxml::xml_document<> document_;
};

}  // namespace mamp::bench
