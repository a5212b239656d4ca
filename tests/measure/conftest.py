import os
import shlex
import subprocess
import time
from pathlib import Path

import pytest

from product import BENCH, VARELIM, bench
from varelim_bench.store import read_results


class Desk:
    """A user's folder, with an interpreter that a test can make misbehave."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = {**os.environ, "TMPDIR": str(folder / "tmp")}
        (folder / "tmp").mkdir()

    def rig(self, pattern, action):
        """Does `action`, in sh, before each `varelim run` whose arguments match `pattern`."""
        script = self.folder / "rigged-varelim"
        script.write_text(
            f"#!/bin/sh\ndesk={shlex.quote(str(self.folder))}\n"
            f'case "$*" in run*{pattern}) {action};; esac\n'
            f'exec {shlex.quote(str(VARELIM))} "$@"\n')
        script.chmod(0o755)
        self.environment["VARELIM"] = str(script)

    def bench(self, *arguments, **options):
        return bench(*arguments, cwd=self.folder, env=self.environment, **options)

    def start(self, *arguments):
        return subprocess.Popen([BENCH, *arguments], cwd=self.folder, env=self.environment,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def runs(self):
        return read_results(self.folder / "results")

    def only_run(self):
        [run] = self.runs()
        return run

    def wait_for(self, name):
        """The numbers on the line that a rigged interpreter writes to a file."""
        file = self.folder / name
        _eventually(lambda: file.exists() and file.read_text().endswith("\n"))
        return [int(word) for word in file.read_text().split()]

    @staticmethod
    def assert_gone(processes):
        assert processes
        _eventually(lambda: not any(map(_alive, processes)))


def _alive(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def _eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
