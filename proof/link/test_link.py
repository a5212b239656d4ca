"""The C eliminator computes the very translation that the proof is about."""

import itertools
import json
import re

import pytest

import coq
from generate import program
from product import varelim

REQUIRED = ("S", "K", "I")
OPTIONAL = ("B", "C", "N", "S_IF")
SUBSETS = [rules for size in range(5) for rules in itertools.combinations(OPTIONAL, size)]
PROGRAMS = [program(seed) for seed in range(300)]
# Enough for the 14 sets between ski and c1, which differ only in which rule takes a case.
SAMPLE = PROGRAMS[:60]
FUEL = 12

C1 = ["--engine", "c1", "--disable", "pre_eval"]


def ski_with(rules):
    return ["--engine", "ski", *(["--enable", ",".join(rules)] if rules else [])]


@pytest.mark.parametrize(
    "rules, flags",
    [pytest.param(rules, ski_with(rules), id="+".join(["ski", *rules])) for rules in SUBSETS]
    + [pytest.param(OPTIONAL, C1, id="c1 without pre_eval")],
)
def test_same_translation(rules, flags, tmp_path):
    programs = PROGRAMS if rules in ((), OPTIONAL) else SAMPLE
    enabled = coq.rule_set(rules, OPTIONAL)
    proved = coq.compute([f"translate {enabled} {each.coq}" for each in programs], tmp_path)
    for each, expected in zip(programs, proved):
        shown = varelim("show", "--json", *flags, "-e", each.text, check=True)
        assert coq.term(json.loads(shown.stdout)) == expected, each.text

    # Each rule, and nothing else, introduces the combinator of its name.
    fired = set(re.findall(r"\bc(S_IF|[SKIBCN])\b", " ".join(proved)))
    assert fired == {*REQUIRED, *rules}


def as_printed(observation):
    return "<fun>" if observation == "AFunction" else observation.split()[1].strip("()")


@pytest.fixture(scope="module")
def predictions(tmp_path_factory):
    """For each program that ends: its text, and the exit code and output that Coq gives it."""
    runs = [f"behaviour (Source.run {FUEL} {each.coq})" for each in PROGRAMS]
    behaviours = coq.compute(runs, tmp_path_factory.mktemp("behaviours"))
    observation = r"(AFunction|AnInt \d+|AnInt \(-\d+\)|ABool \w+)"
    ended = []
    for each, behaviour in zip(PROGRAMS, behaviours):
        if "OutOfFuel" not in behaviour:
            result = re.findall(rf"Returned \(?{observation}", behaviour)
            lines = re.findall(rf"Printed \(?{observation}", behaviour) + result
            ended.append((each.text, 0 if result else 1, [as_printed(line) for line in lines]))
    return ended


def test_enough_programs_print_and_then_return_or_fail(predictions):
    assert sum(code == 0 and len(lines) > 1 for _, code, lines in predictions) >= 30
    assert sum(code == 1 and len(lines) > 0 for _, code, lines in predictions) >= 30


@pytest.mark.parametrize("engine", ["classical", "ski", "c1"])
def test_same_output(engine, predictions):
    """The proof's language means what varelim's does."""
    for text, code, lines in predictions:
        ran = varelim("run", "--engine", engine, "-e", text)
        assert (ran.returncode, ran.stdout.splitlines()) == (code, lines), text
