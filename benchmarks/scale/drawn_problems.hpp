// The lattice instances and robots of the rows, where no shared folder gives them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "common/data.hpp"
#include "common/runner.hpp"

namespace mamp::bench {

/// The instances that mamp-paper draws from the same seed, written as they are needed.
class DrawnProblems {
 public:
  DrawnProblems(Data data, fs::path folder, std::uint64_t seed)
      : data_(std::move(data)), folder_(std::move(folder)), seed_(seed) {}

  [[nodiscard]] const Data& data() const { return data_; }

  /// Throws unless the row's map and robot are at hand.
  void check(const Row& row) const {
    if (row.map != "arena" && row.map != "den520d") {
      throw Error("--row", "instances are drawn on arena and den520d, not on " + row.map);
    }
    if (row.robot != "pr2" && row.robot != "unicycle") {
      throw Error("--row", "instances are drawn for pr2 and unicycle, not for " + row.robot);
    }
    static_cast<void>(data_.map(data_.name_of(row.map)));
  }

  /// What a table of such runs must say.
  [[nodiscard]] std::string caption() const {
    return fmt::format("Instances of seed {}, with {}.{}\n\n", seed_,
                       data_.built_in_robots() ? "the built-in robots" : "SBPL's primitives",
                       data_.stand_ins() ? std::string(" ") + stand_in_notice : "");
  }

  /// Returns the folder with the row's instances and robot. Fewer agents are a prefix of more, so
  /// a row gets the same ones whatever ran before it.
  const fs::path& draw(const Row& row, const Runner& runner) {
    const std::string map = data_.name_of(row.map);
    Draw& drawn = drawn_[map];
    if (row.agents <= drawn.agents && row.instances <= drawn.instances) return folder_;
    drawn = {write_text(folder_ / (map + ".map"), data_.map(map)).string(),
             data_.write_robots(folder_, default_radius, false),
             folder_.string(),
             std::max(drawn.agents, row.agents),
             std::max(drawn.instances, row.instances),
             seed_};
    runner.draw(drawn);
    return folder_;
  }

 private:
  Data data_;
  fs::path folder_;
  std::uint64_t seed_;
  std::map<std::string, Draw> drawn_;  // by map
};

}  // namespace mamp::bench
