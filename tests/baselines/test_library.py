"""A function added to the library must reach the baselines and the random programs too."""

import re

from differential.library import library
from differential.scope import BOOL, INT, List
from product import ROOT
from varelim_bench.baselines.reader import ARITY

SOURCE = (ROOT / "interp/runtime/library.c").read_text(encoding="utf-8")
FUNCTIONS = {name: int(arity) for name, arity in re.findall(r"\bX\((\w+), (\d+),", SOURCE)}


def test_the_translators_know_each_function():
    assert "foldl" in FUNCTIONS and FUNCTIONS.items() <= ARITY.items()


def test_the_random_programs_use_each_function():
    assert FUNCTIONS.keys() <= {str(each.head) for wanted in (INT, BOOL, List(INT))
                                for each in library(wanted, INT)}
