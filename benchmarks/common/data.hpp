// The maps and robots of the paper: the real ones where the user has them, else the project's own.
#pragma once

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "common/runner.hpp"
#include "common/stand_ins.hpp"

namespace mamp::bench {

/// Ends a stand-in's name, so that each row, plot and file that names its map says what it is.
inline constexpr std::string_view stand_in_suffix = "-stand-in";

inline constexpr const char* stand_in_notice =
    "The maps are generated stand-ins: do not compare these figures with published ones.";

inline bool is_stand_in(const std::string& map) { return map.ends_with(stand_in_suffix); }

/// "arena" for Arena, and for its stand-in.
inline std::string original_of(const std::string& map) {
  return is_stand_in(map) ? map.substr(0, map.size() - stand_in_suffix.size()) : map;
}

/// The files below a folder by their lower-case names; of namesakes, the first path in order.
inline std::map<std::string, fs::path> files_below(const fs::path& folder) {
  std::map<std::string, fs::path> files;
  if (!fs::is_directory(folder)) return files;
  const auto how = fs::directory_options::skip_permission_denied |
                   fs::directory_options::follow_directory_symlink;
  for (fs::recursive_directory_iterator at(folder, how), end; at != end; ++at) {
    if (at.depth() >= 16) at.disable_recursion_pending();  // links may form a loop
    std::string name = at->path().filename().string();
    for (char& letter : name) {
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    std::error_code unreadable;
    if (!at->is_regular_file(unreadable)) continue;
    fs::path& kept = files.try_emplace(name, at->path()).first->second;
    kept = std::min(kept, at->path());
  }
  return files;
}

/// The maps are all real or all stand-ins, and the robots both SBPL's or both built in.
class Data {
 public:
  /// Without a folder in `options`, it looks in `downloads`, and takes stand-ins if no map is
  /// there.
  Data(const DataOptions& options, const fs::path& downloads)
      : folder_(options.folder.empty() ? downloads : fs::path(options.folder)),
        files_(files_below(folder_)),
        stand_ins_(options.stand_ins || (options.folder.empty() && !has_a_map())) {
    if (!options.folder.empty() && options.stand_ins && !fs::is_directory(folder_)) {
      throw Error("--data", options.folder + " is no folder");
    }
    for (const auto& [robot, name] : sbpl_names()) {
      if (files_.contains(name)) primitives_[robot] = files_.at(name);
    }
    if (primitives_.size() < sbpl_names().size()) primitives_.clear();
  }

  [[nodiscard]] bool stand_ins() const { return stand_ins_; }
  [[nodiscard]] bool built_in_robots() const { return primitives_.empty(); }

  /// The name under which runs on "arena" or "den520d" go.
  [[nodiscard]] std::string name_of(const std::string& map) const {
    return stand_ins_ ? map + std::string(stand_in_suffix) : map;
  }

  /// The text of the map of such a name.
  [[nodiscard]] std::string map(const std::string& name) const {
    if (is_stand_in(name)) return original_of(name) == "arena" ? pillared_hall() : caverns();
    if (!files_.contains(name + ".map")) throw missing(name);
    return read_text(files_.at(name + ".map"));
  }

  [[nodiscard]] Error missing(const std::string& map) const {
    return {"", fmt::format("{}.map is not under {}.\n{}, or pass --stand-ins", map,
                            folder_.string(), how_to_download)};
  }

  /// Says on standard error what was not found, and what takes its place.
  void explain() const {
    if (stand_ins_) {
      fmt::print(stderr, "Using generated stand-ins for the maps.\n");
      if (!has_a_map()) fmt::print(stderr, "{}.\n", how_to_download);
    }
    for (const auto& [robot, name] : sbpl_names()) {
      if (files_.contains(name)) continue;
      fmt::print(stderr, "SBPL's {} is not under --data: using the built-in robots\n", name);
      return;
    }
  }

  /// Of SBPL's files; none for the built-in robots.
  [[nodiscard]] std::vector<std::uint64_t> primitive_digests() const {
    std::vector<std::uint64_t> digests;
    for (const auto& [robot, file] : primitives_) digests.push_back(digest(read_text(file)));
    return digests;
  }

  /// Writes unicycle.yaml and pr2.yaml, and returns their paths.
  std::vector<std::string> write_robots(const fs::path& folder, double radius,
                                        bool cost_multipliers) const {
    std::vector<std::string> files;
    for (const std::string name : {"unicycle", "pr2"}) {
      const std::string text = fmt::format(
          "primitives: {}\nradius: {}\nspeed: 1.0\nturn_rate: 0.7853981634\ncost_multipliers: {}\n",
          built_in_robots() ? name : yaml_path(primitives_.at(name)), radius, cost_multipliers);
      files.push_back(write_text(folder / (name + ".yaml"), text).string());
    }
    return files;
  }

 private:
  static constexpr const char* how_to_download =
      "Download the real maps with `cmake --build BUILD --target mamp-maps`, or unpack\n"
      "https://movingai.com/benchmarks/dao/dao-map.zip under a folder that --data names";

  static std::map<std::string, std::string> sbpl_names() {
    return {{"unicycle", "unicycle_noturninplace.mprim"},
            {"pr2", "pr2_all_2.5cm_20turncost.mprim"}};
  }

  [[nodiscard]] bool has_a_map() const {
    return files_.contains("arena.map") || files_.contains("den520d.map");
  }

  fs::path folder_;
  std::map<std::string, fs::path> files_;
  bool stand_ins_;
  std::map<std::string, fs::path> primitives_;
};

}  // namespace mamp::bench
