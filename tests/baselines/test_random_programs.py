"""Each translation against `classical`. Set VARELIM_BASELINE_BATCHES for a longer search."""

import os
from functools import cache

import pytest

from baselines.batches import batch, outputs
from differential.generator import generate
from product import varelim
from varelim_bench.baselines import LIMIT_STATUS, Unsupported

BATCH = 100
BATCHES = int(os.environ.get("VARELIM_BASELINE_BATCHES", 2))


@cache
def ending_programs(number):
    """The batch's programs that end without error, with what `classical` prints for each."""
    texts = (str(generate(seed, faults=False, foreign_names=True, deep=seed % 4 == 0))
             for seed in range(number * BATCH, (number + 1) * BATCH))
    runs = {text: varelim("run", "--engine", "classical", "-", input=text) for text in texts}
    return {text: done.stdout for text, done in runs.items() if done.returncode == 0}


def agreeing(runner, expected):
    """How many programs print what is expected. The others must be refused for a stated limit."""
    try:
        program = runner.program(batch(expected))
        done = runner.run(program)
    except Unsupported:
        done = None
    if done and outputs(done.stdout) == list(expected.values()):
        return len(expected)
    if len(expected) > 1:
        items = list(expected.items())
        return agreeing(runner, dict(items[::2])) + agreeing(runner, dict(items[1::2]))
    if done and done.returncode != LIMIT_STATUS:
        check = runner.baseline.limit_behind_failure(program, runner.folder())
        assert check and runner.execute(check, 0).returncode == LIMIT_STATUS, (expected, done)
    return 0


@pytest.mark.parametrize("number", range(BATCHES))
def test_random_programs_print_what_classical_does(runner, number):
    assert agreeing(runner, ending_programs(number)) >= 0.9 * BATCH
