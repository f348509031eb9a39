"""The programs, header paths and stored files of earlier releases still work."""
import json
import os
import tempfile
import unittest
from pathlib import Path

from tools import COMPILER, SOURCE, WARNINGS, run

RELEASES = [Path(__file__).resolve().with_name(f"{nth}_release") for nth in ("first", "second")]
MAMP = os.environ["MAMP_CLI"]
# A build whose programs are header-only has none.
LIBRARY = Path(os.environ["MAMP_BUILD_DIR"], "libmamp-compiled.a")


def examples():
    """By a name that is also a namespace. One that a release left as it was counts once."""
    found = {}
    for release in RELEASES:
        own = sorted((release / "examples").glob("*.cpp"))
        assert len(own) == 8, release
        for path in own:
            found.setdefault(path.read_text(), (f"{release.name}_{path.stem}", path))
    return dict(found.values())


def joined(programs):
    """One program that runs the example it is given, so that the headers are read only once."""
    includes = {line for path in programs.values() for line in path.read_text().splitlines()
                if line.startswith("#include <")}
    return "\n".join([
        *sorted(includes), "#include <string>",
        *(f'namespace {name} {{\n#include "{path}"\n}}' for name, path in programs.items()),
        "int main(int, char** argv) {",
        *(f'  if (std::string(argv[1]) == "{name}") return {name}::main();' for name in programs),
        "  return 3;\n}\n"])


def stored_plans():
    """Each plan file, with the folder and the arguments that name its problem."""
    for release in RELEASES:
        stored = release / "stored"
        lines = [line.split() for line in (stored / "plans.txt").read_text().splitlines()]
        assert {line[0] for line in lines} == {path.name for path in stored.glob("plans/*")}
        for name, *problem in lines:
            yield stored / "plans" / name, stored, problem


class Programs(unittest.TestCase):
    def compile(self, *options):
        run(*COMPILER, *WARNINGS, "-O0", "-I", SOURCE / "include", "-x", "c++", "-", "-x", "none",
            *options, input=joined(examples()))

    def test_the_examples_solve_their_problems(self):
        library = ["-DMAMP_SEPARATE_COMPILATION", LIBRARY] if LIBRARY.exists() else []
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "examples")
            self.compile(*library, "-o", program, "-lfmt", "-pthread")
            for name in examples():
                with self.subTest(name):
                    success = "all orders are done" if "fleet_manager" in name else "^solved: cost"
                    self.assertRegex(run(program, name), success)

    def test_the_examples_compile_in_the_other_mode_too(self):
        self.compile("-fsyntax-only", *[] if LIBRARY.exists() else ["-DMAMP_SEPARATE_COMPILATION"])

    def test_plans_can_still_be_written_in_braces(self):
        source = """#include <mamp/model/plan.hpp>
            struct Graph { using State = int; struct Motion { int to; }; };
            using Plan = mamp::Plan<Graph>;
            long end_of(const Plan& plan) { return plan.arrival(); }
            int main() {
              const std::vector<Plan> plans{{1, {{{2}, 0, 3}}}, {2}};
              return end_of({1, {{{2}, 0, 3}}}) == end_of(plans[0]) ? 0 : 1;
            }"""
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "plans")
            run(*COMPILER, *WARNINGS, "-I", SOURCE / "include", "-x", "c++", "-", "-o", program,
                "-lfmt", input=source)
            run(program)

    def test_headers_still_bring_along_what_they_did(self):
        for header, use in [("solvers/solve", "mamp::ReservationTable table; std::deque<int> all;"),
                            ("verify/validate", 'auto text = fmt::format("{}", std::sqrt(2));')]:
            run(*COMPILER, "-I", SOURCE / "include", "-fsyntax-only", "-x", "c++", "-",
                input=f"#include <mamp/{header}.hpp>\n{use}\n")

    def test_public_headers_keep_their_paths(self):
        for release in RELEASES:
            headers = (release / "public_headers.txt").read_text().split()
            self.assertIn("mamp/mamp.hpp", headers)
            self.assertEqual([h for h in headers if not (SOURCE / "include" / h).exists()], [])


class Files(unittest.TestCase):
    def checked(self, plan, stored, problem):
        said = run(MAMP, "check", *problem, plan, cwd=stored)
        content = json.loads(plan.read_text())
        self.assertRegex(said, rf"(?m)^valid: \d+ agents, cost {content['cost']}$")
        return content

    def test_plans_pass_the_check_and_their_problems_mean_the_same(self):
        for path, stored, problem in stored_plans():
            with self.subTest(path), tempfile.TemporaryDirectory() as folder:
                old = self.checked(path, stored, problem)
                command = ["simulate"] if old.get("driven") else ["solve", "--threads", 1]
                plan = Path(folder, "plan.json")
                run(MAMP, *command, *problem, "-o", plan, cwd=stored)
                new = self.checked(plan, stored, problem)
                self.assertEqual(new["status"], old["status"])
                # The old plan would pass even if a zone or a limit were now ignored.
                self.assertLessEqual(old["lower_bound"], new["cost"])
                self.assertLessEqual(new["lower_bound"], old["cost"])


if __name__ == "__main__":
    unittest.main()
