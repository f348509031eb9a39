"""The programs, header paths and stored files of the first release still work."""
import os
import tempfile
import unittest
from pathlib import Path

from tools import COMPILER, SOURCE, WARNINGS, run

FROZEN = Path(__file__).resolve().with_name("first_release")
STORED = FROZEN / "stored"
MAMP = os.environ["MAMP_CLI"]


def joined(examples):
    """One program that runs the example it is given, so that the solver is compiled only once."""
    includes = {line for example in examples for line in example.read_text().splitlines()
                if line.startswith("#include <")}
    return "\n".join([
        *sorted(includes), "#include <string>",
        *(f'namespace {one.stem}_example {{\n#include "{one.name}"\n}}' for one in examples),
        "int main(int, char** argv) {",
        *(f'  if (std::string(argv[1]) == "{one.stem}") return {one.stem}_example::main();'
          for one in examples),
        "  return 3;\n}\n"])


def stored_plans():
    """Each plan file, with the arguments that name its problem."""
    lines = [line.split() for line in (STORED / "plans.txt").read_text().splitlines()]
    return {STORED / "plans" / name: problem for name, *problem in lines}


class FirstRelease(unittest.TestCase):
    def test_its_examples_compile_and_solve_their_problems(self):
        examples = sorted((FROZEN / "examples").glob("*.cpp"))
        self.assertEqual(len(examples), 8)
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "examples")
            run(*COMPILER, *WARNINGS, "-O0", "-I", SOURCE / "include", "-I", FROZEN / "examples",
                "-x", "c++", "-", "-o", program, "-lfmt", "-pthread", input=joined(examples))
            for example in examples:
                with self.subTest(example.name):
                    self.assertRegex(run(program, example.stem), "^solved: cost")

    def test_its_plans_can_still_be_written_in_braces(self):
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

    def test_its_public_headers_keep_their_paths(self):
        headers = (FROZEN / "public_headers.txt").read_text().split()
        self.assertIn("mamp/mamp.hpp", headers)
        self.assertEqual([path for path in headers if not (SOURCE / "include" / path).exists()], [])

    def test_its_plans_pass_the_check(self):
        self.assertEqual(set(stored_plans()), set((STORED / "plans").iterdir()))
        for plan, problem in stored_plans().items():
            with self.subTest(plan.name):
                self.assertIn("valid: ", run(MAMP, "check", *problem, plan, cwd=STORED))

    def test_its_problems_are_solved_with_plans_that_pass_the_check(self):
        for old, problem in stored_plans().items():
            with self.subTest(old.name), tempfile.TemporaryDirectory() as folder:
                plan = Path(folder, "plan.json")
                run(MAMP, "solve", *problem, "--threads", 1, "-o", plan, cwd=STORED)
                self.assertIn("valid: ", run(MAMP, "check", *problem, plan, cwd=STORED))


if __name__ == "__main__":
    unittest.main()
