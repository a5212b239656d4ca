"""The fuzzer's starting inputs, and whatever it has saved beside them, on the real command."""

from pathlib import Path

import pytest

from product import varelim

INPUTS = sorted((Path(__file__).parent / "inputs").iterdir())


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: path.name)
def test_input_parses_or_is_refused_with_a_place(path):
    done = varelim("show", "--stage", "parse", path)
    if done.returncode == 0:
        assert done.stdout and not done.stderr
    else:
        assert done.returncode == 2
        assert done.stderr.startswith(f"{path}:") and done.stderr.endswith("^\n")
