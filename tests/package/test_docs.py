"""Every C++ block of the README and docs/ compiles without a warning, and the README's run."""
import re
import tempfile
import unittest
from pathlib import Path

from tools import COMPILER, LIBRARY, SEPARATE, SOURCE, WARNINGS, run

BLOCK = re.compile(r"^ *```(?:cpp|c\+\+)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
CORE = "#include <mamp/mamp.hpp>"
FLAGS = [*COMPILER, *WARNINGS, "-I", SOURCE / "include", *([SEPARATE] if LIBRARY else [])]
COMPILE = [*FLAGS, "-x", "c++", "-"]
LINK = [*(["-x", "none", LIBRARY] if LIBRARY else []), "-lfmt", "-pthread"]


def blocks(page):
    """Each with a #line, so that the compiler's messages point into the page."""
    text = page.read_text(encoding="utf-8")
    for match in BLOCK.finditer(text):
        line = text.count("\n", 0, match.start(1)) + 1
        yield f'#line {line} "{page.relative_to(SOURCE)}"\n{match[1]}'


class Docs(unittest.TestCase):
    def test_the_readme_has_a_program_that_runs(self):
        programs = list(blocks(SOURCE / "README.md"))
        self.assertTrue(programs)
        for program in programs:
            with self.subTest(program.splitlines()[0]), tempfile.TemporaryDirectory() as folder:
                run(*COMPILE, "-o", Path(folder, "main"), *LINK, input=program)
                run(Path(folder, "main"), cwd=folder)

    def test_the_code_in_the_manual_compiles(self):
        with tempfile.TemporaryDirectory() as folder:
            # Most blocks include the core, which is parsed once for all of those.
            core = Path(folder, "core.hpp")
            core.write_text(CORE + "\n")
            run(*FLAGS, "-x", "c++-header", core, "-o", f"{core}.gch")
            for page in sorted((SOURCE / "docs").rglob("*.md")):
                for block in blocks(page):
                    with self.subTest(block.splitlines()[0]):
                        parsed = ["-include", core] if CORE in block else []
                        run(*COMPILE, *parsed, "-fsyntax-only", input=block)


if __name__ == "__main__":
    unittest.main()
