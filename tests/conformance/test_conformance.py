"""Each .lam file here says in comments what it must do, on every engine."""

import re
from pathlib import Path

import pytest

from product import engines, varelim

HERE = Path(__file__).parent
ENGINES = engines()


def comments(text, key):
    return re.findall(rf"^# {key}: (.*)$", text, re.MULTILINE)


def case(path):
    is_large = comments(path.read_text(encoding="utf-8"), "large")
    return pytest.param(path, id=f"{path.parent.name}/{path.stem}",
                        marks=[pytest.mark.large] if is_large else [])


@pytest.mark.parametrize("path", map(case, sorted(HERE.glob("*/*.lam"))))
def test_program(path):
    text = path.read_text(encoding="utf-8")
    arguments = " ".join(comments(text, "arguments")).split()
    output = "".join(line + "\n" for line in comments(text, "output"))
    [status] = map(int, comments(text, "exit") or ["0"])
    prefix = f"{path.name}:" if status == 2 else "varelim: "
    error = [prefix + message for message in comments(text, "error")]
    assert output or error, "the file expects nothing"

    for engine in ENGINES:
        done = varelim("run", "--engine", engine, path.name, *arguments, cwd=path.parent)
        complaint = done.stderr.splitlines()
        if status == 2:  # The line and the caret follow.
            complaint = complaint[:-2]
        assert (engine, done.stdout, complaint, done.returncode) == (engine, output, error, status)
