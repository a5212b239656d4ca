"""Where the product under test is, and how to run it as a user would."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The sanitizer and clang builds run the same tests from another build folder.
BUILD = ROOT / os.environ.get("VARELIM_BUILD", "build")
VARELIM = BUILD / "varelim"
BENCH = BUILD / "varelim-bench"


def _run(command, arguments, options):
    defaults = {"capture_output": True, "encoding": "utf-8", "timeout": 600}
    return subprocess.run([command, *map(str, arguments)], **{**defaults, **options})


def varelim(*arguments, **options):
    return _run(VARELIM, arguments, options)


def bench(*arguments, **options):
    return _run(BENCH, arguments, options)


def engines():
    return varelim("engines", check=True).stdout.split()
