// Reads a roadmap's nodes and lanes, in either form.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "mamp/graphs/roadmap.hpp"
#include "mamp/io/roadmap_file.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/read_document.hpp"
#include "mamp/io/warnings.hpp"

namespace mamp::detail {

/// Checks each node and lane where the file has it.
class RoadmapBuilder {
 public:
  void add_node(const Element& where, std::string name, const Element& position) {
    const std::vector<double> at = position.numbers(2, 3, "[x, y]");
    const auto [known, is_new] =
        numbers_.emplace(name, std::pair(roadmap_.nodes.size(), where.line()));
    if (!is_new) {
      where.fail(fmt::format("the node {} is repeated from line {}", in_quotes(name),
                             known->second.second));
    }
    if (roadmap_.nodes.size() == max_roadmap_size) {
      where.fail(fmt::format("there are more than {} nodes", max_roadmap_size));
    }
    const std::string fault =
        node_fault(roadmap_.nodes.emplace_back(Roadmap::Node{std::move(name), {at[0], at[1]}}));
    if (!fault.empty()) position.fail(fault);
  }

  [[nodiscard]] std::size_t node(const Element& where, const std::string& name) const {
    const auto found = numbers_.find(name);
    if (found == numbers_.end()) where.fail("there is no node " + in_quotes(name));
    return found->second.first;
  }

  void add_lane(const Element& where, const Roadmap::Lane& lane) {
    if (roadmap_.lanes.size() == max_roadmap_size) {
      where.fail(fmt::format("there are more than {} lanes", max_roadmap_size));
    }
    roadmap_.lanes.push_back(lane);
    if (const std::string fault = lane_fault(roadmap_, roadmap_.lanes.size() - 1); !fault.empty()) {
      where.fail(fault);
    }
  }

  Roadmap finish(const Element& nodes) && {
    if (roadmap_.nodes.empty()) nodes.fail("there are no nodes");
    return std::move(roadmap_);
  }

 private:
  Roadmap roadmap_;
  std::unordered_map<std::string, std::pair<std::size_t, std::size_t>> numbers_;  // and lines
};

inline Roadmap parse_listed_roadmap(const Element& keys) {
  keys.allow_keys({"nodes", "lanes"});
  RoadmapBuilder builder;
  for (const Element& node : keys.at("nodes").items()) {
    node.allow_keys({"name", "at"});
    if (node.at("name").text().empty()) node.at("name").fail("a name cannot be empty");
    static_cast<void>(node.at("at").numbers(2, 2, "[x, y]"));
    builder.add_node(node, std::string(node.at("name").text()), node.at("at"));
  }
  for (const Element& lane : keys.at("lanes").items()) {
    lane.allow_keys({"from", "to", "name", "two_way", "max_speed"});
    const auto end = [&](const char* key) {
      return builder.node(lane.at(key), std::string(lane.at(key).text()));
    };
    Roadmap::Lane read{end("from"), end("to")};
    if (const auto limit = lane.find("max_speed")) read.max_speed = limit->positive();
    if (const auto name = lane.find("name")) read.name = name->text();
    builder.add_lane(lane, read);
    std::swap(read.from, read.to);
    if (const auto both = lane.find("two_way"); both && both->boolean()) {
      builder.add_lane(lane, read);
    }
  }
  return std::move(builder).finish(keys.at("nodes"));
}

/// As Nav2 reads it: a Point is a node and a line is an edge, whose own coordinates do not count.
class RouteGraphReader {
 public:
  explicit RouteGraphReader(io::Warnings& warnings) : warnings_(warnings) {}

  Roadmap read(const Element& root) && {
    std::vector<Element> edges;
    for (const Element& feature : root.at("features").items()) {
      const std::optional<Element> geometry = given(feature, "geometry");
      const std::optional<Element> properties = given(feature, "properties");
      const std::string_view type = geometry ? geometry->at("type").text() : "";
      if (type == "Point") {
        add_node(feature.at("properties"), geometry->at("coordinates"));
      } else if (type == "LineString" || type == "MultiLineString" ||
                 (properties && properties->find("startid"))) {
        edges.push_back(feature);
      } else {
        warn_once(feature, "a feature that is neither a node nor an edge is ignored");
      }
    }
    for (const Element& edge : edges) add_edge(edge);
    return std::move(builder_).finish(root.at("features"));
  }

 private:
  /// Editors write null for what was left blank.
  static std::optional<Element> given(const Element& keys, std::string_view key) {
    const std::optional<Element> value = keys.find(key);
    return value && !value->is_null() ? value : std::nullopt;
  }

  static std::string id_of(const Element& value) {
    return std::to_string(value.integer<std::int64_t>(0));
  }

  void warn_once(const Element& where, const char* cause) {
    if (warned_.insert(cause).second) warnings_.push_back(where.warning(cause));
  }

  void add_node(const Element& properties, const Element& position) {
    const std::optional<Element> frame = given(properties, "frame");
    const std::string_view own = frame ? frame->text() : "map";
    if (own != frame_.value_or(own)) {
      properties.fail(fmt::format(
          "this node is in the frame {}, and an earlier one in {}; all must be in the map's",
          in_quotes(own), in_quotes(*frame_)));
    }
    if (own != "map") {
      warn_once(properties, "the nodes' frame is not 'map'; they are taken as map coordinates");
    }
    frame_ = own;
    builder_.add_node(properties.at("id"), id_of(properties.at("id")), position);
  }

  /// In Nav2 a limit of 0 is none.
  static std::optional<double> limit_in(const std::optional<Element>& metadata,
                                        std::string_view key) {
    const std::optional<Element> value = metadata ? given(*metadata, key) : std::nullopt;
    return value && value->number() != 0 ? std::optional(value->positive()) : std::nullopt;
  }

  void add_edge(const Element& feature) {
    const Element properties = feature.at("properties");
    const auto end = [&](const char* key) {
      return builder_.node(properties.at(key), id_of(properties.at(key)));
    };
    Roadmap::Lane lane{end("startid"), end("endid")};
    const std::optional<Element> metadata = given(properties, "metadata");
    lane.max_speed = limit_in(metadata, "abs_speed_limit").value_or(lane.max_speed);
    lane.speed_share = std::min(limit_in(metadata, "speed_limit").value_or(100) / 100, 1.0);
    const std::optional<Element> id = given(properties, "id");
    if (id) lane.name = id->text();
    builder_.add_lane(properties, lane);
    if (lane.speed_share <= 0.01) {
      warn_once(properties,
                "a speed_limit is per cent of the robot's speed, and this is 1 or less");
    }
    if (given(properties, "speed_limit") || given(properties, "abs_speed_limit")) {
      warn_once(properties, "a speed limit outside 'metadata' is ignored, as it is by Nav2");
    }
    if (id && !edge_ids_.insert(id->text()).second) {
      warn_once(*id, "some edges share an id, as this one does with an earlier; all are kept");
    }
    if (is_bent(given(feature, "geometry"))) {
      warn_once(feature,
                "an edge's points between its nodes are ignored: lanes are straight, as in Nav2");
    }
  }

  static bool is_bent(const std::optional<Element>& geometry) {
    const std::optional<Element> coordinates =
        geometry ? given(*geometry, "coordinates") : std::nullopt;
    if (!coordinates || !coordinates->is_list()) return false;
    std::vector<Element> points = coordinates->items();
    if (points.size() == 1 && points[0].is_list()) points = points[0].items();
    return points.size() > 2;
  }

  io::Warnings& warnings_;
  RoadmapBuilder builder_;
  std::optional<std::string_view> frame_;
  std::unordered_set<std::string_view> edge_ids_;
  std::unordered_set<std::string_view> warned_;
};

MAMP_DECL Roadmap parse_roadmap(const Element& root, io::Warnings& warnings) {
  if (root.find("features")) return RouteGraphReader(warnings).read(root);
  if (!root.find("nodes")) refuse_known_document(root, "a roadmap");
  return parse_listed_roadmap(root);
}

MAMP_DECL Roadmap read_roadmap_file(const std::filesystem::path& path, io::Warnings& warnings,
                                    YamlScanner scan) {
  const Document document = read_document(path, scan);
  return parse_roadmap(document.root(), warnings);
}

}  // namespace mamp::detail
