"""A compiler launcher that compiles each text once, however many projects hold it.

    compile_once.py CACHE COMPILER ARGUMENT... -o OBJECT ...

Every command is run as far as the preprocessor, so its folders and definitions must be right. The
units of mamp::compiled then come from MAMP_LIBRARY, which was built from the same sources.
"""
import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

from tools import LIBRARY, WARNINGS

# Without assertions, no text holds the path of a header. Windows defines `near` and `far` so.
FLAGS = [*WARNINGS, "-O0", "-g0", "-DNDEBUG", "-Dnear=", "-Dfar="]


def main(cache, *command):
    at = command.index("-o")
    output = Path(command[at + 1])
    command = [*command[:at], *command[at + 2:], *FLAGS]
    text = subprocess.check_output([*command, "-E", "-P"])
    if output.parent.name == "mamp-sources":
        output.write_bytes(subprocess.check_output(["ar", "p", LIBRARY, output.name]))
        return
    kept = Path(cache, hashlib.sha256(b"".join(text.split())).hexdigest() + ".o")
    if not kept.exists():
        subprocess.check_call([*command, "-o", kept])
    shutil.copyfile(kept, output)


if __name__ == "__main__":
    main(*sys.argv[1:])
