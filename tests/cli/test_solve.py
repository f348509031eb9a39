"""`mamp solve`: statuses, limits, signals, options and the files that it writes."""
import csv
import json
import os
import pty
import random
import signal
import subprocess
import unittest

from harness import CROSSING, GRAPH, MAMP, POCKET, ROOM, SWAP, Case


class Output(Case):
    def test_the_plan_file_has_every_documented_key(self):
        plan = self.solve(self.problem(["..."], ["{start: [0, 0], goal: [2, 0]}"]))
        self.assertEqual(set(plan.pop("seconds")), {"total", "setup", "heuristics", "search"})
        self.assertIn("peak_memory", plan.pop("statistics"))
        self.assertEqual(plan, {
            "format": "mamp-plan", "version": 1, "status": "solved", "ticks_per_second": 1,
            "cost": 2, "lower_bound": 2, "makespan": 2, "reason": "",
            "agents": [{"name": "agent0", "arrival": 2,
                        "steps": [{"motion": 0, "depart": 0, "arrive": 1},
                                  {"motion": 0, "depart": 1, "arrive": 2}],
                        "trajectory": [[0, 0, 0, 0], [1, 1, 0, 0], [2, 2, 0, 0]]}]})
        self.assertRegex(self.last.stdout, r"^solved agents=1 cost=2 lower_bound=2 ratio=1.0000 "
                         r"makespan=2 seconds=\d+\.\d{3}$")
        self.assertEqual(self.last.stderr, "")

    def test_a_long_plan_is_whole_in_a_file_and_in_a_pipe(self):
        agents = [f"{{start: [0, {y}], goal: [1499, {y}]}}" for y in range(7)]
        problem = self.problem(["." * 1500] * 7, agents)
        plan = self.solve(problem, options=())
        self.assertEqual([len(agent["steps"]) for agent in plan["agents"]], [1499] * 7)
        piped = self.mamp("solve", problem, "-o", "/dev/stdout").stdout
        self.assertEqual(json.JSONDecoder().raw_decode(piped)[0]["agents"], plan["agents"])

    def test_explicit_graphs_have_steps_and_no_trajectory(self):
        plan = self.solve(self.write("g.yaml", GRAPH + "blocked: [{cells: [2], until: 6}]"))
        self.assertEqual(plan["agents"], [{"name": "r", "arrival": 8, "steps": [
            {"motion": 0, "depart": 3, "arrive": 6}, {"motion": 1, "depart": 6, "arrive": 8}]}])

    def test_both_solvers_find_the_optimum(self):
        for solver in ("auto", "ecbs-ct"):
            plan = self.solve(self.problem(POCKET, SWAP), options=("-w", 1, "--solver", solver))
            self.assertEqual(plan["cost"], 11)

    def test_without_an_output_path_nothing_is_written(self):
        problem = self.problem(POCKET, SWAP)
        before = self.listing()
        self.mamp("solve", problem)
        self.assertEqual(self.listing(), before)

    def test_names_survive_in_the_plan_and_the_csv(self):
        name = 'a,"b"\\ <é>\n机'
        agent = json.dumps({"name": name, "start": [0, 0], "goal": [1, 0]})
        plan = self.solve(self.problem([".."], [agent]),
                          options=("--csv", "poses.csv", "--csv-period", 0.4))
        self.assertEqual(plan["agents"][0]["name"], name)
        with open(self.folder / "poses.csv", newline="", encoding="utf-8") as file:
            self.assertEqual(list(csv.reader(file)), [
                ["agent", "seconds", "x", "y", "angle"], [name, "0.0", "0.0", "0.0", "0.0"],
                [name, "0.4", "0.4", "0.0", "0.0"], [name, "0.8", "0.8", "0.0", "0.0"],
                [name, "1.2", "1.0", "0.0", "0.0"]])

    def test_a_csv_that_is_too_long_does_not_lose_the_plan(self):
        done = self.mamp("solve", self.problem(POCKET, SWAP), "-o", "plan.json", "--csv", "a.csv",
                         "--csv-period", 1e-9, code=2)
        self.assertRegex(done.stderr, "a.csv: period: .*limit.*the plan file is written")
        self.mamp("check", "problem.yaml", "plan.json")
        self.assertFalse((self.folder / "a.csv").exists())

    def test_an_output_that_cannot_be_written_is_refused(self):
        problem = self.problem(POCKET, SWAP)
        self.refused(["solve", problem, "-o", "absent/plan.json"], "absent/plan.json", "directory")
        self.refused(["solve", problem, "-o", "."], "directory")
        self.refused(["solve", problem, "-o", "a", "--csv", "./a"], "a file each")
        self.refused(["solve", self.write("g.yaml", GRAPH), "--csv", "a.csv"], "no poses")

    def test_no_input_file_is_overwritten(self):
        self.mamp("primitives", "--model", "diff", "--resolution", 0.1, "--turning-radius", 0.2,
                  "-o", "moves.mprim")
        self.write("robot.yaml", "{primitives: moves.mprim, radius: 0.04, speed: 1, turn_rate: 1}")
        problem = self.problem(self.ros_map(ROOM), ["{start: [0.15, 0.15], goal: [0.45, 0.15]}"])
        os.symlink(problem, self.folder / "link")
        for name in (problem, "link", "floor.yaml", "floor.pgm", "robot.yaml", "./moves.mprim"):
            for option in ("-o", "--csv"):
                self.refused(["solve", problem, "--robot", "robot.yaml", option, name], "input")


class Infeasible(Case):
    def reason(self, *problem):
        reason = self.solve(*problem, status="infeasible")["reason"]
        self.assertIn(reason, self.last.stderr)
        return reason

    def test_an_unreachable_goal_names_its_agent(self):
        problem = self.problem([".@."], ["{name: ada, start: [0, 0], goal: [2, 0]}"])
        for robot in ("grid4", "pr2"):
            self.assertRegex(self.reason(problem, "--robot", robot), "ada.*reach")

    def test_a_shared_start_or_goal_names_the_agents_and_the_cell(self):
        for robot in ("grid4", "unicycle"):
            for what, bob in (("starts", "start: [1, 3], goal: [5, 5]"),
                              ("goals", "start: [5, 5], goal: [7, 3]")):
                problem = self.problem(ROOM, [CROSSING[0], f"{{name: bob, {bob}}}"])
                self.assertRegex(self.reason(problem, "--robot", robot),
                                 rf"{what} of ada and bob.*\([17], 3\)")


class Limits(Case):
    def crowd(self, count):
        """Easy to solve, and far too hard to solve optimally."""
        draw = random.Random(1)
        cells = [[x, y] for x in range(12) for y in range(12)]
        tasks = zip(draw.sample(cells, count), draw.sample(cells, count))
        return self.problem(["." * 12] * 12, [f"{{start: {a}, goal: {b}}}" for a, b in tasks])

    def interrupt(self, number, cue, *arguments):
        """Runs on a terminal, and sends a signal once the progress line shows the cue."""
        terminal, line = pty.openpty()
        self.addCleanup(os.close, terminal)
        command = [MAMP, "solve", *map(str, arguments), "--time-limit", "60", "-o", "plan.json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=line, text=True) as process:
            os.close(line)  # so that reading fails if the program ends first
            shown = b""
            while cue not in shown:
                shown += os.read(terminal, 4096) or self.fail(f"only {shown} was shown")
            process.send_signal(number)
            summary = process.communicate()[0]
        plan = json.loads(self.read("plan.json"))
        self.assertEqual(summary.split()[0], plan["status"])
        return process.returncode, plan

    def test_a_seed_gives_one_plan_at_any_thread_count_and_another_seed_another(self):
        problem = self.crowd(85)
        first, again, other = (
            self.solve(problem, options=("-w", 9, "--seed", seed, "--threads", threads))["agents"]
            for seed, threads in ((7, 1), (7, 3), (8, 1)))
        self.assertEqual([first == again, first == other], [True, False])

    def test_a_signal_writes_the_best_plan_so_far(self):
        problem = self.crowd(60)
        for number in (signal.SIGINT, signal.SIGTERM):
            code, plan = self.interrupt(number, b"cost", problem, "-w", 3, "--improve")
            self.assertEqual((code, plan["status"]), (0, "solved"))
            self.assertLess(plan["seconds"]["total"], 60, "it ran to the time limit")
            self.mamp("check", problem, "plan.json")

    def test_a_plan_whose_bound_is_not_proven_is_feasible(self):
        problem = self.crowd(50)
        code, plan = self.interrupt(signal.SIGINT, b"cost", problem, "-w", 1)
        self.assertEqual((code, plan["status"]), (0, "feasible"))
        self.assertGreater(plan["cost"], plan["lower_bound"])
        self.assertIn("stop", plan["reason"])
        self.mamp("check", problem, "plan.json")

    def test_the_progress_line_says_whether_it_is_proving_or_improving(self):
        problem = self.crowd(50)
        for cue, options, status in ((b"plan found, proving w = 1", ("-w", 1), "feasible"),
                                     (b"proving w = 1", ("-w", 1, "--improve"), "feasible"),
                                     (b"improving", ("-w", 9, "--improve"), "solved")):
            with self.subTest(options):
                plan = self.interrupt(signal.SIGINT, cue, problem, *options)[1]
                self.assertEqual(plan["status"], status)

    def test_the_proof_time_ends_a_proof_and_the_warning_suggests_a_longer_one(self):
        for seconds in (0, 0.3):
            plan = self.solve(self.crowd(50), status="feasible",
                              options=("-w", 1, "--proof-time", seconds, "--time-limit", 500))
            self.assertEqual(plan["reason"], "the proof time ran out")
            self.assertGreaterEqual(plan["seconds"]["total"], seconds)
            self.assertRegex(self.last.stderr, "warning: the proof time .*a longer --proof-time")

    def test_the_proof_time_ends_improving_too(self):
        options = ("-w", 9, "--improve", "--proof-time", 0.1, "--time-limit", 500)
        self.assertLess(self.solve(self.crowd(50), options=options)["seconds"]["total"], 400)
        self.assertEqual(self.last.stderr, "")

    def test_the_proof_time_does_not_run_before_there_is_a_plan(self):
        plan = self.solve(self.crowd(100), status="timeout", options=(
            "-w", 1, "--solver", "ecbs-ct", "--time-limit", 0.2, "--proof-time", 0))
        self.assertEqual(plan["reason"], "the time limit was reached")

    def test_a_proof_that_the_time_limit_ends_suggests_a_proof_time(self):
        problem = self.crowd(50)
        first = self.solve(problem, options=("-w", 1, "--proof-time", 0), status="feasible")
        limit = 0.5 + 5 * first["seconds"]["total"]
        self.solve(problem, options=("-w", 1, "--time-limit", limit), status="feasible")
        self.assertRegex(self.last.stderr, "warning: the time limit .*--proof-time .*sooner")

    def test_a_search_that_ends_early_for_a_long_file_reports_the_time_limit(self):
        problem = self.crowd(100)
        bound = self.solve(problem, options=("-w", 1, "--solver", "ecbs-ct", "--time-limit", 1),
                           status="timeout")["lower_bound"]
        plan = self.solve(problem, status="timeout", options=(
            "-w", 1, "--solver", "ecbs-ct", "--time-limit", 3, "--csv", "a.csv",
            "--csv-period", max(bound, 1) / 5e6))
        self.assertEqual(plan["reason"], "the time limit was reached")

    def test_a_signal_before_any_plan_is_cancelled(self):
        code, plan = self.interrupt(signal.SIGINT, b"no plan yet", self.crowd(100), "-w", 1,
                                    "--solver", "ecbs-ct")
        self.assertEqual((code, plan["status"], plan["agents"]), (1, "cancelled", []))

    def test_a_time_limit_without_a_plan_is_a_timeout(self):
        self.solve(self.crowd(100), status="timeout",
                   options=("-w", 1, "--solver", "ecbs-ct", "--time-limit", 0.2))
        self.assertEqual(self.last.stderr, "mamp: timeout: the time limit was reached\n")

    def test_the_time_limit_covers_loading(self):
        agents = [f"{{start: [{i % 200}, {i // 200}], goal: [0, 0]}}" for i in range(40_000)]
        problem = self.problem(["." * 200] * 200, agents)
        for _ in range(2):
            plan = self.solve(problem, options=("--time-limit", 0), status="timeout")
            self.assertEqual(plan["seconds"]["setup"], plan["seconds"]["total"])
        self.refused(["solve", problem, "--time-limit", 0, "-o", "floor.map"])

    def test_a_memory_limit_ends_the_search_with_a_status(self):
        problem = self.problem(["." * 500] * 500, ["{start: [5, 5, 0], goal: [490, 490, 0]}"])
        self.solve(problem, "--robot", "pr2", options=("--memory-limit", 1), status="memory_limit")

    def test_improving_ends_at_the_optimum(self):
        plan = self.solve(self.problem(POCKET, SWAP), options=("-w", 3, "--improve"))
        self.assertEqual((plan["cost"], plan["lower_bound"]), (11, 11))


class Usage(Case):
    def test_help_has_examples_and_the_version_is_a_number(self):
        for command in ([], ["solve"], ["check"], ["view"], ["primitives"]):
            self.assertRegex(self.mamp(*command, "--help").stdout, r"Examples?:\n  mamp ")
        self.assertRegex(self.mamp("--version").stdout, r"^mamp \d+\.\d+\.\d+\n$")

    def test_usage_errors_exit_with_2(self):
        problem = self.problem(POCKET, SWAP)
        for arguments in ([], ["slove"], ["solve"], ["solve", problem, "--nonsense"],
                          ["solve", problem, problem], ["solve", "--map", "floor.map"],
                          ["solve", problem, "--map", "floor.map", "--scen", "x.scen"],
                          ["solve", problem, "-o", ""], ["solve", problem, "--csv-period", 1],
                          ["check", problem], ["view", problem], ["primitives"]):
            with self.subTest(arguments):
                self.refused(arguments, "--help")

    def test_option_values_out_of_range_are_refused_by_name(self):
        problem = self.problem(POCKET, SWAP)
        wrong = {"-w": ["0.99", "nan", "inf", "1,5", ""], "-k": ["0", "-1", "1.5"],
                 "--time-limit": ["-1", "nan", "inf", "5s"], "--time-margin": ["-1", "nan"],
                 "--proof-time": ["-1", "nan", "inf", "5s", ""],
                 "--threads": ["-1", "99999"], "--seed": ["-1", "1" * 30],
                 "--memory-limit": ["0", "nan", "1e30"], "--solver": ["cbs"]}
        for option, values in wrong.items():
            for value in values:
                with self.subTest(option=option, value=value):
                    self.unsolvable(problem, option, options=(option, value))

    def test_extreme_option_values_still_solve(self):
        options = ("-w", "1e300", "--time-limit", "1e300", "--proof-time", "1e300",
                   "--seed", 2**64 - 1)
        self.assertGreaterEqual(self.solve(self.problem(POCKET, SWAP), options=options)["cost"], 11)


if __name__ == "__main__":
    unittest.main()
