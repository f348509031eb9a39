// libFuzzer targets for the readers: mamp-fuzz --parser=NAME CORPUS seeds/NAME
//
// A reader must return something sound or throw mamp::Error. Anything else is a finding.

#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "mamp/io/images/image.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/plan_check.hpp"
#include "mamp/io/plan_file.hpp"
#include "mamp/io/problem_file.hpp"
#include "mamp/io/roadmap_file.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/sbpl_environment.hpp"
#include "mamp/io/text/json.hpp"
#include "mamp/io/text/yaml.hpp"

namespace {

using namespace mamp;
using namespace mamp::detail;

const std::string file = "input";

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

/// Runs a step that has no right to refuse what a reader has accepted.
template <class Step>
void must_accept(const Step& step) {
  try {
    step();
  } catch (const Error& fault) {
    throw std::logic_error(fault.what());
  }
}

void require_round_trip(const PrimitiveSet& set) {
  must_accept([&] { require(parse_mprim(io::to_mprim(set), file) == set, "a set reads back"); });
}

/// Visits the first values only, since aliases may stand for millions.
void walk(const Element& element, int& allowance) {
  if (--allowance < 0) return;
  require(element.place().starts_with("line "), "every value has a place");
  if (element.is_list()) {
    for (const Element& item : element.items()) walk(item, allowance);
  } else if (element.is_mapping()) {
    for (const auto& entry : element.entries()) walk(entry.second, allowance);
  }
}

void walk(const Document& document) {
  int allowance = 200;
  must_accept([&] { walk(document.root(), allowance); });
}

Document yaml_of(std::string_view bytes) {
  return parse_yaml(decode_text(bytes, file, Comments::hash), file, scan_yaml);
}

void fuzz_text(std::string_view bytes) {
  const std::string text = decode_text(bytes, file, Comments::hash);
  require(text.find('\r') == std::string::npos, "line ends are line feeds");
  must_accept([&] { require(decode_text(text, file) == text, "decoding twice changes nothing"); });
}

void fuzz_map(std::string_view bytes) {
  io::Warnings warnings;
  refuse_other_than_text(bytes, file);
  parse_movingai_map(decode_text(bytes, file), file, &warnings);
}

void fuzz_scen(std::string_view bytes) {
  Occupancy map(4, 3);
  map.block(1, 1);
  for (const io::ScenarioRow& row : parse_movingai_scenario(decode_text(bytes, file), file, map)) {
    require(!map.blocked(row.start_x, row.start_y), "a start is free");
    require(!map.blocked(row.goal_x, row.goal_y), "a goal is free");
  }
}

void fuzz_mprim(std::string_view bytes) {
  require_round_trip(parse_mprim(decode_text(bytes, file, Comments::hash), file));
}

void fuzz_cfg(std::string_view bytes) {
  io::Warnings warnings;
  const io::SbplEnvironment world = parse_sbpl_environment(decode_text(bytes, file, Comments::hash),
                                                           file, warnings, io::Inflation::free);
  must_accept([&] { check_map(world.map); });
  require(is_finite(world.start) && is_finite(world.goal), "poses are finite");
  require(is_positive(world.speed) && is_positive(world.turn_rate), "rates are positive");
}

void fuzz_image(std::string_view bytes) { decode_image(bytes, file, all_decoders()); }
void fuzz_bmp(std::string_view bytes) { decode_bmp(bytes, file); }
void fuzz_png(std::string_view bytes) { decode_png(bytes, file); }
void fuzz_yaml(std::string_view bytes) { walk(yaml_of(bytes)); }
void fuzz_json(std::string_view bytes) { walk(parse_json(decode_text(bytes, file), file)); }

void fuzz_ros(std::string_view bytes) {
  const auto every_grey = [](const Element& /*name*/) {
    GreyImage image(256, 1);
    for (std::size_t x = 0; x < 256; ++x) image.set(x, 0, static_cast<std::uint8_t>(x), x == 9);
    return image;
  };
  io::Warnings warnings;
  const Document document = yaml_of(bytes);
  const Map map = parse_ros_map(document.root(), every_grey, warnings, io::UnknownSpace::blocked);
  must_accept([&] { check_map(map); });
}

void fuzz_nav2(std::string_view bytes) {
  const Document document = parse_json(decode_text(bytes, file), file);
  require_round_trip(parse_nav2_lattice(document.root()));
}

void fuzz_roadmap(std::string_view bytes) {
  io::Warnings warnings;
  const Document document =
      bytes.starts_with('{') ? parse_json(decode_text(bytes, file), file) : yaml_of(bytes);
  const Roadmap roadmap = parse_roadmap(document.root(), warnings);
  must_accept([&] { check_roadmap(roadmap); });
}

const std::filesystem::path problems = MAMP_FUZZ_SEEDS "/problem";

/// A problem names other files. Without a separator it can name only those among its seeds.
void fuzz_problem(std::string_view bytes) {
  Document document = yaml_of(bytes);
  if (document.characters.find_first_of("/\\") != std::string::npos) return;
  const std::filesystem::path path = problems / file;
  ProblemDraft draft =
      finish_draft(read_document_problem(std::move(document), path, {}, all_decoders()), path, {});
  if (draft.graphs) build_problem<ExplicitGraph>(std::move(draft));
}

void fuzz_plan(std::string_view bytes) {
  static const io::LoadedProblem problem = io::load_problem(problems / "grid.yaml");
  const io::StoredPlan plan = parse_plan(decode_text(bytes, file), file);
  must_accept([&] { static_cast<void>(io::check_plan(problem, plan)); });
}

struct Parser {
  std::string_view name;
  void (*run)(std::string_view bytes);
};

constexpr std::array targets{
    Parser{"text", fuzz_text},       Parser{"map", fuzz_map},         Parser{"scen", fuzz_scen},
    Parser{"mprim", fuzz_mprim},     Parser{"cfg", fuzz_cfg},         Parser{"pgm", fuzz_image},
    Parser{"bmp", fuzz_bmp},         Parser{"png", fuzz_png},         Parser{"jpeg", fuzz_image},
    Parser{"yaml", fuzz_yaml},       Parser{"json", fuzz_json},       Parser{"ros", fuzz_ros},
    Parser{"nav2", fuzz_nav2},       Parser{"problem", fuzz_problem}, Parser{"plan", fuzz_plan},
    Parser{"roadmap", fuzz_roadmap},
};

const Parser* chosen = nullptr;

}  // namespace

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's signature
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  for (const std::string_view argument : std::span(*argv, static_cast<std::size_t>(*argc))) {
    for (const Parser& target : targets) {
      if (argument == fmt::format("--parser={}", target.name)) chosen = &target;
    }
  }
  if (chosen != nullptr) return 0;
  fmt::print(stderr, "Give --parser=NAME, one of:");
  for (const Parser& target : targets) fmt::print(stderr, " {}", target.name);
  fmt::print(stderr, "\n");
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    chosen->run({reinterpret_cast<const char*>(data), size});
  } catch (const Error& fault) {
    require(!fault.file().empty() && !fault.cause().empty(), "an error names its file and cause");
  }
  return 0;
}
