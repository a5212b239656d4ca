"""Runs that check all of standard error, so that no sanitizer report slips by."""

import pytest

from product import engines, varelim

on_every_engine = pytest.mark.parametrize("engine", engines())


def success(*arguments, **options):
    """The output of a run that must end with 0 and no complaint."""
    done = varelim(*arguments, **options)
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout


def message_of(done, status):
    """The one-line message of a run that must have ended with `status`."""
    assert done.returncode == status, done.stderr
    assert done.stderr.startswith("varelim: ") and done.stderr.count("\n") == 1, done.stderr
    return done.stderr.removeprefix("varelim: ").rstrip("\n")
