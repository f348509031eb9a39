// A small file in each text format of MovingAI, SBPL and Nav2, and a way to spoil it.
#pragma once

#include <filesystem>
#include <numbers>
#include <string>
#include <vector>

#include "io/saved_files.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/sbpl_environment.hpp"
#include "mamp/io/text/json.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::formats {

namespace fs = std::filesystem;
inline constexpr double pi = std::numbers::pi;

inline const std::string map_text = "type octile\nheight 3\nwidth 4\nmap\n.TG.\n..SW\n@..O\n";

inline const std::string scenario_text =
    "version 1\n0\tmaps/my room.map\t4\t3\t0\t1\t2\t2\t2.41\n7\troom.map\t4\t3\t3\t0\t0\t0\t0\n";

inline const std::string mprim_text = R"(resolution_m: 0.1
numberofangles: 4
totalnumberofprimitives: 3
primID: 0
startangle_c: 1
endpose_c: 0 2 1
additionalactioncostmult: 1
intermediateposes: 2
0 0 1.5708
0 0.2 1.5708
primID: 0
startangle_c: 0
endpose_c: 1 -1 -1
additionalactioncostmult: 5
intermediateposes: 3
0 0 0
0.07 -0.03 -0.8
0.1 -0.1 -1.45
primID: 1
startangle_c: 1
endpose_c: 0 0 4
additionalactioncostmult: 1
intermediateposes: 2
0 0 1.5708
0 0 6.2832
)";

inline const std::string lattice_text = R"({"version": 1.0,
"lattice_metadata": {"grid_resolution": 0.1, "num_of_headings": 2, "heading_angles": [0, 1.5]},
"primitives": [
{"start_angle_index": 0, "end_angle_index": 1, "poses": [[0.2, 0.03, 0.8], [0.3, 0.1, 1.5]]},
{"start_angle_index": 1, "end_angle_index": 0, "poses": [[0, 0, 1.5], [0, 0, 0.7], [0, 0, 0]]}]}
)";

inline const std::string cfg_text = R"(discretization(cells): 3 2
obsthresh: 254
cost_inscribed_thresh: 253
cost_possibly_circumscribed_thresh: -1
cellsize(meters): 0.5
nominalvel(mpersecs): 1.5
timetoturn45degsinplace(secs): 2
start(meters,rads): 0.1 0.4 0
end(meters,rads): 1.0 0.9 1.57
environment:
0 253 254
255 9 0
)";

inline Map map_of(const std::string& text) { return detail::parse_movingai_map(text, "f"); }
inline PrimitiveSet mprim_of(const std::string& text) { return detail::parse_mprim(text, "f"); }

inline std::vector<io::ScenarioRow> scenario_of(const std::string& text) {
  return detail::parse_movingai_scenario(text, "f", map_of(map_text).occupancy);
}

inline PrimitiveSet lattice_of(const std::string& text) {
  const detail::Document document = detail::parse_json(text, "f");
  return detail::parse_nav2_lattice(document.root());
}

inline io::SbplEnvironment cfg_of(const std::string& text) {
  io::Warnings warnings;
  return detail::parse_sbpl_environment(text, "f", warnings, io::Inflation::free);
}

/// A change to a good file, and a part of the message that it must get.
struct Fault {
  std::string from;
  std::string to;
  std::string message;
};

template <class Parse>
void check_faults(const Parse& parse, const std::string& text, const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    INFO(fault.from << " -> " << fault.to);
    CHECK_THAT(refusal([&] { return parse(replaced(text, fault.from, fault.to)); }),
               ContainsSubstring(fault.message));
  }
}

}  // namespace mamp::test::readers::formats
