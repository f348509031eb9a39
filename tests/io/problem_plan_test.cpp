// Problem, robot and plan files through the library's calls. tests/cli/ covers what they mean.

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <random>
#include <string>
#include <variant>
#include <vector>

#include "../../examples/cli/memory.hpp"
#include "io/saved_files.hpp"
#include "mamp/io/io.hpp"
#include "mamp/io/text/decimal.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/io/text/number.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::problem_plan {
namespace {

namespace fs = std::filesystem;

const std::string corridor = "type octile\nheight 1\nwidth 3\nmap\n...\n";

/// The problem of plan-version-1.json.
const std::string convoy = R"(map: corridor.map
robots:
  cart:
    primitives: pr2
    radius: 0.4
agents:
  - {name: ada, robot: cart, start: [1, 0, 0], goal: [2, 0, 0]}
  - {robot: cart, start: [0, 0, 0], goal: [1, 0]}
)";

io::LoadedProblem load(const std::string& text, const io::ProblemOptions& options = {}) {
  const Folder folder;
  folder.save("corridor.map", corridor);
  return io::load_problem(folder.save("problem.yaml", text), options);
}

const Agent<PlanarLattice>& agent_of(const io::LoadedProblem& loaded, std::size_t number) {
  return std::get<Agent<PlanarLattice>>(loaded.problem.agents().at(number));
}

io::StoredPlan version_1() {
  return io::read_plan(fs::path(__FILE__).parent_path() / "plan-version-1.json");
}

TEST_CASE("a plan file of version 1 still opens, and is still valid") {
  const io::StoredPlan plan = version_1();
  CHECK(plan.status == Status::solved);
  CHECK(plan.ticks_per_second == 1000);
  CHECK(plan.cost == 3500);
  CHECK(plan.lower_bound == 3000);
  CHECK(plan.statistics.heuristic_seconds == 0.005);
  REQUIRE(plan.agents.size() == 2);
  CHECK(plan.agents[1].steps == std::vector<io::StoredStep>{{0, 1500, 2500}});
  CHECK(plan.agents[1].trajectory.pose_at(2) == Pose{0.5, 0, 0});
  CHECK_FALSE(io::check_plan(load(convoy), plan));
}

TEST_CASE("a violation in a stored plan gives its agents, cell and tick") {
  const auto violation = io::check_plan(load(convoy, {.time_margin = 1.0}), version_1());
  REQUIRE(violation);
  CHECK(violation->agents == std::vector<std::size_t>{0, 1});
  CHECK(violation->cell == 1);
  CHECK(violation->time == 1600);
}

TEST_CASE("a plan of any status reads back as it was written, in any locale") {
  const Folder folder;
  const DecimalCommaLocale locale;
  for (const Status status : {Status::solved, Status::feasible, Status::infeasible, Status::timeout,
                              Status::cancelled, Status::memory_limit}) {
    io::StoredPlan plan = version_1();
    plan.status = status;
    plan.reason = "\"é\",\u00A0\n";
    plan.statistics.repairs = 12345;
    if (!plan) plan.agents.clear();
    io::write_plan(folder.path() / "plan.json", plan);
    const io::StoredPlan read = io::read_plan(folder.path() / "plan.json");
    CHECK(read.status == status);
    CHECK(read.reason == plan.reason);
    CHECK(read.statistics.repairs == 12345);
    CHECK(read.makespan == 2500);
    REQUIRE(read.agents.size() == plan.agents.size());
    for (std::size_t i = 0; i < read.agents.size(); ++i) {
      CHECK(read.agents[i].name == plan.agents[i].name);
      CHECK(read.agents[i].steps == plan.agents[i].steps);
      CHECK(read.agents[i].trajectory == plan.agents[i].trajectory);
    }
  }
}

TEST_CASE("a plan that JSON cannot hold leaves the old file as it was") {
  const Folder folder;
  const fs::path path = folder.save("plan.json", "old");
  io::StoredPlan plan = version_1();
  plan.agents[1].trajectory.waypoints[1].pose.x = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS(io::write_plan(path, plan), Error);
  CHECK(detail::read_bytes(path) == "old");
}

TEST_CASE("numbers are written to six decimals at any size") {
  CHECK(detail::decimal(2) == "2.0");
  CHECK(detail::decimal(-0.000'000'4) == "0.0");
  CHECK(detail::decimal(-0.000'05) == "-0.00005");
  CHECK(detail::decimal(9.999'999'6) == "10.0");
  CHECK(detail::decimal(-1e13) == "-10000000000000.0");
  std::mt19937 random(1);
  for (int i = 0; i < 2000; ++i) {
    const double value = std::ldexp(static_cast<double>(random()) - 2e9, i % 50 - 50);
    const double read = detail::to_number(detail::decimal(value)).value();
    REQUIRE(std::abs(read - value) <= 5.01e-7 + std::abs(value) * 1e-15);
  }
}

TEST_CASE("CSV samples each agent up to its arrival") {
  const Folder folder;
  const fs::path path = folder.path() / "poses.csv";
  io::write_csv(path, version_1(), 1);
  CHECK(detail::read_bytes(path) ==
        "agent,seconds,x,y,angle\nada,0.0,1.0,0.0,0.0\nada,1.0,2.0,0.0,0.0\n"
        "agent1,0.0,0.0,0.0,0.0\nagent1,1.0,0.0,0.0,0.0\nagent1,2.0,0.5,0.0,0.0\n"
        "agent1,3.0,1.0,0.0,0.0\n");
  for (const double period : {0.0, -1.0, 1e-9}) {
    CHECK_THAT(refusal([&] { io::write_csv(path, version_1(), period); }),
               ContainsSubstring("period"));
  }
}

TEST_CASE("no name makes a cell of the CSV a formula") {
  for (const std::string name : {"=1", "+1", "-1", "@A1", " =1", "\t=1"}) {
    CHECK_THAT(detail::csv_field(name), ContainsSubstring("'" + name));
  }
  CHECK(detail::csv_field("=A(1,2)") == "\"'=A(1,2)\"");
  CHECK(detail::csv_field("a;=1") == "\"a;=1\"");
  CHECK(detail::csv_field("tug-1") == "tug-1");
}

TEST_CASE("a fault in a plan's agent is named with its place, and after any in the head") {
  const std::string text = R"({"agents": [{"name": "a", "arrival": 0, "steps": []},
{"name": "b", "arrival": 0, "steps": [{"motion": "x"}]}], "format": "mamp-plan", "version": 1,
"status": "solved", "ticks_per_second": 1, "cost": 0, "lower_bound": 0, "makespan": 0})";
  const auto why = [&](const std::string& from, const std::string& to) {
    return refusal([&] { return detail::parse_plan(replaced(text, from, to), "f"); });
  };
  CHECK_THAT(why("x", "y"), ContainsSubstring("f: line 2, agents[1].steps[0].motion"));
  CHECK_THAT(why("\"version\": 1", "\"version\": 2"), ContainsSubstring("newer"));
  CHECK_THAT(why("[{\"name\"", "[7, {\"name\""), ContainsSubstring("must be an agent"));
}

TEST_CASE("a plan file that mamp wrote has no limit on its size") {
  const Folder folder;
  io::write_plan(folder.path() / "ours.json", version_1());
  CHECK(detail::plan_size_limit(folder.path() / "ours.json") > io::max_file_bytes);
  CHECK(detail::plan_size_limit(folder.save("other.json", "{}")) == io::max_file_bytes);
}

TEST_CASE("agents on equal robots share one lattice") {
  const io::LoadedProblem same = load(replaced(convoy, "{robot: cart", "{robot: pr2"));
  CHECK(agent_of(same, 0).graph == agent_of(same, 1).graph);
  const io::LoadedProblem mixed = load(replaced(convoy, "{robot: cart", "{robot: unicycle"));
  CHECK(agent_of(mixed, 0).graph != agent_of(mixed, 1).graph);
}

TEST_CASE("a problem file gives the same agents however it was saved") {
  for (const auto& [how, text] : encodings_of(replaced(convoy, "start", "Start"))) {
    INFO(how);
    const io::LoadedProblem loaded = load(text);
    CHECK(agent_of(loaded, 0).name == "ada");
    CHECK(agent_of(loaded, 0).goals == std::vector<PlanarState>{{2, 0, 0}});
    CHECK(agent_of(loaded, 1).goals.size() == 16);
    CHECK(loaded.warnings.empty());
    CHECK(loaded.files.size() == 2);
  }
}

TEST_CASE("seconds in a problem file are rounded outwards to ticks") {
  const io::LoadedProblem loaded = load(convoy +
                                        "time_margin: 0.0001\nblocked:\n"
                                        "  - {cells: [[0, 0]], from: 1.0005, until: 2.0005}\n"
                                        "  - {cells: [[2, 0]], from: 1.001, until: 2.007}\n");
  CHECK(loaded.problem.time_margin() == 1);
  CHECK(loaded.problem.blocked() == std::vector<Sweep>{{0, 1000, 2001}, {2, 1001, 2007}});
}

TEST_CASE("options out of range are refused") {
  CHECK_THAT(refusal([] { return load(convoy, {.agents = 0}); }), ContainsSubstring("1 to 2"));
  CHECK_THAT(refusal([] { return load(convoy, {.agents = 3}); }), ContainsSubstring("1 to 2"));
  CHECK_THAT(refusal([] { return load(convoy, {.time_margin = std::nan("")}); }),
             ContainsSubstring("time margin"));
}

TEST_CASE("a robot file gives each of its keys") {
  const Folder folder;
  const Robot robot = io::read_robot(folder.save("robot.yaml", R"(
primitives: {model: omni, resolution: 0.2, turning_radius: 0.4, headings: 8}
footprint: "[[0.3, 0.2], [-0.3, 0.2], [-0.3, -0.2], [0.3, -0.2]]"
padding: 0.01
speed: 0.5
turn_rate: 2
reverse: true
cost_multipliers: yes
)"));
  CHECK(robot == Robot{generate_primitives({Drive::omni, 0.2, 0.4, 8}),
                       Footprint::rectangle(0.6, 0.4), 0.01, 0.5, 2, true, true});
  CHECK(io::read_robot("unicycle") == unicycle());
  CHECK(io::read_robot(folder.save("nav2.json", R"({"primitives": "pr2", "footprint": "[]",
                                                    "radius": 0.4})")) == pr2());
  CHECK_THROWS_AS(io::read_robot("grid4"), Error);
}

TEST_CASE("the tool's memory limit is the least of its control groups'") {
  const Folder root;
  const auto save = [&](const std::string& name, const std::string& text) {
    fs::create_directories((root.path() / name).parent_path());
    root.save(name, text);
  };
  CHECK(cli::control_group_memory(root.path()) == std::numeric_limits<std::size_t>::max());
  save("proc/self/cgroup", "3:cpu:/other\n0::/outer/inner\n");
  save("sys/fs/cgroup/outer/inner/memory.max", "max\n");
  save("sys/fs/cgroup/outer/memory.max", "4096\n");
  CHECK(cli::control_group_memory(root.path()) == 4096);
  save("proc/self/cgroup", "4:memory:/not/mounted/here\n");
  save("sys/fs/cgroup/memory/memory.limit_in_bytes", "2048\n");
  CHECK(cli::control_group_memory(root.path()) == 2048);
}

}  // namespace
}  // namespace mamp::test::readers::problem_plan
